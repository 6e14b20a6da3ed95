"""Records, bottoms and currents as the compiled module takes them, in metres and seconds."""

import numbers
from typing import Any, NamedTuple

import numpy as np

from ._arguments import on_arrays
from ._columns import (
    Column,
    as_column,
    calendar_of,
    converted,
    coordinate,
    in_own_units,
    in_seconds,
    require_known_units,
)
from ._native import native
from .errors import warn
from .samples import Data, parts_of


class Clock(NamedTuple):
    """The units of a record's times, and their calendar if it is not the usual one."""

    units: str = "s"
    calendar: str = ""

    def attrs(self) -> dict[str, str]:
        return (
            {"long_name": "time", "units": self.units}
            | ({"standard_name": "time"} if " since " in self.units else {})
            | ({"calendar": self.calendar} if self.calendar else {})
        )


def _samples(label: str, data: Any, of_current: bool) -> Any:
    """A number, a function, samples, or for a bottom a track of two coordinates and a depth."""
    if isinstance(data, numbers.Real) or getattr(data, "ndim", None) == 0:
        value = float(in_own_units("velocity" if of_current else "length", label, data))
        return lambda x: np.full(x.shape, value)
    if callable(data):
        return on_arrays(label, data)
    if isinstance(data, tuple) and len(data) == 3 and not of_current:
        columns = [as_column(f"the {name} of {label}", part) for name, part in zip(("x", "y", "depth"), data)]
    else:
        x, u, _, x_units, u_units = parts_of(label, data)
        columns = [as_column(f"the places of {label}", x, None, x_units), as_column(label, u, None, u_units)]
    if len({one.values.size for one in columns}) > 1:
        raise ValueError(f"{label} has {columns[0].values.size} places and {columns[-1].values.size} values")
    x, u, warnings = native.convert_samples(of_current, columns)
    require_known_units(warnings, columns)
    missing = columns[0].values.size - x.size
    warn(warnings + [f"{missing} samples of {label} are left out as missing or repeated"] * (missing > 0))
    return x, u, 0.0


def compiled_bottom(bottom: Any) -> Any:
    return _samples("the bottom", bottom, False)


def compiled_current(current: Any) -> Any:
    return None if current is None else _samples("the current", current, True)


def compiled_record(record: Data) -> tuple[Any, Clock]:
    """Samples that are missing are left out, which the prediction then counts as a gap."""
    if callable(record):
        return on_arrays("the record", record), Clock()
    times, heights, spread, time_units, units = parts_of("the record", record)
    t, time_units = coordinate("the times of the record", times, time_units)
    name = str(getattr(times, "attrs", {}).get("long_name") or getattr(times, "name", None) or "")
    heading = f"[{time_units}]" if time_units else "" if name.lower() == "time" else name
    t = converted("time", Column(heading, t, "the time of the record"))
    u = converted("displacement", as_column("the record", heights, None, units))
    if t.size != u.size:
        raise ValueError(f"the record has {t.size} times and {u.size} values")
    known = np.flatnonzero(~np.isnan(t + u))
    if known.size < t.size:
        warn([f"{t.size - known.size} samples of the record are left out, as NaN or a fill value"])
    known = known[::-1] if known.size and t[known[0]] > t[known[-1]] else known
    calendar = calendar_of(times)
    return (t[known], u[known], spread), Clock(in_seconds(time_units, calendar), calendar)
