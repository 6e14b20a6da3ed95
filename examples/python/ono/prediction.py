"""What `predict` has found: records along a transect, and the currents that go with them."""

import math
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, at_points, column, number
from ._columns import as_dates, depths_of, seconds
from ._inputs import Clock
from ._native import native
from .runs import Invariants, Result, as_run
from .samples import Labels

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure

_UNITS = {
    "bottom": "m",
    "speed": "m s-1",
    "nonlinearity": "s-1",
    "dispersion": "m3 s-1",
    "cubic": "m-1 s-1",
    "gain": "1",
}
_FIELDS = {
    "displacement": {"long_name": "upward displacement", "units": "m"},
    "current": {"long_name": "current along x", "units": "m s-1"},
    "vertical_current": {"long_name": "upward current", "units": "m s-1"},
}
_USUAL_DEPTHS = 65


class Section(NamedTuple):
    """The mode at one place. The gain is the height of a small long wave over that at x = 0."""

    bottom: float
    speed: float
    nonlinearity: float
    dispersion: float
    cubic: float
    gain: float


class Prediction(Result):
    """The records that `predict` has found. Call it with a place, and with times or dates."""

    def __init__(self, found: Any, clock: Clock = Clock()):
        self._found, self._clock = found, clock

    def __call__(self, x: float, t: ArrayLike) -> Any:
        """The displacement at x = 0 or at one of the `places`."""
        place, clock = number("x", x), seconds(t, self._clock.units)
        return at_points("t", lambda times: self._found.values(place, times), clock)

    values = __call__

    def fields(
        self, x: float, times: ArrayLike | None = None, depths: ArrayLike | None = None
    ) -> "xarray.Dataset":
        """The motion of the water at fixed depths, as instruments there would see it.

        Args:
            x: Zero or one of the `places`.
            times: Seconds or dates. The default is `times(x)`.
            depths: Below the surface, with either sign. The default is 65, from the surface to the bottom.

        Returns:
            `displacement`, `current` along x with any background current, and `vertical_current`, on
            (time, depth). The time is as it was given, but dates with a zone become UTC.
        """
        import xarray as xr

        place = number("x", x)
        given = self.times(place) if times is None else times
        clock = column("times", seconds(given, self._clock.units))
        are_dates = np.asarray(given).dtype.kind in "MO"
        whole = np.linspace(0, self.section(place).bottom, _USUAL_DEPTHS)
        levels = whole if depths is None else depths_of("depths", depths)
        fields = zip(_FIELDS.items(), self._found.fields(place, clock, levels))
        return xr.Dataset(
            {name: (("time", "depth"), values, attrs) for (name, attrs), values in fields},
            {
                "time": np.atleast_1d(as_dates(given)) if are_dates else ("time", clock, self._clock.attrs()),
                "depth": ("depth", levels, {"standard_name": "depth", "units": "m", "positive": "down"}),
                "x": ((), place, {"long_name": "position", "units": "m"}),
                "reference_depth": ((), self.reference_depth(place), {"units": "m"}),
            },
        )

    def energy_flux(self, x: float, times: ArrayLike) -> Any:
        """The energy that the waves carry past such a place, in W for each metre of their crests."""
        place, clock = number("x", x), seconds(times, self._clock.units)
        return at_points("times", lambda t: self._found.energy_flux(place, t), clock)

    def reference_depth(self, x: ArrayLike) -> Any:
        """The depth at rest of the water whose displacement is u, at any place up to the last."""
        return at_points("x", lambda all: np.array([self._found.reference_depth(p) for p in all.tolist()]), x)

    def plot_fields(self, x: float, times: ArrayLike | None = None) -> "Figure":
        """Draws the current against time and depth, with its isopycnals, as ono-plot does."""
        from . import plotting

        return plotting.draw_section(self.fields(x, seconds(times, self._clock.units)))

    def times(self, x: float) -> Array:
        """Equally spaced times that show the main waves at a place."""
        return np.asarray(self._found.times(number("x", x)))

    def delay(self, x: ArrayLike) -> Any:
        """The time that long waves take to any place up to the last."""
        return at_points("x", lambda places: np.array([self._found.delay(one) for one in places.tolist()]), x)

    def section(self, x: float) -> Section:
        """The depth and the coefficients at any such place."""
        return Section(*self._found.section(number("x", x)))

    @property
    def places(self) -> Array:
        """Those that were asked for, ascending."""
        return np.array(self._found.places)

    @property
    def error(self) -> float:
        """The estimated relative L² error of solving the model. That of the model itself is not in it."""
        return float(self._found.error)

    @property
    def tolerance(self) -> float:
        """The error that was aimed at."""
        return float(self._found.tolerance)

    @property
    def is_periodic(self) -> bool:
        """Whether the record is taken to repeat."""
        return bool(self._found.is_periodic)

    @property
    def warnings(self) -> list[str]:
        """Doubts about the data and the model."""
        return list(self._found.warnings)

    def to_xarray(self) -> "xarray.Dataset":
        """u(x, time) at x = 0 and the `places`, with their delays, reference depths and coefficients.

        All have the same times. Unless the record repeats, each is NaN after its own last; see `same_times`.
        """
        places, own = np.union1d([0.0], self.places).tolist(), self.times(0)
        spacing = own[1] - own[0]
        later = 0 if self.is_periodic else math.ceil(self.delay(places[-1]) / spacing)
        times = own[0] + spacing * np.arange(own.size + later)
        u = np.full((len(places), times.size), np.nan)
        for row, x in zip(u, places):
            known = slice(None) if self.is_periodic else times <= own[-1] + self.delay(x)
            row[known] = self(x, times[known])
        ends = (
            f"{times[0]}, {times[-1] + spacing}, {times.size}"
            if self.is_periodic
            else f"{times[0]}, {times[-1]}"
        )
        set_up = self._found.set_up | {"domain": ("Periodic" if self.is_periodic else "Line") + f"{{{ends}}}"}
        sections = [self.section(x) for x in places]
        length = sections[0].speed * spacing
        invariants = [
            Invariants(np.nansum(b) * length, np.nansum(b * b) / 2 * length, math.nan)
            for b in (row / section.gain for row, section in zip(u, sections))
        ]
        run = as_run(places, times, u, invariants, set_up, Labels("m", self._clock.units, "m"), gauges=True)
        run["time"].attrs = self._clock.attrs()
        return run.assign_coords(
            {
                "delay": ("x", self.delay(places), {"units": "s"}),
                "reference_depth": ("x", self.reference_depth(places), {"units": "m"}),
            }
            | {
                name: ("x", [getattr(section, name) for section in sections], {"units": units})
                for name, units in _UNITS.items()
            }
        )

    def _facts(self) -> dict[str, object]:
        last = self.places[-1]
        return {
            "places": f"{self.places.size}, up to {last:g} m, where the delay is {self.delay(last):.0f} s",
            "record": "repeats" if self.is_periodic else "does not repeat",
            "error": f"{self.error:.1e}, for the tolerance {self.tolerance:.2g}",
        } | ({"warnings": "; ".join(self.warnings)} if self.warnings else {})

    def __reduce__(self) -> tuple[Any, ...]:
        return _restored, (self._found.state(), self._clock)


def _restored(state: Any, clock: Clock) -> Prediction:
    return Prediction(native.Prediction.from_state(state), clock)
