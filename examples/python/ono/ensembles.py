"""Many runs at once. Labelled inputs broadcast by name, as in xarray."""

from functools import partial
from typing import TYPE_CHECKING, Any, Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import solution
from ._arguments import Array
from ._columns import coordinate
from ._members import COMMON, Output, filled, for_each_member, require_along, summed_up, with_slots
from ._native import native
from .equations import (
    AnyEquation,
    BenjaminOno,
    Coefficient,
    Term,
    checked_equation,
    checked_terms,
    numbers_in,
)
from .regions import Circle, Line
from .runs import attributes
from .samples import Labels

if TYPE_CHECKING:
    import xarray


def _require_numbers(policies: Iterable[Any], count: int) -> None:
    """A mistake that all members share is no failure of theirs."""
    for policy in filled(list(policies), [1.0] * count):
        if isinstance(policy, Term):
            solution.compiled_terms([policy])
        elif not hasattr(type(policy), "_table"):
            numbers_in(policy)


def _solve_member(
    values: list[Any],
    watch: Callable[..., None],
    region: Any,
    x: Array,
    order: slice,
    policies: Any,
    options: tuple[Any, ...],
    times: list[float],
) -> tuple[Any, ...]:
    equation, terms, tolerance = filled(policies, values)
    data = (np.ascontiguousarray(x[order]), np.ascontiguousarray(values[0][order], float), 0.0)
    found = native.solve(
        region,
        data,
        equation._compiled(),
        solution.compiled_terms(terms),
        options[0],
        None if tolerance is None else float(tolerance),
        *options[2:],
        watch,
        False,
    )
    return [found.values(x, t) for t in times], found.error, "; ".join(found.warnings)


def ensemble(
    region: Circle | Line,
    data: "xarray.DataArray",
    *,
    until: float | None = None,
    tolerance: "Coefficient | None" = None,
    times: ArrayLike = (),
    equation: AnyEquation = BenjaminOno(),
    terms: Term | Iterable[Term] = (),
    threads: int | None = None,
    progress: bool = True,
    **options: Any,
) -> "xarray.Dataset":
    """Calls `solve` for each member of the data and the coefficients.

    Plain inputs run at once, on threads. If any is chunked, the result is lazy, for any Dask scheduler.

    Args:
        region: A Circle or a Line.
        data: Samples along the dimension "x". Any other dimensions are those of the members.
        until: As for `solve`.
        tolerance: As for `solve`, or a DataArray.
        times: With these, the result has the dimension "time". Without, it is only at `until`.
        equation: Any of its coefficients may be a DataArray.
        terms: Likewise.
        threads: How many to use for plain inputs. The default is one for each core.
        progress: Whether more than two seconds of work show a bar.
        options: The others of `solve`: breaks, break_times, start, max_work and method.

    Returns:
        `u` on the x of the data, its estimated `error`, and the `warnings` of each member. One that has
        failed is NaN, and its `failure` says why. For the others that is empty.
    """
    require_along("the data", data, "x")
    x, x_units = coordinate("x", data["x"], data["x"].attrs.get("units", ""))
    inputs = [data]
    policies = with_slots((checked_equation(equation), checked_terms(terms), tolerance), inputs)
    _require_numbers([policies[0], *policies[1]], len(inputs))
    shared = solution.compiled_options(
        until, None if hasattr(tolerance, "dims") else tolerance, times, **options
    )
    order = slice(None, None, -1 if x.size > 1 and x[0] > x[-1] else 1)
    where = solution.compiled_region(region)
    # A run from zeros meets the mistakes in x and in the options.
    trial = native.solve(
        where,
        (x[order].copy(), np.zeros_like(x), 0.0),
        BenjaminOno()._compiled(),
        native.Terms(),
        *shared[:-1],
        None,
        lambda *_: None,
        False,
    )
    trial.values(x, trial.time)
    kept = np.unique([*shared[2], trial.time]).tolist()[:: -1 if trial.time < trial.times[0] else 1]

    run = partial(
        _solve_member, region=where, x=x, order=order, policies=policies, options=shared, times=kept
    )
    runs = for_each_member(
        run,
        inputs,
        [["x"]],
        {"u": Output(("time", "x"))} | COMMON,
        {"time": len(kept), "x": x.size},
        threads,
        progress,
    )
    labels = Labels(x_units, "", data.attrs.get("units", ""))
    runs = runs.assign_coords(x=data["x"].variable, time=("time", kept, attributes("time", labels)))
    runs["u"].attrs = attributes("u", labels)
    return summed_up(runs if shared[2] else runs.isel(time=0))
