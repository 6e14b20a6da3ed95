"""`solve`, and what it gives."""

import math
from typing import TYPE_CHECKING, Any, Callable, Iterable, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, at_points, choice, number, number_list, optional_number
from ._native import native
from ._running import Progress
from .equations import AnyEquation, BenjaminOno, Term, checked_equation, checked_terms
from .errors import warn
from .regions import Circle, Line
from .runs import Invariants, Result, as_run
from .samples import Data, Labels, compiled

if TYPE_CHECKING:
    import xarray

_METHODS = ("time_stepping", "explicit_formula")
_ABSENT = (
    "Damping{.rate = 0, .order = 0}",
    "Rotation{.rate = 0}",
    "Drag{.rate = 0}",
    "Varying{.nonlinearity = 1, .dispersion = 1}",
)


class SolveProgress(NamedTuple):
    """How far `solve` has come: the number of the pass, its time, and its unknowns."""

    pass_: int
    time: float
    size: int


class Solution(Result):
    """u at the start, at the `times` and at the end. Call it with x, or with x and one of those times."""

    def __init__(self, found: Any, labels: Labels = Labels()):
        self._found, self._labels = found, labels

    def __call__(self, x: ArrayLike, t: ArrayLike | None = None) -> Any:
        """The values, in the shape of x. With several times, their axis comes first."""
        if t is not None and np.ndim(t) > 0:
            return np.array([self(x, one) for one in number_list("t", t)])
        time = self.time if t is None else number("t", t)
        return at_points("x", lambda points: self._found.values(points, time), x)

    values = __call__

    def invariants(self, t: float | None = None) -> Invariants:
        """Those at one of the times, by default the last. Those that are infinite are NaN."""
        return Invariants(*self._found.invariants(self.time if t is None else number("t", t)))

    @property
    def error(self) -> float:
        """The estimated L² error in space and time together, relative to the largest norm of u."""
        return float(self._found.error)

    @property
    def tolerance(self) -> float:
        """The error that was aimed at."""
        return float(self._found.tolerance)

    @property
    def method(self) -> str:
        """Either "explicit_formula" or "time_stepping"."""
        return _METHODS[int(self._found.by_formula)]

    @property
    def size(self) -> int:
        """The unknowns that it took."""
        return int(self._found.size)

    @property
    def steps(self) -> int:
        """The steps of the finest pass. The formula takes none."""
        return int(self._found.steps)

    @property
    def spacing(self) -> float:
        """A spacing of points that shows all of u."""
        return float(self._found.spacing)

    @property
    def grid(self) -> Array:
        """Equally spaced points that do."""
        return np.asarray(self._found.grid())

    @property
    def region(self) -> Circle | Line:
        """Where it holds."""
        is_line, a, b = self._found.region
        return Line(a, b) if is_line else Circle(a, b)

    @property
    def set_up(self) -> dict[str, str]:
        """The equation and the added terms, in words."""
        return {name: text for name, text in self._found.set_up.items() if text not in _ABSENT}

    @property
    def time(self) -> float:
        """The time at the end."""
        return float(self._found.time)

    @property
    def times(self) -> Array:
        """The times that are kept, from the start to the end."""
        return np.array(self._found.times)

    @property
    def warnings(self) -> list[str]:
        """Doubts about the data."""
        return list(self._found.warnings)

    def to_xarray(self, **units: str) -> "xarray.Dataset":
        """u(time, x) on the `grid`, and the invariants, as in a run file.

        The keywords `x_units`, `time_units` and `u_units` take the place of those that the data had.
        """
        x, (is_line, a, b) = self.grid, self._found.region
        set_up = self.set_up | {
            "domain": f"Line{{{a}, {b}}}" if is_line else f"Periodic{{{a}, {b}, {x.size}}}",
            "element": "ono::solve",
            "estimated_error": f"{self.error:.2g}",
        }
        return as_run(
            self.times,
            x,
            self(x, self.times),
            [self.invariants(t) for t in self.times],
            set_up,
            self._labels._replace(**units),
        )

    def _facts(self) -> dict[str, object]:
        return (
            self.set_up
            | {
                "region": self.region,
                "times": f"{len(self.times)}, from {self.times[0]:g} to {self.time:g}",
                "error": f"{self.error:.1e}, for the tolerance {self.tolerance:.2g}",
                "method": f"{self.method}, with {self.size} unknowns and {self.steps} steps",
            }
            | ({"warnings": "; ".join(self.warnings)} if self.warnings else {})
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._found.state(), self._labels)


def _restored(state: Any, labels: Labels) -> Solution:
    return Solution(native.Solution.from_state(state), labels)


def compiled_region(region: Circle | Line) -> tuple[bool, float, float]:
    if not isinstance(region, (Circle, Line)):
        raise TypeError(f"the region must be an ono.Circle or an ono.Line, not {region!r}")
    return isinstance(region, Line), number("a", region.a), number("b", region.b)


def compiled_terms(terms: Iterable[Term]) -> Any:
    added = native.Terms()
    for term in terms:
        term._add_to(added)
    return added


def compiled_options(
    until: float | None = None,
    tolerance: float | None = None,
    times: ArrayLike = (),
    breaks: ArrayLike = (),
    start: float = 0.0,
    max_work: float | None = None,
    break_times: ArrayLike = (),
    method: str | None = None,
) -> tuple[Any, ...]:
    kept = number_list("times", times)
    if until is None and not kept:
        raise TypeError("give the time to reach as `until`, or some `times`")
    return (
        math.nan if until is None else number("until", until),
        optional_number("tolerance", tolerance),
        kept,
        number_list("breaks", breaks),
        number("start", start),
        optional_number("max_work", max_work),
        number_list("break_times", break_times),
        None if method is None else bool(choice("method", method, _METHODS)),
    )


def solve(
    region: Circle | Line,
    data: Data,
    *,
    until: float | None = None,
    tolerance: float | None = None,
    times: ArrayLike = (),
    equation: AnyEquation = BenjaminOno(),
    terms: Term | Iterable[Term] = (),
    breaks: ArrayLike = (),
    break_times: ArrayLike = (),
    start: float = 0.0,
    max_work: float | None = None,
    method: str | None = None,
    observer: Callable[[SolveProgress], object] | None = None,
    progress: bool = True,
) -> Solution:
    """Solves an equation to a tolerance, and chooses the method, the resolution and the steps by itself.

    The true error is at most three times the tolerance and three times the solution's `error`.

    Args:
        region: A Circle or a Line.
        data: u at the start: a function of an array x, a pair (x, u), Samples, a DataArray or a Series.
        until: The time to reach, ahead or behind. The default is the farthest of `times`.
        tolerance: The relative L² error to aim at. The default is 1e-6, or the uncertainty of samples.
        times: More times at which to keep the solution.
        equation: Such as KdV(), or your own Equation.
        terms: Any of Damping, Forcing, Varying, Rotation and Drag.
        breaks: Places that are always resolved: narrow humps and singularities. Jumps need none.
        break_times: Times that are always resolved: brief pulses of a source or a coefficient.
        start: The time of the data.
        max_work: The most work to spend. The default of 2e8 is about a minute.
        method: "explicit_formula" or "time_stepping". The default is the one that is predicted to be quicker.
        observer: Is given a SolveProgress after each step, and may raise to stop.
        progress: Whether a run of more than two seconds shows a bar.

    Raises:
        AccuracyError: If the tolerance cannot be met.
    """
    given, labels = compiled("the data", data)
    all_terms = checked_terms(terms)
    options = compiled_options(until, tolerance, times, breaks, start, max_work, break_times, method)
    problem = (
        compiled_region(region),
        given,
        checked_equation(equation)._compiled(),
        compiled_terms(all_terms),
        *options,
    )
    last, _, kept, _, first, *_ = options
    span = max(abs(time - first) for time in kept) if until is None else abs(last - first)
    with Progress("solve", progress) as bar:

        def watch(number: int, time: float, size: int) -> None:
            bar.show(abs(time - first) / (span or 1), f"pass {number}, {size} unknowns")
            if observer:
                observer(SolveProgress(number, time, size))

        found = native.solve(*problem, watch, observer is not None)
    warn(found.warnings)
    return Solution(found, labels)
