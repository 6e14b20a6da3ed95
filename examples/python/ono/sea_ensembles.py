"""Many predictions at once, over casts, bottoms, records and options."""

from dataclasses import dataclass
from functools import partial
from typing import TYPE_CHECKING, Any, Callable

import numpy as np
from numpy.typing import ArrayLike

from . import sea
from ._arguments import Array, column, number_list
from ._columns import in_own_units, seconds
from ._inputs import compiled_bottom, compiled_current, compiled_record
from ._members import COMMON, Output, Slot, filled, for_each_member, require_along, summed_up, with_slots
from ._native import native
from ._running import in_background, watching
from .errors import AccuracyError, kept_warnings

if TYPE_CHECKING:
    import xarray

_TIMES = 2048
_MOST_TIMES = 16384
_FAINT = 0.1  # Of the highest wave. The default times may leave out what is lower.


@dataclass(frozen=True, eq=False)
class _Profile:
    """Stands for an input of which each member has a profile. The pattern has its labels."""

    index: int
    pattern: "xarray.DataArray"

    def __call__(self, values: list[Any]) -> "xarray.DataArray":
        return self.pattern.copy(data=np.asarray(values[self.index], float))


def _with_profiles(given: dict[str, Any], inputs: list["xarray.DataArray"]) -> list[Any]:
    """Moves each DataArray that has the dimension of its key, and members, to `inputs`."""
    import xarray as xr

    found = []
    for dim, value in given.items():
        if hasattr(value, "dtype") and hasattr(value, "dims") and dim in value.dims:
            if value.ndim > 1 or dim == "depth":
                require_along(f"an input along {dim!r}", value, dim)
                along = {dim: value[dim].variable}
                pattern = xr.DataArray(np.zeros(value.sizes[dim]), along, dim, value.name, value.attrs)
                inputs.append(value.rename({dim: f"given {dim}"}))
                value = _Profile(len(inputs) - 1, pattern)
        found.append(value)
    return found


def _predict(values: list[Any], watch: Callable[..., None], problem: list[Any], places: list[float]) -> Any:
    casts, bottom, record, current, options = (
        part(values) if isinstance(part, _Profile) else filled(part, values) for part in problem
    )
    return native.predict(
        sea.compiled_casts(casts),
        compiled_bottom(bottom),
        compiled_record(record)[0],
        compiled_current(current),
        sea.compiled_options(places, **dict(options)),
        watch,
        False,
    )


def _span_of_waves(found: Any, places: list[float]) -> tuple[float, float]:
    """The first and the last time of any that are not faint, less the delay."""
    seen = []
    for x in places:
        times = found.times(x)
        sizes = abs(found.values(x, times))
        seen += list(times[sizes > _FAINT * sizes.max()] - found.delay(x))
    return min(seen, default=np.inf), max(seen, default=-np.inf)


def _bed_current(found: Any, x: float, times: Array) -> Any:
    """It is NaN where a wave would overturn the water."""
    try:
        return found.fields(x, times, np.array(found.section(x)[:1]))[1][:, 0]
    except ValueError:
        return np.full(times.size, np.nan)


def _member(
    values: list[Any],
    watch: Callable[..., None],
    problem: list[Any],
    places: list[float],
    times: Array,
    are_default: bool,
) -> tuple[Any, ...]:
    with kept_warnings() as warnings:
        found = _predict(values, watch, problem, places)
    if are_default and not found.is_periodic and (first := _span_of_waves(found, places)[0]) < times[0]:
        warnings.append(f"its first waves come at {first:.0f} s, before the default `times`; give those")
    delays = [found.delay(x) for x in places]
    return (
        [found.values(x, times + delay) for x, delay in zip(places, delays)],
        [_bed_current(found, x, times + delay) for x, delay in zip(places, delays)],
        delays,
        [found.reference_depth(x) for x in places],
        found.error,
        "; ".join(warnings + found.warnings),
    )


def _default_times(first: float, last: float, pilot: Callable[..., Any], places: list[float]) -> Array:
    """High waves outrun the delay. The first member shows by how much, and the others get as much again."""
    if not first < last:
        raise ValueError("the record needs a first time `from_` before its last time `to`")

    def run(stop: Any) -> Any:
        with kept_warnings():
            return pilot(watching(stop))

    spacing = (last - first) / (_TIMES - 1)
    try:
        found = in_background(run)
    except (ValueError, AccuracyError):
        return np.linspace(first, last, _TIMES)
    if not found.is_periodic:
        early, late = _span_of_waves(found, places)
        lead = _span_of_waves(found, [0.0])[0] - early
        # A prediction lasts for half the record after its end.
        first, last = min(first, early - lead), min(max(last, late), last + 0.499 * (last - first))
    return np.linspace(first, last, min(round((last - first) / spacing) + 1, _MOST_TIMES))


def predict_ensemble(
    casts: sea.Casts,
    bottom: Any,
    record: Any,
    *,
    places: ArrayLike,
    times: ArrayLike | None = None,
    threads: int | None = None,
    progress: bool = True,
    **options: Any,
) -> "xarray.Dataset":
    """Calls `predict` for each member of its inputs, in the way of `ensemble`.

    Args:
        casts: As for `predict`, or potential density or σ along the dimension "depth" and those of members.
            It is NaN where a cast has no value.
        bottom: As for `predict`, or a DataArray with members. Without the dimension "x", each is flat.
        record: As for `predict`, or a DataArray along "time" and the dimensions of members.
        places: Where the record is wanted.
        times: When it is wanted, less the delay of each member and place. By default they cover the record
            and the waves of the first member, which is computed at once for that.
        threads: How many to use for plain inputs.
        progress: Whether more than two seconds of work show a bar.
        options: The others of `predict`. Any that is a number may be a DataArray, and so may the `current`,
            with or without the dimension "depth".

    Returns:
        `u` and the `bed_current` at each place `x` and at `time` + `delay`, the `reference_depth` of u, and
        the other variables of `ensemble`.
    """
    if hasattr(casts, "dtype"):
        require_along("the casts", casts, "depth")
    if len(getattr(record, "dims", ())) > 1:
        require_along("a record with members", record, "time")
    sea.require_same_mode(record, options.get("mode", 1))
    inputs: list["xarray.DataArray"] = []
    problem = _with_profiles({"depth": casts, "x": bottom, "time": record}, inputs)
    problem += _with_profiles({"depth": options.pop("current", None)}, inputs)
    cores = [[str(dim) for dim in array.dims if str(dim).startswith("given ")] for array in inputs]
    for j, dim, role, label in ((1, "x", "length", "the bottom"), (3, "depth", "velocity", "the current")):
        if hasattr(problem[j], "dtype") and dim not in getattr(problem[j], "dims", (dim,)):
            problem[j] = with_slots(in_own_units(role, label, problem[j]), inputs)
    with kept_warnings():
        given, clock = compiled_record(problem[2].pattern if isinstance(problem[2], _Profile) else record)
    dates = {name: seconds(options[name], clock.units) for name in {"from_", "to", "until"} & set(options)}
    problem.append(with_slots(list((options | dates).items()), inputs))
    if not inputs:
        raise TypeError("no input is a DataArray with a dimension of members; for one run there is predict")

    # A mistake that all members share is no failure of theirs.
    kept = np.unique(number_list("places", in_own_units("length", "places", places))).tolist()
    firsts = [array.isel({dim: 0 for dim in array.dims if dim not in sum(cores, [])}) for array in inputs]
    shared = sea.compiled_options(kept, **dict(filled(problem[4], [1] * len(inputs))))
    with kept_warnings():
        for part, compile in zip(problem, (sea.compiled_casts, compiled_bottom, None, compiled_current)):
            if compile and not isinstance(part, (_Profile, Slot)):
                compile(part)

    if times is None:
        ends = (np.nan, np.nan) if callable(given) else (given[0].min(), given[0].max())
        wanted = _default_times(
            np.fmax(ends[0], shared.from_),
            np.fmin(ends[1], shared.to),
            lambda watch: _predict([first.values[()] for first in firsts], watch, problem, kept),
            kept,
        )
    else:
        wanted = column("times", seconds(times, clock.units))
    runs = for_each_member(
        partial(_member, problem=problem, places=kept, times=wanted, are_default=times is None),
        inputs,
        cores,
        dict.fromkeys(("u", "bed_current"), Output(("x", "time")))
        | dict.fromkeys(("delay", "reference_depth"), Output(("x",)))
        | COMMON,
        {"x": len(kept), "time": wanted.size},
        threads,
        progress,
    )
    runs = runs.assign_coords(
        x=("x", kept, {"units": "m"}),
        time=("time", wanted, clock.attrs() | {"long_name": "time less the delay"}),
    )
    runs["u"].attrs, runs["delay"].attrs = {"long_name": "displacement", "units": "m"}, {"units": "s"}
    runs["bed_current"].attrs = {"long_name": "current along x on the bed", "units": "m s-1"}
    runs["reference_depth"].attrs = {"units": "m"}
    return summed_up(runs)
