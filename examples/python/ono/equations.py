"""The equations u_t + f(u)_x − (m(D) u)_x = 0, and the terms that can be added to them.

Each has the speed c of long waves, the nonlinearity α and the dispersion β. For `ensemble`, any number among
them may be a DataArray.
"""

import inspect
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Callable, Iterable, Sequence, TypeAlias

from numpy.typing import ArrayLike

from ._arguments import Array, at_points, number, number_list, on_arrays
from ._native import native

if TYPE_CHECKING:
    from xarray import DataArray

Coefficient: TypeAlias = "float | DataArray"
OfTime: TypeAlias = Callable[[float], float] | None


def numbers_in(policy: Any) -> list[float]:
    return [number(name, getattr(policy, name)) for name in policy.__dataclass_fields__]


@dataclass(frozen=True)
class AnyEquation:
    """What all equations have in common."""

    def phase_speed(self, k: ArrayLike) -> Any:
        """−m(k), the speed of small waves."""
        return -at_points("k", self._compiled().symbol, k)

    def _compiled(self) -> Any:
        name = next(kind.__name__ for kind in type(self).__mro__ if kind.__module__ == __name__)
        return native.Equation.named(name, numbers_in(self))


@dataclass(frozen=True)
class BenjaminOno(AnyEquation):
    """u_t + c u_x + α u u_x − β H u_xx = 0."""

    speed: Coefficient = 0.0
    nonlinearity: Coefficient = 1.0
    dispersion: Coefficient = 1.0


@dataclass(frozen=True)
class GeneralisedBenjaminOno(AnyEquation):
    """Benjamin–Ono with the flux α uᵖ/p, for a power p from 2 to 5."""

    power: int = 3
    speed: Coefficient = 0.0
    nonlinearity: Coefficient = 1.0
    dispersion: Coefficient = 1.0


@dataclass(frozen=True)
class KdV(AnyEquation):
    """u_t + c u_x + α u u_x + β u_xxx = 0."""

    speed: Coefficient = 0.0
    nonlinearity: Coefficient = 1.0
    dispersion: Coefficient = 1.0


@dataclass(frozen=True)
class ExtendedKdV(AnyEquation):
    """Gardner's equation, which is KdV with the term cubic · u² u_x."""

    cubic: Coefficient = 0.0
    speed: Coefficient = 0.0
    nonlinearity: Coefficient = 1.0
    dispersion: Coefficient = 1.0


@dataclass(frozen=True)
class IntermediateLongWave(AnyEquation):
    """The equation with m(k) = β (k coth δk − 1/δ) − c, for the depth δ."""

    depth: Coefficient = 1.0
    speed: Coefficient = 0.0
    nonlinearity: Coefficient = 1.0
    dispersion: Coefficient = 1.0


@dataclass(frozen=True)
class Benjamin(AnyEquation):
    """The equation with m(k) = β abs(k) − μk² − c, for the capillarity μ."""

    capillarity: Coefficient = 1.0
    speed: Coefficient = 0.0
    nonlinearity: Coefficient = 1.0
    dispersion: Coefficient = 1.0


@dataclass(frozen=True)
class FractionalKdV(AnyEquation):
    """The equation with m(k) = β abs(k)^σ − c, for an order σ in (0, 2]."""

    order: Coefficient = 1.5
    speed: Coefficient = 0.0
    nonlinearity: Coefficient = 1.0
    dispersion: Coefficient = 1.0


@dataclass(frozen=True)
class Equation(AnyEquation):
    """Your own.

    Args:
        symbol: The real m(k), for arrays of k ≥ 0. It is called once for each k that is needed.
        flux: The coefficients of 1, u, u² and so on in f(u), up to the degree 8.
    """

    symbol: Callable[[Array], ArrayLike]
    flux: Sequence[Coefficient] = (0.0, 0.0, 0.5)

    def _compiled(self) -> Any:
        return self._table

    @cached_property
    def _table(self) -> Any:
        return native.Equation.tabulated(on_arrays("the symbol", self.symbol), number_list("flux", self.flux))

    def __reduce__(self) -> tuple[Any, ...]:
        return Equation, (self.symbol, self.flux)


@dataclass(frozen=True)
class Term:
    """What all added terms have in common."""

    def _add_to(self, terms: Any) -> None:
        getattr(terms, type(self).__name__)(*numbers_in(self))


@dataclass(frozen=True)
class Damping(Term):
    """The term rate · abs(D)^order u on the left. Order 0 is Rayleigh's friction, and 2 viscosity."""

    rate: Coefficient = 0.0
    order: Coefficient = 0.0


@dataclass(frozen=True)
class Rotation(Term):
    """Ostrovsky's term rate · ∫u dx on the right. In a sea the rate is f²/2c.

    On a Line the integral starts in the still water ahead: on the right, for a positive rate and time.
    """

    rate: Coefficient = 0.0


@dataclass(frozen=True)
class Drag(Term):
    """The quadratic friction −rate · abs(u) u on the right."""

    rate: Coefficient = 0.0


@dataclass(frozen=True)
class Varying(Term):
    """Functions of the time that multiply the flux, the whole symbol, the odd part of the flux, and the
    rates of a Rotation and a Drag. Each is called with one time."""

    nonlinearity: OfTime = None
    dispersion: OfTime = None
    cubic: OfTime = None
    rotation: OfTime = None
    drag: OfTime = None

    def _add_to(self, terms: Any) -> None:
        functions = {name: getattr(self, name) for name in self.__dataclass_fields__}
        for name, function in functions.items():
            if function is not None and not callable(function):
                raise TypeError(f"the varying {name} must be a function of t, not {type(function).__name__}")
        terms.Varying(tuple(functions.values()))


@dataclass(frozen=True)
class Forcing(Term):
    """A source g(x, t) or g(x, t, u) on the right. It is called with arrays of x and u, and one time.

    Args:
        g: The source.
        depends_on_u: Whether it takes u. By default it does if it needs three arguments.
    """

    g: Callable[..., ArrayLike]
    depends_on_u: bool | None = field(default=None, kw_only=True)

    def _add_to(self, terms: Any) -> None:
        g = on_arrays("the forcing", self.g)
        takes_u = self.depends_on_u
        if takes_u is None:
            try:
                inspect.signature(self.g).bind(0.0, 0.0)
                takes_u = False
            except TypeError:
                inspect.signature(self.g).bind(0.0, 0.0, 0.0)
                takes_u = True
        terms.Forcing(g if takes_u else lambda x, t, _: g(x, t), bool(takes_u))


@dataclass(frozen=True)
class Absorbing(Term):
    """For the paper's scheme on a TruncatedLine: the outer eighth at each end takes up what reaches it."""

    def _add_to(self, terms: Any) -> None:
        raise ValueError("Absorbing is for a scheme on a TruncatedLine; on a Line, waves leave by themselves")


def checked_equation(equation: Any) -> AnyEquation:
    if not isinstance(equation, AnyEquation):
        raise TypeError(f"equation must be one such as ono.KdV(), not {equation!r}")
    return equation


def checked_terms(terms: Term | Iterable[Term]) -> tuple[Term, ...]:
    all_terms = (terms,) if isinstance(terms, Term) else tuple(terms)
    for term in all_terms:
        if not isinstance(term, Term):
            raise TypeError(f"terms must be such as ono.Damping(rate=0.1), not {term!r}")
    if len({type(term) for term in all_terms}) < len(all_terms):
        raise ValueError("a kind of term is repeated; keep one")
    return all_terms
