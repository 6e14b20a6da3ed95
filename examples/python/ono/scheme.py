"""The weighted Crank–Nicolson Galerkin scheme of Galtung (2018), with cubic Hermite elements."""

import threading
from typing import TYPE_CHECKING, Any, Callable, Iterable, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, at_points, column, number, number_list, optional_number, whole_number
from ._native import native
from ._running import Progress, Stopped
from .equations import (Absorbing, BenjaminOno, ExtendedKdV, FractionalKdV, KdV, Rotation, Term,
                        checked_terms, numbers_in)
from .errors import warn
from .regions import Periodic, TruncatedLine
from .runs import Invariants, Result, as_run
from .samples import Data, Labels, compiled
from .weights import AffineWeight, Weight

if TYPE_CHECKING:
    import xarray


class Report(NamedTuple):
    """What a call of `advance` did."""

    steps: int
    iterations: int
    evaluations: int
    rejected: int


class Diagnosis(NamedTuple):
    """The parts of u in the finest modes and at the ends, the error in time, and which are too much."""

    unresolved: float
    at_ends: float
    time_error: float
    under_resolved: bool
    reaches_ends: bool
    steps_too_long: bool


class State(Result):
    """The solution of a scheme at one time. Call it with x."""

    def __init__(self, scheme: "CrankNicolsonGalerkin", found: Any, labels: Labels):
        self._scheme, self._found, self._labels = scheme, found, labels

    def __call__(self, x: ArrayLike) -> Any:
        return self._scheme.evaluate(self, x)

    @property
    def time(self) -> float:
        """t."""
        return float(self._found.time)

    @property
    def coefficients(self) -> Array:
        """A copy of those of the basis."""
        with self._scheme._lock:
            return np.asarray(self._found.coefficients())

    def to_xarray(self, **units: str) -> "xarray.Dataset":
        """A run of this one snapshot. `xarray.concat` along "time" joins several."""
        scheme = self._scheme
        return as_run(
            [self.time],
            scheme.grid,
            [scheme.sample(self)],
            [scheme.invariants(self)],
            scheme.set_up,
            self._labels._replace(**units),
        )

    def _facts(self) -> dict[str, object]:
        return {"domain": self._scheme.domain, "equation": self._scheme.equation, "time": self.time}

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._scheme, self.coefficients, self.time, self._labels)


def _restored(scheme: "CrankNicolsonGalerkin", coefficients: Array, time: float, labels: Labels) -> State:
    found = scheme.project(np.zeros_like)._found
    found.set_coefficients(column("coefficients", coefficients))
    found.time = time
    return State(scheme, found, labels)


class CrankNicolsonGalerkin:
    """The paper's scheme, which is `CrankNicolsonGalerkin<Hermite3, GLQuad<7, 8>>` in C++.

    It takes rough data. Calls on one scheme take turns, so give each thread its own.

    Args:
        domain: The interval and its mesh.
        equation: On a TruncatedLine, the order of FractionalKdV must be at least 1.
        weight: φ. Run backwards in time only with Unweighted.
        terms: Any but Rotation. Absorbing keeps waves from wrapping round a TruncatedLine.
    """

    def __init__(
        self,
        domain: Periodic | TruncatedLine,
        equation: BenjaminOno | KdV | ExtendedKdV | FractionalKdV = BenjaminOno(),
        weight: Weight = AffineWeight(),
        terms: Term | Iterable[Term] = (),
    ):
        if not isinstance(domain, (Periodic, TruncatedLine)):
            raise TypeError(f"the domain must be an ono.Periodic or an ono.TruncatedLine, not {domain!r}")
        kinds = [kind for kind in (BenjaminOno, KdV, ExtendedKdV, FractionalKdV)
                 if isinstance(equation, kind)]
        if not kinds:
            raise TypeError(
                f"the paper's scheme is for ono.BenjaminOno and the three KdVs, not {equation!r}; "
                "ono.solve takes all"
            )
        if not isinstance(weight, Weight):
            raise TypeError(f"the weight must be one such as ono.CutoffWeight(radius=4), not {weight!r}")
        self.domain, self.equation, self.weight, self.terms = domain, equation, weight, checked_terms(terms)
        added = native.Terms()
        for term in self.terms:
            if isinstance(term, Rotation):
                raise ValueError("Rotation is unbounded on the long waves of this scheme; use ono.solve")
            if isinstance(term, Absorbing) and isinstance(domain, TruncatedLine):
                added.absorbs = True
            else:
                term._add_to(added)
        self._scheme = native.Scheme.make(
            isinstance(domain, TruncatedLine),
            number("a", domain.a),
            number("b", domain.b),
            whole_number("elements", domain.elements),
            kinds[0].__name__,
            numbers_in(equation),
            *weight._compiled(),
            added,
        )
        self._lock = threading.RLock()
        self._advancing = False

    def project(self, data: Data, breaks: ArrayLike = ()) -> State:
        """The state at t = 0 that is nearest to a function or to samples. `breaks` are where it jumps."""
        given, labels = compiled("the data", data)
        with self._lock:
            return State(self, self._scheme.project(given, number_list("breaks", breaks)), labels)

    def advance(
        self,
        state: State,
        *,
        until: float,
        max_step: float | None = None,
        tolerance: float | None = None,
        observer: Callable[[State], object] | None = None,
        progress: bool = True,
    ) -> Report | None:
        """Takes the state to a time, and warns if its `diagnose` is bad.

        Args:
            state: It is changed in place.
            until: The time to reach.
            max_step: The longest step. Without this and a tolerance, the steps are the paper's.
            tolerance: Adapts the steps to this error in time.
            observer: Is given the state after each step. If it returns False, the run stops without a report.
            progress: Whether a run of more than two seconds shows a bar.
        """
        found, end = self._own(state), number("until", until)
        first = state.time
        with self._lock, Progress("advance", progress) as bar:

            def watch(time: float) -> None:
                bar.show((time - first) / (end - first), f"t = {time:.4g}")
                verdict = observer(state) if observer else None
                if isinstance(verdict, (bool, np.bool_)) and not verdict:
                    raise Stopped

            if self._advancing:
                raise RuntimeError("an observer cannot advance its own scheme")
            self._advancing = True
            try:
                report = Report(
                    *self._scheme.advance(
                        found,
                        end,
                        optional_number("max_step", max_step),
                        optional_number("tolerance", tolerance),
                        watch,
                        observer is not None,
                    )
                )
            except Stopped:
                return None
            finally:
                self._advancing = False
        seen = self.diagnose(state)
        warn(
            text
            for is_so, text in (
                (
                    seen.under_resolved,
                    f"the finest modes hold {seen.unresolved:.1e} of u; take more elements",
                ),
                *((True, text) for text in self._complaints_of_ends(state)),
                (
                    seen.steps_too_long,
                    f"the error in time is about {seen.time_error:.1e}; take shorter steps",
                ),
            )
            if is_so
        )
        return report

    def evaluate(self, state: State, x: ArrayLike) -> Any:
        """u at any points."""
        return at_points("x", lambda points: np.asarray(self._measure("evaluate", state, points)), x)

    def sample(self, state: State) -> Array:
        """u on the `grid`."""
        return np.asarray(self._measure("sample", state))

    def invariants(self, state: State) -> Invariants:
        """The mass, the momentum and the energy."""
        return Invariants(*self._measure("invariants", state))

    def diagnose(self, state: State) -> Diagnosis:
        """Whether the state can be trusted."""
        return Diagnosis(*self._measure("diagnose", state)[:-1])

    def weighted_norm(self, state: State) -> float:
        """The square root of ∫ u² φ."""
        return float(self._measure("weighted_norm", state))

    @property
    def spacing(self) -> float:
        """Δx."""
        return (self.domain.b - self.domain.a) / self.domain.elements

    @property
    def grid(self) -> Array:
        """Equally spaced points, as many as there are coefficients."""
        return np.asarray(self._scheme.grid())

    @property
    def set_up(self) -> dict[str, str]:
        """The domain and the policies, in words."""
        return dict(self._scheme.set_up)

    def _complaints_of_ends(self, state: State) -> list[str]:
        *fields, wrapped_at = self._measure("diagnose", state)
        seen = Diagnosis(*fields)
        return [
            f"the ends hold {seen.at_ends:.1e} of u; take a longer line, or ono.Absorbing(): waves wrap "
            f"round since t = {state.time if wrapped_at is None else wrapped_at:.3g}"
        ] if seen.reaches_ends else []

    def _own(self, state: State) -> Any:
        if not isinstance(state, State):
            raise TypeError(f"the state must come from `project`, and not be a {type(state).__name__}")
        if state._scheme is not self:
            if state._scheme.domain != self.domain:
                raise ValueError("the state is of another domain; give it to this scheme's `project`")
            with state._scheme._lock:  # From now on this scheme's lock guards it.
                state._scheme, state._found = self, state._found.copy()
        return state._found

    def _measure(self, name: str, state: State, *more: Any) -> Any:
        with self._lock:
            return getattr(self._scheme, name)(self._own(state), *more)

    def __repr__(self) -> str:
        more = "" if (self.weight, self.terms) == (AffineWeight(), ()) else f", {self.weight}, {self.terms}"
        return f"CrankNicolsonGalerkin({self.domain}, {self.equation}{more})"

    def __reduce__(self) -> tuple[Any, ...]:
        return CrankNicolsonGalerkin, (self.domain, self.equation, self.weight, self.terms)
