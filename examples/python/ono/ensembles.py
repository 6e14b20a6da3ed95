"""Many runs at once. Labelled inputs broadcast by name, as in xarray."""

from functools import partial
from typing import TYPE_CHECKING, Any, Callable, Iterable

import numpy as np
from numpy.typing import ArrayLike

from . import sea, solution
from ._arguments import Array, column, number_list
from ._members import TEXT, Output, filled, for_each_member, with_slots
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
from .errors import warn
from .regions import Circle, Line
from .runs import attributes
from .samples import METRES, Data, Labels, coordinate, require_units

if TYPE_CHECKING:
    import xarray

_COMMON = {"error": Output(), "warnings": Output(dtype=TEXT)}


def _along(name: str, array: Any, dim: str) -> None:
    if not (hasattr(array, "dims") and hasattr(array, "dtype") and dim in array.dims and dim in array.coords):
        raise TypeError(f"{name} must be a DataArray with the dimension and coordinate {dim!r}")
    if array.dtype.kind not in "fiub":
        raise TypeError(f"{name} must be real numbers, not of the type {array.dtype}")


def _require_numbers(policies: Iterable[Any], count: int) -> None:
    """A mistake that all members share is no failure of theirs."""
    for policy in filled(list(policies), [1.0] * count):
        if isinstance(policy, Term):
            solution.compiled_terms([policy])
        elif not hasattr(type(policy), "_table"):
            numbers_in(policy)


def _summed_up(runs: "xarray.Dataset") -> "xarray.Dataset":
    runs["error"].attrs = {"long_name": "estimated relative error"}
    for name, verb in (("failure", "failed"), ("warnings", "have warnings")):
        if runs[name].chunks is None and (texts := runs[name].values[runs[name].values != ""]).size:
            warn([f"{texts.size} of {runs[name].size} members {verb}; see `{name}`. The first: {texts[0]}"])
    return runs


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
    _along("the data", data, "x")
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
        {"u": Output(("time", "x"))} | _COMMON,
        {"time": len(kept), "x": x.size},
        threads,
        progress,
    )
    labels = Labels(x_units, "", data.attrs.get("units", ""))
    runs = runs.assign_coords(x=data["x"].variable, time=("time", kept, attributes("time", labels)))
    runs["u"].attrs = attributes("u", labels)
    return _summed_up(runs if shared[2] else runs.isel(time=0))


def _predict_member(
    values: list[Any],
    watch: Callable[..., None],
    depths: Array,
    bottom: Any,
    record: Any,
    options: Any,
    places: list[float],
    times: Array,
) -> tuple[Any, ...]:
    water = native.Stratification.from_density(depths, np.ascontiguousarray(values[0], float))
    found = native.predict(
        [(0.0, water)],
        sea.compiled_bottom(filled(bottom, values)),
        sea.compiled_record(record)[0],
        sea.compiled_options(places, **dict(filled(options, values))),
        watch,
        False,
    )
    delays = [found.delay(x) for x in places]
    return (
        [found.values(x, times + delay) for x, delay in zip(places, delays)],
        delays,
        found.error,
        "; ".join(found.warnings),
    )


def predict_ensemble(
    casts: "xarray.DataArray",
    bottom: "Coefficient | Data",
    record: Data,
    *,
    places: ArrayLike,
    times: ArrayLike | None = None,
    threads: int | None = None,
    progress: bool = True,
    **options: Any,
) -> "xarray.Dataset":
    """Calls `predict` for each of many casts, in the way of `ensemble`.

    Args:
        casts: Potential density or σ along the dimension "depth". It is NaN where a cast has no value.
        bottom: As for `predict`. A DataArray without the dimension "x" gives each member a flat one.
        record: As for `predict`.
        places: Where the record is wanted.
        times: When it is wanted, less the delay of each member and place. By default, 2048 in all.
        threads: How many to use for plain inputs.
        progress: Whether more than two seconds of work show a bar.
        options: The others of `predict`. The latitude, the drag and the tolerance may be DataArrays.

    Returns:
        `u` at each place `x` and at `time` + `delay`, and the other variables of `ensemble`.
    """
    _along("the casts", casts, "depth")
    require_units("the depth", casts["depth"].attrs.get("units", ""), METRES)
    inputs = [casts]
    flat = with_slots(bottom, inputs) if "x" not in getattr(bottom, "dims", ("x",)) else bottom
    named = with_slots(list(options.items()), inputs)
    kept = np.unique(number_list("places", places)).tolist()
    shared = sea.compiled_options(kept, **dict(filled(named, [0.0] * len(inputs))))
    sea.compiled_bottom(filled(flat, [1.0] * len(inputs)))
    given, time_units = sea.compiled_record(record)
    if times is None:
        first, last = (
            (shared.from_, shared.to)
            if callable(given)
            else (np.fmax(given[0].min(), shared.from_), np.fmin(given[0].max(), shared.to))
        )
        if not first < last:
            raise ValueError("the record needs a first time `from_` before its last time `to`")
        times = np.linspace(first, last, 2048)
    clock = column("times", times)

    run = partial(
        _predict_member,
        depths=column("depth", casts["depth"]),
        bottom=flat,
        record=record,
        options=named,
        places=kept,
        times=clock,
    )
    outputs = {"u": Output(("x", "time")), "delay": Output(("x",))} | _COMMON
    runs = for_each_member(
        run, inputs, [["depth"]], outputs, {"x": len(kept), "time": clock.size}, threads, progress
    )
    runs = runs.assign_coords(
        x=("x", kept, {"units": "m"}),
        time=("time", clock, {"long_name": "time less the delay", "units": time_units}),
    )
    runs["u"].attrs, runs["delay"].attrs = {"long_name": "displacement", "units": "m"}, {"units": "s"}
    return _summed_up(runs)
