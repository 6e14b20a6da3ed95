"""Tools for studying the paper's scheme: errors, travelling waves and rates of convergence."""

import dataclasses
import warnings
from typing import TYPE_CHECKING, Any, Callable, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, number, number_list, on_arrays, optional_number, whole_number
from .equations import Absorbing
from .errors import OnoWarning, warn
from .regions import Circle, Line, Periodic
from .samples import Data, FilePath, Labels
from .scheme import CrankNicolsonGalerkin, State
from .solution import solve
from .weights import Unweighted

if TYPE_CHECKING:
    import xarray
    from matplotlib.axes import Axes

OfX = Callable[[Array], ArrayLike]


class ErrorNorms(NamedTuple):
    """The distance in L², the same over the function's own norm, and the largest difference."""

    l2: float
    relative_l2: float
    max: float


def _norms(scheme: CrankNicolsonGalerkin, state: State, exact: OfX, window: list[float],
           breaks: ArrayLike) -> ErrorNorms:
    function = on_arrays("the exact solution", exact)
    return ErrorNorms(*scheme._measure("error_norms", state, function, window, number_list("breaks", breaks)))


def error_norms(scheme: CrankNicolsonGalerkin, state: State, exact: OfX,
                breaks: ArrayLike = ()) -> ErrorNorms:
    """The error of a state against a function of x. `breaks` are where that jumps or is singular."""
    return _norms(scheme, state, exact, [], breaks)


def local_error_norms(scheme: CrankNicolsonGalerkin, state: State, exact: OfX, a: float, b: float,
                      breaks: ArrayLike = ()) -> ErrorNorms:
    """The same on [a, b] alone, where the paper's theorem measures the error."""
    return _norms(scheme, state, exact, [number("a", a), number("b", b)], breaks)


def travelling_wave(scheme: CrankNicolsonGalerkin, *, speed: float | None = None,
                    height: float | None = None) -> State:
    """The even wave of this speed or height, at the centre of the domain. Added terms play no part.

    It raises a RuntimeError if there is none.
    """
    plain = CrankNicolsonGalerkin(scheme.domain, scheme.equation, weight=Unweighted())
    found = plain._scheme.travelling_wave(optional_number("speed", speed), optional_number("height", height))
    return State(scheme, found, Labels())


def convergence_study(
    scheme: CrankNicolsonGalerkin,
    data: Data,
    *,
    elements: Sequence[int],
    until: float,
    step: Callable[[float], float] | None = None,
    exact: OfX | None = None,
    window: tuple[float, float] | None = None,
    breaks: ArrayLike = (),
    plot: "Axes | FilePath | None" = None,
) -> "xarray.Dataset":
    """Runs a scheme on several meshes, and gives the errors and their rates along the dimension "elements".

    Each `rate` is from the mesh before, and the attribute `order` fits all of them.

    Args:
        scheme: Gives the interval and the policies. Its own number of elements plays no part.
        data: As for `project`.
        elements: At least two numbers, in ascending order.
        until: The time at which the errors are measured.
        step: The longest step as a function of Δx. By default the steps are the paper's.
        exact: The solution at that time. By default `solve` finds it, to a hundredth of the least error.
        window: Where the errors are measured. By default that is the whole domain.
        breaks: Where the data jump or are singular.
        plot: Axes on which to draw the errors, or the name of a picture to write.
    """
    import xarray

    counts = [whole_number("elements", count) for count in elements]
    if len(counts) < 2 or counts != sorted(set(counts)):
        raise ValueError(f"elements is {counts}, but a rate needs at least two, in ascending order")
    a, b = scheme.domain.a, scheme.domain.b
    if window is not None and not (len(window) == 2 and a <= window[0] < window[1] <= b):
        raise ValueError(f"the window is {window}, but must be two ascending places in [{a}, {b}]")
    left, right = window or (a, b)

    runs, steps = [], []
    for count in counts:
        mesh = CrankNicolsonGalerkin(dataclasses.replace(scheme.domain, elements=count), scheme.equation,
                                     weight=scheme.weight, terms=scheme.terms)
        state = mesh.project(data, breaks)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", OnoWarning)  # Coarse meshes and long steps are the point.
            report = mesh.advance(state, until=until, max_step=step(mesh.spacing) if step else None)
        runs.append((mesh, state))
        steps.append(report.steps if report else 0)
    warn(text + ", which may hide the rate" for text in mesh._complaints_of_ends(state))

    def errors_against(reference: OfX) -> Array:
        return np.array([local_error_norms(*run, reference, left, right) for run in runs])

    if exact is not None:
        errors = errors_against(exact)
    else:
        is_closed = isinstance(scheme.domain, Periodic)
        region: Circle | Line = Circle(a, b) if is_closed else Line(left, right)
        terms = [term for term in scheme.terms if not isinstance(term, Absorbing)]
        tolerance = 1e-3
        while True:
            reference = solve(region, data, until=until, tolerance=tolerance, equation=scheme.equation,
                              terms=terms, breaks=breaks)
            errors = errors_against(reference)
            enough = max(float(errors[:, 1].min()) / 100, 1e-11)
            if tolerance <= enough:
                break
            tolerance = enough / 2

    logs = np.log(counts), np.log(errors[:, 0])
    columns: dict[str, Any] = dict(zip(ErrorNorms._fields, errors.T))
    columns |= {"rate": [np.nan, *(-np.diff(logs[1]) / np.diff(logs[0]))], "steps": steps}
    study = xarray.Dataset(
        {name: ("elements", values) for name, values in columns.items()},
        {"elements": counts, "spacing": ("elements", [mesh.spacing for mesh, _ in runs])},
        scheme.set_up | {"order": float(-np.polyfit(*logs, 1)[0])},
    )
    if plot is not None:
        _draw(study, plot)
    return study


def _draw(study: "xarray.Dataset", target: "Axes | FilePath") -> None:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

    axes = target if isinstance(target, Axes) else Figure(figsize=(5, 3.5), layout="constrained").subplots()
    name = f"{study.attrs['weight']}, order {study.attrs['order']:.2f}"
    axes.loglog(study.spacing, study.relative_l2, "o-", label=name)
    axes.set(xlabel="Δx", ylabel="relative error in L²")
    axes.legend(frameon=False)
    if not isinstance(target, Axes):
        axes.figure.savefig(target)
