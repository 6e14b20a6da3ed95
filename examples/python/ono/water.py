"""Stratified water and its vertical modes. The units are SI, and depths are positive downwards."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Any, Callable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, at_points, choice, column, number, on_arrays, optional_number, whole_number
from ._chains import fit_chain
from ._columns import Column, as_column, converted, in_own_units, require_known_units
from ._inputs import compiled_current
from ._native import native
from .equations import AnyEquation, BenjaminOno, ExtendedKdV, KdV
from .errors import warn
from .runs import facts_as_html, facts_as_text
from .samples import Data, FilePath, column_choice, readable

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure


class Stratification:
    """How the density of still water rises with depth. Make one by a `from_` method or by `read_cast`."""

    def __init__(self, found: Any, n_squared: Callable[[Array], ArrayLike] | None = None):
        if not isinstance(found, native.Stratification):
            raise TypeError("make a Stratification by one of its from_ methods, or by ono.read_cast")
        self._found, self._n_squared = found, n_squared

    @staticmethod
    def from_density(depths: ArrayLike, densities: ArrayLike) -> "Stratification":
        """From potential density in kg/m³, or σ. It takes a raw cast, and says what it has `assumed`."""
        return _from_columns([as_column("depths", depths), as_column("densities", densities)])

    @staticmethod
    def from_table(table: Any, *, latitude: float | None = None) -> "Stratification":
        """From a DataFrame or a Dataset of one cast, whose columns are picked as `read_cast` picks them."""
        if hasattr(table, "columns"):
            parts = dict(table.reset_index(drop=table.index.name is None).items())
        elif hasattr(table, "data_vars"):
            parts = {name: table[name].squeeze() for name in table.variables}
        else:
            raise TypeError(f"the table must be a DataFrame or a Dataset, not {type(table).__name__}")
        rows = max((part.size for part in parts.values() if part.ndim == 1), default=0)
        columns = []
        for name, part in parts.items():
            try:
                numbers = part.astype(float)
            except (TypeError, ValueError):
                continue
            if part.shape == (rows,) or (part.ndim == 0 and str(name).lower().startswith("lat")):
                # The flags of a column start with all of its heading but the units.
                has_flags = any(str(other).lower() == f"{name}_qc".lower() for other in parts)
                heading, values, label = as_column(f'"{name}"', numbers, str(name))
                if has_flags and part.attrs.get("standard_name"):
                    heading = heading.replace(" " + part.attrs["standard_name"], "", 1)
                columns.append(Column(heading, np.resize(values, rows), label))
        return Stratification(native.water_in(columns, True, optional_number("latitude", latitude)))

    @staticmethod
    def from_layers(thicknesses: ArrayLike, densities: ArrayLike) -> "Stratification":
        """From uniform layers, from the top down. The last goes on to any bottom."""
        return Stratification(
            native.Stratification.from_layers(
                column("thicknesses", thicknesses), column("densities", densities)
            )
        )

    @staticmethod
    def from_buoyancy(n_squared: Callable[[Array], ArrayLike]) -> "Stratification":
        """From N² in 1/s², as a function of an array of depths."""
        return Stratification(native.Stratification.from_buoyancy(on_arrays("N^2", n_squared)), n_squared)

    @staticmethod
    def from_temperature_salinity(
        pressure: ArrayLike,
        temperature: ArrayLike,
        salinity: ArrayLike,
        *,
        latitude: float,
        longitude: float | None = None,
    ) -> "Stratification":
        """From what a CTD measures, by TEOS-10. It takes a raw cast, and converts any `units`.

        Args:
            pressure: Sea pressure in dbar.
            temperature: In situ, in °C.
            salinity: Practical salinity. One number stands for the whole cast.
            latitude: In degrees north.
            longitude: In degrees east. With it, `gsw` corrects the salinity for the region's minerals.
        """
        units = getattr(pressure, "attrs", {}).get("units", "")
        p = as_column("pressures", pressure, None if units else "pressure")
        t, s = (
            one._replace(values=np.resize(one.values, p.values.size)) if np.ndim(given) == 0 else one
            for given, one in (
                (temperature, as_column("temperatures", temperature)),
                (salinity, as_column("salinities", salinity)),
            )
        )
        north = number("latitude", np.squeeze(latitude))
        water = _from_columns([p, t, s], north)
        if longitude is None or any(word in s.heading.lower() for word in ("abs", "cond", "s/", "s m")):
            return water
        import gsw

        practical, east = converted("any", s), number("longitude", np.squeeze(longitude))
        decibars = np.abs(native.convert("pressure", p)[0])  # A depth in metres would be near enough.
        absolute = np.where(practical > 0, gsw.SA_from_SP(practical, decibars, east, north), practical)
        return _from_columns([p, t, Column("absolute salinity", absolute, s.label)], north)

    @property
    def depths(self) -> Array:
        """Those of the profile that is used. There are none for a function."""
        return np.array(self._found.depths)

    @property
    def densities(self) -> Array:
        """Its potential densities."""
        return np.array(self._found.densities)

    @property
    def assumed(self) -> list[str]:
        """What has been taken for granted."""
        return list(self._found.assumed)

    @property
    def warnings(self) -> list[str]:
        """Doubts about the data. `vertical_mode` and `predict` issue them."""
        return list(self._found.warnings)

    def _facts(self) -> dict[str, object]:
        if self._n_squared:
            return {"N²": self._n_squared}
        facts = {
            "depths": f"{self.depths.size}, down to {self.depths[-1]:.4g} m",
            "densities": f"{self.densities[0]:.3f} to {self.densities[-1]:.3f} kg/m³",
            "assumed": "; ".join(self.assumed),
            "warnings": "; ".join(self.warnings),
        }
        return {name: text for name, text in facts.items() if text}

    def __repr__(self) -> str:
        return facts_as_text(self, self._facts())

    def _repr_html_(self) -> str:
        return facts_as_html(self, self._facts())

    def __reduce__(self) -> tuple[Any, ...]:
        if self._n_squared:
            return Stratification.from_buoyancy, (self._n_squared,)
        return _restored, (self._found.depths, self._found.densities, self.assumed, self.warnings)


def _from_columns(columns: list[Column], latitude: float | None = None) -> Stratification:
    found = native.water_in(columns, False, latitude)
    require_known_units(found.warnings, columns)
    return Stratification(found)


def _restored(*state: Any) -> Stratification:
    return Stratification(native.Stratification.from_state(*state))


def read_cast(
    path: FilePath,
    *,
    columns: str | Sequence[str | int] = "",
    density: str = "automatic",
    latitude: float | None = None,
) -> Stratification:
    """Reads a table of pressure or depth, with temperature and salinity or else a density.

    That includes Sea-Bird's .cnv and .btl, WOCE's exchange files and ODV's spreadsheets.

    Args:
        path: The file.
        columns: The depth and the density, or the depth, the temperature and the salinity, by name or by
            number from 1.
        density: "potential" or "in_situ" takes the file's density, as being of that kind.
        latitude: For the strength of gravity. The default is that in the file.
    """
    kind = choice("density", density, ("automatic", "potential", "in_situ"))
    return Stratification(
        native.Stratification.read(
            readable(path), column_choice(columns), kind, optional_number("latitude", latitude)
        )
    )


def compiled_water(water: Any) -> Any:
    if hasattr(water, "columns") or hasattr(water, "data_vars"):
        water = Stratification.from_table(water)
    elif hasattr(water, "dims") and "depth" in water.coords and water.dims == ("depth",):
        water = Stratification.from_density(water["depth"], water)
    if not isinstance(water, Stratification):
        raise TypeError(
            "the water must be an ono.Stratification, a table, or a DataArray of density against depth, "
            f"not {type(water).__name__}"
        )
    return water._found


class Mode:
    """A vertical mode of long internal waves, and the equations for its amplitude.

    Attributes:
        speed: c, in m/s over the ground.
        nonlinearity: α, in 1/s.
        dispersion: The β of KdV, in m³/s.
        cubic: α₁, in 1/(m s).
        reference_depth: The depth at which the shape is 1. u is the upward displacement there.
        energy_flux_factor: c² ∫(c − U) φ'². A wave of the height A carries ρ₀ A² times this, in W/m.
        bottom: Its depth.
        number: Which mode it is.
        warnings: Doubts about the data.
    """

    def __init__(self, water: Stratification, bottom: float | None, number: int, current: Any = None):
        found = native.Mode.find(
            compiled_water(water),
            optional_number("bottom", in_own_units("length", "the bottom", bottom)),
            whole_number("number", number),
            compiled_current(current),
        )
        self._found, self._water, self._current, self.number = found, water, current, number
        self.speed: float = found.speed
        self.nonlinearity: float = found.nonlinearity
        self.dispersion: float = found.dispersion
        self.cubic: float = found.cubic
        self.reference_depth: float = found.reference_depth
        self.energy_flux_factor: float = found.energy_flux_factor
        self.bottom: float = found.bottom
        self.warnings: list[str] = found.warnings

    def shape(self, depth: ArrayLike) -> Any:
        """φ, whose largest size is +1."""
        return at_points("depth", self._found.shape, depth)

    def correction(self, depth: ArrayLike) -> Any:
        """T, in 1/m. A wave of the amplitude A lifts the water that rests at this depth by Aφ + A²T."""
        return at_points("depth", self._found.correction, depth)

    def solitary_wave(self, height: float) -> "InternalSolitaryWave":
        """That of `extended_kdv` with this height in metres, which is negative for a trough."""
        speed, width, _ = self._found.solitary_wave(number("height", height), np.zeros(0), 0.0)
        return InternalSolitaryWave(float(height), speed, width, self)

    def fit(self, chain: Any, background: "Data | None" = None) -> "xarray.DataArray":
        """The record of this mode's amplitude that fits a chain of sensors best, as `predict` takes it.

        Args:
            chain: Temperature or density, on the dimensions "time" and "depth". A DataFrame has a column for
                each depth. NaN and fill values are missing.
            background: The same quantity in the water at rest: a function of the depth, or samples. The
                default is the median of each sensor, which needs many sensors and few waves.

        Returns:
            The displacement at the `reference_depth`. Its coordinate `residual` is the root mean square
            misfit at each time, and `sensors` is their number.
        """
        return fit_chain(self, chain, background)

    def phase_speed(self, k: ArrayLike) -> Any:
        """The exact speed of small waves."""
        return at_points("k", self._found.phase_speed, k)

    @property
    def kdv(self) -> KdV:
        """For waves that are long against the whole depth."""
        return KdV(self.speed, self.nonlinearity, self.dispersion)

    @property
    def extended_kdv(self) -> ExtendedKdV:
        """The same with the cubic term, for higher waves, and where α is small."""
        return ExtendedKdV(self.cubic, self.speed, self.nonlinearity, self.dispersion)

    @property
    def benjamin_ono(self) -> BenjaminOno:
        """For waves that are long against the stratified layer, but short against the still water."""
        return BenjaminOno(*self._found.benjamin_ono())

    @cached_property
    def full_dispersion(self) -> AnyEquation:
        """With α and the exact phase speed, for water of any depth."""
        return FullDispersion(self)

    def to_xarray(self) -> "xarray.DataArray":
        """The shape against the depth, with the coefficients as attributes."""
        import xarray as xr

        depth = np.linspace(0, self.bottom, 513)
        names = ("speed", "nonlinearity", "dispersion", "cubic", "reference_depth", "number")
        return xr.DataArray(
            self.shape(depth),
            {"depth": ("depth", depth, {"units": "m", "positive": "down"})},
            name="shape",
            attrs={"units": "1"} | {name: getattr(self, name) for name in names},
        )

    def plot(self) -> "Figure":
        """Draws the cast and the mode."""
        import matplotlib.pyplot as plt

        from . import plotting

        figure, axes = plt.subplots(figsize=(4, 5), layout="constrained")
        water, shape = compiled_water(self._water), self.to_xarray()
        plotting.draw_water(
            axes,
            {"depth": water.depths, "density": water.densities},
            {"depth": shape["depth"].values.tolist(), "shape": shape.values.tolist()},
        )
        return figure

    def _facts(self) -> dict[str, object]:
        return {
            "mode": f"{self.number} in {self.bottom:.4g} m of water, largest at {self.reference_depth:.4g} m",
            "speed": f"{self.speed:.6g} m/s",
            "nonlinearity": f"{self.nonlinearity:.6g} 1/s",
            "dispersion": f"{self.dispersion:.6g} m³/s",
            "cubic": f"{self.cubic:.6g} 1/(m s)",
        }

    def __repr__(self) -> str:
        return facts_as_text(self, self._facts())

    def _repr_html_(self) -> str:
        return facts_as_html(self, self._facts())

    def __reduce__(self) -> tuple[Any, ...]:
        return Mode, (self._water, self.bottom, self.number, self._current)


@dataclass(frozen=True)
class InternalSolitaryWave:
    """See `Mode.solitary_wave`. Call it with x and t for the displacement, whose crest starts at x = 0.

    Attributes:
        height: In metres.
        speed: In m/s over the ground.
        width: In metres. A low wave is height sech²(x / width).
    """

    height: float
    speed: float
    width: float
    _mode: Mode = field(repr=False, compare=False)

    def __call__(self, x: ArrayLike, t: float = 0.0) -> Any:
        time = number("t", t)
        return at_points("x", lambda points: self._mode._found.solitary_wave(self.height, points, time)[2], x)


@dataclass(frozen=True)
class FullDispersion(AnyEquation):
    """See `Mode.full_dispersion`."""

    mode: Mode

    def _compiled(self) -> Any:
        return self._table

    @cached_property
    def _table(self) -> Any:
        return self.mode._found.full_dispersion()

    def __reduce__(self) -> tuple[Any, ...]:
        return FullDispersion, (self.mode,)


def vertical_mode(
    water: Stratification,
    *,
    bottom: float | None = None,
    number: int = 1,
    current: "float | Data | None" = None,
) -> Mode:
    """Finds a mode.

    Args:
        water: A Stratification, or a table that `Stratification.from_table` takes.
        bottom: Its depth. The default is the end of the cast.
        number: From 1, the fastest, to 50.
        current: The background current along x, in m/s: a function of the depth, samples, or one number.
    """
    mode = Mode(water, bottom, number, current)
    warn(mode.warnings)
    return mode
