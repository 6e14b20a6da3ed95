"""The weight φ in the test functions of the paper's scheme. Where it rises, it damps the shortest waves."""

from dataclasses import dataclass
from typing import Any, Callable

from ._arguments import number


@dataclass(frozen=True)
class Weight:
    """What all weights have in common."""

    def _compiled(self) -> tuple[str, tuple[Any, ...]]:
        name = next(kind.__name__ for kind in type(self).__mro__ if kind.__module__ == __name__)
        if name == "Weight":
            raise TypeError("give a weight of your own as ono.FunctionWeight(value, derivative)")
        return name, ()


@dataclass(frozen=True)
class AffineWeight(Weight):
    """φ = x − a + (b − a)/10 on a TruncatedLine, as in the paper's experiment, and constant on a circle."""


@dataclass(frozen=True)
class Unweighted(Weight):
    """φ = 1, which is the plain Galerkin method."""


@dataclass(frozen=True)
class CutoffWeight(Weight):
    """The weight of the paper's theory. Its slope is 1 within the radius, and 0 from one unit beyond."""

    radius: float

    def _compiled(self) -> tuple[str, tuple[Any, ...]]:
        return "CutoffWeight", (number("radius", self.radius),)


@dataclass(frozen=True)
class FunctionWeight(Weight):
    """Your own φ and φ′. Each is called with one x, also a few elements beyond the ends of a line."""

    value: Callable[[float], float]
    derivative: Callable[[float], float]

    def _compiled(self) -> tuple[str, tuple[Any, ...]]:
        if not callable(self.value) or not callable(self.derivative):
            raise TypeError("a FunctionWeight needs two functions of x: the value and the derivative")
        return "FunctionWeight", (self.value, self.derivative)
