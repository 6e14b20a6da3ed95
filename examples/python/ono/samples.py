"""Measured data: as arrays, as labelled arrays, and from the text files that ono-solve reads."""

import os
import re
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any, Callable, Iterator, NamedTuple, Sequence, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from ._arguments import Array, choice, column, number, number_list, on_arrays, optional_number, whole_number
from ._columns import coordinate
from ._native import native
from .errors import warn

if TYPE_CHECKING:
    import pandas
    import xarray

FilePath: TypeAlias = "str | os.PathLike[str]"
Data: TypeAlias = (
    "Callable[[Array], ArrayLike] | Samples | Reading | tuple[ArrayLike, ArrayLike]"
    "| xarray.DataArray | pandas.Series[Any]"
)
_TIME_FORMATS = (
    "automatic",
    "day_first",
    "month_first",
    "hours_minutes",
    "minutes_seconds",
    "serial_days",
    "numbers",
)


class Labels(NamedTuple):
    """The units of a result. Those that are empty are not known."""

    x_units: str = ""
    time_units: str = ""
    u_units: str = ""


@dataclass(frozen=True, eq=False)
class Samples:
    """Values u at ascending x. It unpacks into those two.

    Attributes:
        spread: What is uncertain of u but no longer shows in it, as a relative L² norm.
        x_units: Such as "m". If x was given as dates, "seconds since" the first.
    """

    x: Array
    u: Array
    spread: float = 0.0
    x_units: str = ""
    u_units: str = ""

    def __iter__(self) -> Iterator[Array]:
        return iter((self.x, self.u))

    @property
    def uncertainty(self) -> float:
        """How well they determine u, from their rounding, noise, spacing and gaps."""
        return float(native.uncertainty(compiled("samples", self)[0]))


@dataclass(frozen=True)
class Reading:
    """Samples, with what was assumed, the doubts, the level that was subtracted, and any first date."""

    samples: Samples
    assumed: str
    warnings: tuple[str, ...]
    level: float
    origin: str


def parts_of(name: str, data: Any) -> tuple[Any, Any, float, str, str]:
    """x and u as they are given, with their spread and their units."""
    if isinstance(data, Reading):
        data = data.samples
    spread, x_units, u_units = 0.0, "", ""
    if isinstance(data, Samples):
        x, u, spread, x_units, u_units = (
            data.x,
            data.u,
            number("spread", data.spread),
            data.x_units,
            data.u_units,
        )
    elif hasattr(data, "dims") and hasattr(data, "dtype"):
        if len(data.dims) != 1 or data.dims[0] not in data.coords:
            raise ValueError(
                f"{name} must have one dimension with a coordinate, but has {data.dims}; for many "
                "runs there is ono.ensemble"
            )
        x, u = data[data.dims[0]], data
        x_units, u_units = x.attrs.get("units", ""), u.attrs.get("units", "")
    elif hasattr(data, "index") and hasattr(data, "to_numpy"):
        x, u = data.index, data
    elif isinstance(data, (tuple, list)) and len(data) == 2 and np.ndim(data[0]) > 0:
        x, u = data
        x_units, u_units = (getattr(part, "attrs", {}).get("units", "") for part in data)
    else:
        raise TypeError(
            f"{name} must be a function, a pair (x, u), a DataArray or a Series, not {type(data).__name__}"
        )
    return x, u, spread, x_units, u_units


def as_samples(name: str, data: Any) -> Samples:
    x, u, spread, x_units, u_units = parts_of(name, data)
    (x, x_units), u = coordinate(f"the x of {name}", x, x_units), column(f"the values of {name}", u)
    if x.size > 1 and x[0] > x[-1]:
        x, u = x[::-1].copy(), u[::-1].copy()
    return Samples(x, u, spread, x_units, u_units)


def compiled(name: str, data: Any) -> tuple[Any, Labels]:
    """What the compiled module takes, and the units that the data have."""
    if callable(data):
        return on_arrays(name, data), Labels()
    samples = as_samples(name, data)
    return (samples.x, samples.u, samples.spread), Labels(samples.x_units, "", samples.u_units)


def readable(path: FilePath) -> FilePath:
    """Raises the OSError that Python would."""
    if not os.path.exists(os.fspath(path)) or os.path.isdir(path) or not os.access(path, os.R_OK):
        open(path, "rb").close()
    return path


def column_choice(columns: str | Sequence[str | int]) -> str:
    return columns if isinstance(columns, str) else ",".join(map(str, columns))


def _units_in(heading: str) -> str:
    found = re.search(r"[(\[]([^)\]]*)[)\]]", heading)
    return found[1].strip() if found else ""


def _reading(found: tuple[Any, ...], x_units: str = "", u_units: str = "") -> Reading:
    x, u, spread, assumed, warnings, level, origin, x_name, u_name = found
    warn(warnings)
    x_units = f"seconds since {origin}" if origin else x_units or _units_in(x_name)
    samples = Samples(x, u, spread, x_units, u_units or _units_in(u_name))
    return Reading(samples, assumed, tuple(warnings), level, origin)


def read_table(
    path: FilePath,
    *,
    columns: str | Sequence[str | int] = "",
    block: int = 0,
    skip_missing: bool = False,
    markers: ArrayLike = (),
    level: float | None = None,
    find_level: bool = False,
    taper: float = 0.0,
    time_format: str = "automatic",
    spacing: float | None = None,
    least_rows: int = 4,
    as_record: bool = False,
) -> Reading:
    """Reads a text table of x and u, in any usual encoding, separator, decimal mark and spelling of times.

    Args:
        path: The file.
        columns: The two columns, by name or by number from 1.
        block: Which of several blocks between blank lines, from 1.
        skip_missing: Whether to leave out rows with a missing value.
        markers: Numbers that stand for one, such as -999.
        level: A still level to subtract.
        find_level: Whether to take that from the ends.
        taper: The fraction at each end over which u is brought to the level.
        time_format: "day_first", "month_first", "hours_minutes", "minutes_seconds", "serial_days" or
            "numbers".
        spacing: For a table without x, the distance between its rows.
        least_rows: The fewest rows that will do.
        as_record: Whether to convert the units of the header to seconds and metres, and a depth to a height.
    """
    options = native.ReadOptions()
    options.columns, options.block = column_choice(columns), whole_number("block", block)
    options.skip_missing, options.markers = bool(skip_missing), number_list("markers", markers)
    options.find_level, options.taper = bool(find_level), number("taper", taper)
    for name, value in (("level", level), ("spacing", spacing)):
        if value is not None:
            setattr(options, name, optional_number(name, value))
    found = native.read_table(
        readable(path),
        options,
        choice("time_format", time_format, _TIME_FORMATS),
        max(whole_number("least_rows", least_rows), 1),
        bool(as_record),
    )
    return _reading(found, *(("s", "m") if as_record else ()))


def read_record(path: FilePath, **options: Any) -> Reading:
    """A record as `predict` takes it. This is `read_table` with `as_record`."""
    return read_table(path, as_record=True, **options)


def read_samples(path: FilePath, **options: Any) -> Samples:
    """The samples alone, of `read_table`."""
    return read_table(path, **options).samples


def read_transect(path: FilePath, *, columns: str | Sequence[str | int] = "") -> Reading:
    """Reads the depth of the bottom against a distance, x and y, or longitude and latitude, in metres."""
    return _reading(native.read_transect(readable(path), column_choice(columns)), "m", "m")


def read_current(path: FilePath, *, columns: str | Sequence[str | int] = "") -> Reading:
    """Reads a background current along x against the depth, in m/s and metres."""
    return _reading(native.read_current(readable(path), column_choice(columns)), "m", "m s-1")
