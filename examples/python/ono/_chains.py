"""The amplitude of a mode from a chain of sensors. Water keeps its temperature as it is lifted."""

import re
from typing import TYPE_CHECKING, Any, Callable

import numpy as np

from ._arguments import Array, on_arrays
from ._columns import as_column, converted, depths_of
from .errors import warn
from .samples import parts_of

if TYPE_CHECKING:
    import xarray

    from .water import Mode

_LEVELS = 2001  # Of the water at rest.
_AMPLITUDES = 2001  # That are tried, before the best is refined.
_LEAST_STRETCH = 0.05  # Of the gap between two levels. A higher wave would overturn them.
_TIMES_AT_ONCE = 2000


def _monotone_cubic(x: Array, y: Array) -> Callable[[Array], Array]:
    """Through the samples, without overshoots (Fritsch and Butland, 1984). Beyond them the value stays."""
    widths = np.diff(x)
    secants = np.diff(y) / widths
    before, after = 2 * widths[1:] + widths[:-1], widths[1:] + 2 * widths[:-1]
    product = np.maximum(secants[:-1] * secants[1:], 0)
    inner = (before + after) * product / np.where(product > 0, before * secants[1:] + after * secants[:-1], 1)
    slopes = np.concatenate([secants[:1], inner, secants[-1:]])

    def value(points: Array) -> Array:
        j = np.clip(np.searchsorted(x, points) - 1, 0, widths.size - 1)
        s = np.clip((points - x[j]) / widths[j], 0, 1)
        bulge = (1 - s) * (slopes[j] - secants[j]) - s * (slopes[j + 1] - secants[j])
        return np.asarray(y[j] + s * widths[j] * (secants[j] + (1 - s) * bulge))

    return value


def _profile(background: Any) -> Callable[[Array], Array]:
    if callable(background):
        return on_arrays("the background", background)
    places, values, *_ = parts_of("the background", background)
    depths = depths_of("the depths of the background", places)
    values = converted("any", as_column("the background", values))
    known = np.isfinite(depths + values)
    depths, first = np.unique(depths[known], return_index=True)
    if depths.size < 2:
        raise ValueError("the background needs values at two depths at least")
    return _monotone_cubic(depths, values[known][first])


def _readings(mode: "Mode", background: Callable[[Array], Array], sensors: Array) -> tuple[Array, Array]:
    """The amplitudes that the mode can have, and for each what the sensors would read."""
    rest = np.linspace(0, mode.bottom, _LEVELS)
    shape, correction = mode.shape(rest), mode.correction(rest)
    trials = np.linspace(-mode.bottom, mode.bottom, _AMPLITUDES)[:, None]
    gaps = np.diff(rest - trials * (shape + trials * correction)).min(axis=1)
    overturning = trials[gaps < _LEAST_STRETCH * rest[1], 0]
    amplitudes = np.linspace(
        overturning[overturning < 0].max(initial=-mode.bottom) + 2 * mode.bottom / (_AMPLITUDES - 1),
        overturning[overturning > 0].min(initial=mode.bottom) - 2 * mode.bottom / (_AMPLITUDES - 1),
        _AMPLITUDES,
    )
    origins = np.array([np.interp(sensors, rest - a * (shape + a * correction), rest) for a in amplitudes])
    return amplitudes, background(origins.ravel()).reshape(origins.shape)


def _best(amplitudes: Array, model: Array, seen: Array) -> tuple[Array, Array]:
    """The least squares at each time, by a search and one step of Gauss and Newton. NaN where none tells."""
    known, values = np.isfinite(seen), np.nan_to_num(seen)
    j = np.argmin(known @ (model**2).T - 2 * values @ model.T, axis=1)
    inner = np.clip(j, 1, amplitudes.size - 2)
    slopes, misfit = known * (model[inner + 1] - model[inner - 1]) / 2, known * (values - model[inner])
    sensitivity = (slopes**2).sum(axis=1)
    # Sensors in nearly uniform water turn their noise into waves.
    tells = (j == inner) & (sensitivity > 1e-4 * (np.diff(model, axis=0) ** 2).sum(axis=1).max())
    step = np.clip((slopes * misfit).sum(axis=1) / np.where(tells, sensitivity, np.nan), -1, 1)
    squares = ((misfit - step[:, None] * slopes) ** 2).sum(axis=1) / np.maximum(known.sum(axis=1), 1)
    return amplitudes[inner] + step * (amplitudes[1] - amplitudes[0]), np.sqrt(squares)


def _depth_in(label: Any) -> float:
    """From a number, or from a name like "T_10m"."""
    found = re.findall(r"(\d+(?:\.\d+)?)\s*m\b", str(label)) or re.findall(r"^-?\d+(?:\.\d+)?$", str(label))
    if len(found) != 1:
        raise ValueError(f"the column {label!r} of the chain must be named by its depth, as in 10 or 'T_10m'")
    return float(found[0])


def _along_time_and_depth(chain: Any) -> "xarray.DataArray":
    """From a DataFrame with a column for each sensor, or from a DataArray in any usual spelling."""
    import xarray as xr

    if hasattr(chain, "columns"):
        clocks = [name for name in chain.columns if re.match("time|date", str(name), re.IGNORECASE)]
        chain = chain.set_index(clocks[0]) if clocks else chain
        times = ("time", np.asarray(chain.index), {"long_name": str(chain.index.name or "time")})
        coordinates = {"time": times, "depth": [_depth_in(name) for name in chain.columns]}
        return xr.DataArray(chain.to_numpy(), coordinates, ("time", "depth"))
    for dim in getattr(chain, "dims", ()):
        if str(dim).lower() in ("time", "depth"):
            chain = chain.rename({dim: str(dim).lower()}) if dim != str(dim).lower() else chain
        elif chain.sizes[dim] == 1:
            chain = chain.squeeze(dim, drop=True)
    if sorted(getattr(chain, "dims", ())) != ["depth", "time"] or not {"time", "depth"} <= set(chain.coords):
        raise TypeError('the chain must be a DataArray along the coordinates "time" and "depth"')
    return xr.DataArray(chain, attrs=chain.attrs)


def fit_chain(mode: "Mode", chain: Any, background: Any) -> "xarray.DataArray":
    import xarray as xr

    chain = _along_time_and_depth(chain)
    units = [getattr(given, "attrs", {}).get("units", "") for given in (chain, background)]
    sensors = depths_of("the depths of the chain", chain["depth"])
    if not np.all((sensors >= 0) & (sensors <= mode.bottom)):
        raise ValueError(f"the sensors reach {sensors.max():g} m, but the bottom is at {mode.bottom:g} m")
    by_sensor = chain.transpose("depth", "time")
    seen = np.transpose([converted("any", as_column("the chain", one)) for one in by_sensor])
    alive = np.isfinite(seen).any(axis=0)
    if not alive.any():
        raise ValueError("the chain has no values")
    sensors, seen = sensors[alive], seen[:, alive]
    usual = np.nanmedian(seen, axis=0)
    profile = _profile((sensors, usual) if background is None else background)
    amplitudes, model = _readings(mode, profile, sensors)
    if not np.all(np.isfinite(model)) or np.ptp(model, axis=0).max() == 0:
        raise ValueError("the background must be finite, and change with the depth near some sensor")
    if np.all((usual < model.min()) | (usual > model.max())):
        raise ValueError(
            f"the chain reads {usual.min():g} to {usual.max():g} {units[0]}, but the background only "
            f"{model.min():g} to {model.max():g} {units[1]}; give both as one quantity, in one unit"
        )

    blocks = np.array_split(seen - usual, seen.shape[0] // _TIMES_AT_ONCE + 1)
    u, residual = np.concatenate([_best(amplitudes, model - usual, block) for block in blocks], axis=1)
    if lost := int(np.isnan(u).sum()):
        warn([f"at {lost} of {u.size} times the sensors do not tell the amplitude, which is NaN there"])
    at_rest = np.array([np.interp(0, amplitudes, one) for one in model.T])
    signal = np.sqrt(np.nansum((seen - at_rest) ** 2, axis=1) / sensors.size)
    # The highest waves tell whether this is their mode. In still water, all of the signal is noise.
    highest = np.isfinite(u) & (signal >= signal.max() / 2)
    if highest.any() and (left := np.mean(residual[highest] / np.maximum(signal[highest], 1e-300))) > 0.5:
        warn([f"the fit leaves {100 * left:.0f} % of the strongest signals unexplained; look for a bad "
              "sensor, another background, or another mode"])
    return xr.DataArray(
        u,
        {
            "time": chain["time"].variable,
            "residual": ("time", residual, {"long_name": "root mean square misfit", "units": units[0]}),
            "sensors": ("time", np.isfinite(seen).sum(axis=1), {"long_name": "sensors with a value"}),
        },
        "time",
        name="displacement",
        attrs={"units": "m", "reference_depth": mode.reference_depth, "vertical_mode": mode.number},
    )
