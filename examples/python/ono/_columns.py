"""Arrays, Series and DataArrays as the columns of a table, which the library converts as it does a file's."""

from datetime import datetime
from typing import Any, Iterable, NamedTuple

import numpy as np

from ._arguments import Array, column
from ._native import native
from .errors import warn

_DATE = "%Y-%m-%d %H:%M:%S"


class Column(NamedTuple):
    """The heading has the name, the direction and the units. The label is for messages."""

    heading: str
    values: Array
    label: str


def as_column(label: str, values: Any, name: str | None = None, units: str = "") -> Column:
    """A `name` stands in the place of the array's own."""
    attrs = getattr(values, "attrs", {})
    own = getattr(values, "name", None)
    words = [name if name is not None else own if isinstance(own, str) else ""]
    words += [attrs.get("standard_name", ""), str(attrs.get("positive", "")).lower()]
    units = units or attrs.get("units", "")
    numbers = column(label, values)
    for fill in (attrs.get("_FillValue"), attrs.get("missing_value")):
        if fill is not None:
            numbers = np.where(np.isin(numbers, np.asarray(fill, float)), np.nan, numbers)
    return Column(" ".join(filter(None, words)) + (f" [{units}]" if units else ""), numbers, label)


def require_known_units(warnings: Iterable[str], columns: Iterable[Column]) -> None:
    """Brackets in the header of a file may hold anything, but the attribute `units` is meant as a unit."""
    for one in columns:
        if any(text.startswith(f"the unit of {one.label} is not known") for text in warnings):
            raise ValueError(f"{one.label} has the units {one.heading.split('[')[-1][:-1]!r}; convert them")


def converted(role: str, given: Column) -> Array:
    """In the library's units, and NaN for fill values.

    The role is "time", "displacement", "pressure", "length", "depth", "velocity", or "any" for what keeps its
    units.
    """
    values, warnings = native.convert(role, given)
    require_known_units(warnings, [given])
    warn(warnings)
    return np.asarray(values)


def in_own_units(role: str, label: str, value: Any) -> Any:
    """Converts a DataArray of any shape that has `units`, and leaves all else as it is."""
    units = getattr(value, "attrs", {}).get("units") if hasattr(value, "dims") else None
    if not units:
        return value
    return (value * converted(role, Column(f"[{units}]", np.ones(1), label))[0]).assign_attrs(units="")


def depths_of(label: str, values: Any) -> Array:
    """In metres below the surface, from lengths of either sign."""
    depths = converted("depth", as_column(label, values, ""))
    return -depths if np.nansum(depths) < 0 else depths


def _without_zone(date: Any) -> Any:
    import pandas as pd

    stamp = pd.Timestamp(date)
    return stamp if stamp.tz is None else stamp.tz_convert(None)


def as_dates(values: Any) -> Any:
    """An array of NumPy's dates in UTC, or of cftime's, or else of what it was given."""
    # NumPy would take a DataArray of dates with a zone through a conversion that pandas is about to drop.
    has_zone = getattr(getattr(values, "dtype", None), "tz", None) is not None
    array = np.asanyarray(values.to_index() if has_zone and hasattr(values, "to_index") else values)
    if array.dtype.kind == "O" and array.size and isinstance(array.flat[0], datetime):
        import pandas as pd

        return pd.to_datetime(array.ravel(), utc=True).tz_convert(None).to_numpy().reshape(array.shape)
    return array


def calendar_of(values: Any) -> str:
    """That of cftime's dates, or that which numbers name. It is empty for the usual one."""
    array = as_dates(values)
    own = getattr(array.flat[0], "calendar", "") if array.size else ""
    calendar = own or getattr(values, "attrs", {}).get("calendar", "")
    return "" if calendar in ("standard", "gregorian", "proleptic_gregorian") else str(calendar)


def coordinate(name: str, values: Any, units: str = "") -> tuple[Array, str]:
    """Dates and durations become seconds."""
    array = as_dates(values)
    if array.dtype.kind == "M" and array.size:
        first = array[~np.isnat(array)].min().astype("M8[s]")
        units, array = "seconds since " + np.datetime_as_string(first).replace("T", " "), array - first
    elif array.size and hasattr(array.flat[0], "calendar"):
        units = "seconds since " + array.min().strftime(_DATE)
        array = seconds(array, units)
    if array.dtype.kind == "m":
        return column(name, array / np.timedelta64(1, "s")), units or "s"
    return column(name, array), units


def in_seconds(units: str, calendar: str = "") -> str:
    """The units of a clock that counts seconds from the same date, which is written in UTC."""
    if " since " not in units:
        return "s"
    origin = units.split(" since ")[1]
    try:
        return "seconds since " + str(origin if calendar else _without_zone(origin).isoformat(" "))
    except ValueError:
        return "seconds since " + origin


def seconds(times: Any, units: str) -> Any:
    """Dates count from the first of a record that had some. Numbers are left as they are."""
    array = as_dates(times)
    of_cftime = array.dtype.kind == "O" and array.size and hasattr(array.flat[0], "calendar")
    if array.dtype.kind != "M" and not of_cftime:
        return times
    if " since " not in units:
        raise TypeError("the record has no dates, so times must be numbers of seconds")
    if of_cftime:
        import cftime

        return np.asarray(cftime.date2num(array, units, array.flat[0].calendar), float)
    return (array - np.datetime64(units.split(" since ")[1].replace(" ", "T"))) / np.timedelta64(1, "s")
