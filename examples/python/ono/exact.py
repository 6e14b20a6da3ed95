"""Exact solutions, for c = 0 and α = β = 1."""

from dataclasses import dataclass
from functools import partial
from typing import Any, Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import real_array
from ._native import native
from .equations import numbers_in


@dataclass(frozen=True)
class ExactSolution:
    """What all have in common."""

    def __call__(self, x: ArrayLike, t: ArrayLike = 0.0) -> Any:
        """u(x, t). The two broadcast."""
        if hasattr(x, "dims") or hasattr(t, "dims"):
            import xarray as xr

            return xr.apply_ufunc(self, x, t)
        places, times = np.broadcast_arrays(real_array("x", x), real_array("t", t))
        values = native.exact_values(type(self).__name__, self._fields(), places.flatten(), times.flatten())
        return values.reshape(places.shape) if places.ndim else float(values[0])

    def at(self, t: float) -> Callable[[ArrayLike], Any]:
        """u(·, t), as data for `solve`."""
        return partial(self, t=t)

    def _fields(self) -> list[float]:
        return numbers_in(self)


@dataclass(frozen=True)
class Soliton(ExactSolution):
    """Of Benjamin–Ono: 4c / (1 + c²(x − ct − d)²), for the speed c and the position d."""

    speed: float = 1.0
    position: float = 0.0


@dataclass(frozen=True)
class MultiSoliton(ExactSolution):
    """Solitons of Benjamin–Ono that interact."""

    solitons: Sequence[Soliton]

    def _fields(self) -> list[float]:
        given: Any = self.solitons
        each = (one if isinstance(one, Soliton) else Soliton(*one) for one in given)
        return [value for one in each for value in numbers_in(one)]


@dataclass(frozen=True)
class PeriodicWave(ExactSolution):
    """The travelling wave of Benjamin–Ono, for speed · period > 2π."""

    speed: float = 1.0
    period: float = 30.0
    position: float = 0.0


@dataclass(frozen=True)
class KdVSoliton(ExactSolution):
    """3c sech²(√c (x − ct − d)/2)."""

    speed: float = 1.0
    position: float = 0.0


@dataclass(frozen=True)
class GardnerSoliton(ExactSolution):
    """Of ExtendedKdV: 6c / (1 ± B cosh(√c (x − ct − d))), with B² = 1 + 6 · cubic · c."""

    cubic: float = 0.0
    speed: float = 1.0
    position: float = 0.0
    negative: bool = False


@dataclass(frozen=True)
class IntermediateLongWaveSoliton(ExactSolution):
    """2a sin aδ / (cosh a(x − ct − d) + cos aδ), for the depth δ and the wavenumber a."""

    depth: float = 1.0
    wavenumber: float = 1.0
    position: float = 0.0
