"""Runs as xarray Datasets, and as the NetCDF files that the C++ library and ono-solve read and write."""

import html
import os
import uuid
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ._native import native
from .samples import FilePath, Labels, readable

if TYPE_CHECKING:
    import xarray
    from matplotlib.figure import Figure

_FORMAT = "1"
_LONG_NAMES = {
    "x": "position",
    "time": "time",
    "u": "solution",
    "mass": "Q1, the integral of u",
    "momentum": "Q2, the integral of u^2/2",
    "energy": "Q3, the Hamiltonian",
}


class Invariants(NamedTuple):
    """Q₁ = ∫u, Q₂ = ∫u²/2 and the Hamiltonian Q₃."""

    mass: float
    momentum: float
    energy: float


def attributes(name: str, labels: Labels) -> dict[str, str]:
    """Units are left out unless all their factors are known."""
    x, t, u = (f"({units.split(' since ')[0]})" if units else "" for units in labels)
    units = {
        "x": labels.x_units,
        "time": labels.time_units,
        "u": labels.u_units,
        "mass": x and u and f"{u} {x}",
        "momentum": x and u and f"{u}^2 {x}",
        "energy": x and u and t and f"{u}^2 {x}^2 {t}^-1",
    }[name]
    dated = {"standard_name": "time"} if " since " in units else {}
    return {"long_name": _LONG_NAMES[name]} | ({"units": units} if units else {}) | dated


def as_run(
    along: ArrayLike,
    across: ArrayLike,
    u: ArrayLike,
    invariants: Sequence[Invariants],
    set_up: dict[str, str],
    labels: Labels,
    gauges: bool = False,
) -> "xarray.Dataset":
    """u(time, x), or for records at gauges u(x, time)."""
    import xarray as xr

    first, second = ("x", "time") if gauges else ("time", "x")
    variables = {"u": ((first, second), np.asarray(u), attributes("u", labels))} | {
        name: ((first,), np.array([q[j] for q in invariants]), attributes(name, labels))
        for j, name in enumerate(Invariants._fields)
    }
    coordinates = {
        name: (name, np.asarray(values, float), attributes(name, labels))
        for name, values in ((first, along), (second, across))
    }
    return xr.Dataset(
        variables,
        coordinates,
        set_up
        | {
            "Conventions": "CF-1.8",
            "title": "A run of ono",
            "history": "written by ono",
            "source": f"ono {native.version}",
            "ono_remarks": " Conventions history source title",
            "ono_format": _FORMAT,
        },
    )


def open_run(path: FilePath) -> "xarray.Dataset":
    """Reads the file of a run, of any release, into memory. Its times stay numbers."""
    import xarray as xr

    run = xr.load_dataset(
        Path(readable(path)).resolve(), engine="netcdf4", decode_times=False, decode_timedelta=False
    )
    if "ono_format" not in run.attrs:
        raise ValueError(f"{path} is not a run written by ono")
    if run.attrs["ono_format"] != _FORMAT:
        raise ValueError(f"{path} has the format {run.attrs['ono_format']}; upgrade ono")
    # netCDF-C reads what has been cut off as zeros.
    along = run[run.u.dims[0]].values
    if os.path.getsize(path) < run.nbytes or (
        along.size > 1 and along[-1] == 0 and not run.u[-1, -1] and not run.momentum[-1] and run.momentum[0]
    ):
        raise ValueError(f"{path} is truncated")
    return run


def write_run(path: FilePath, result: Any, *, force: bool = False) -> None:
    """Writes a result, or the Dataset of its `to_xarray`, as a run file.

    A file that is there is replaced only with `force`, and only once the new one is whole.
    """
    run = result.to_xarray() if isinstance(result, Result) else result
    names = ("u", *Invariants._fields)
    if (
        "ono_format" not in getattr(run, "attrs", {})
        or not all(name in run for name in names)
        or run.u.ndim != 2
    ):
        raise TypeError(
            "write_run takes a result of ono or the Dataset of its to_xarray; an ensemble has to_netcdf"
        )
    run = run[list(names)].reset_coords(drop=True)
    target = Path(path).resolve()
    draft = target.with_name(f".{uuid.uuid4().hex}.ono-draft")
    if target.exists() and not force:
        raise FileExistsError(f"{path} already exists; pass force=True to overwrite it")
    if not target.parent.is_dir():
        raise FileNotFoundError(f"there is no folder {target.parent}")
    try:
        run.to_netcdf(
            draft,
            engine="netcdf4",
            format="NETCDF3_64BIT",
            unlimited_dims=[run.u.dims[0]],
            encoding={name: {"_FillValue": None, "dtype": "f8"} for name in run.variables},
        )
        os.replace(draft, target)
    finally:
        draft.unlink(missing_ok=True)


class Result:
    """What all results can do: print, plot, and turn into a run."""

    def to_xarray(self) -> "xarray.Dataset":
        """As in a run file."""
        raise NotImplementedError

    def plot(self, times: Sequence[float] | None = None) -> "Figure":
        """Draws what ono-plot would. `times` picks the profiles, or the places of the records."""
        from . import plotting

        run = plotting.for_drawing(self.to_xarray())
        return plotting.draw(run, run, plotting.chosen(run, None if times is None else list(times)), [])

    def _facts(self) -> dict[str, object]:
        raise NotImplementedError

    def __repr__(self) -> str:
        return facts_as_text(self, self._facts())

    def _repr_html_(self) -> str:
        return facts_as_html(self, self._facts())


def facts_as_text(owner: object, facts: dict[str, object]) -> str:
    width = max(map(len, facts))
    return f"<ono.{type(owner).__name__}>" + "".join(
        f"\n  {name:{width}}  {value}" for name, value in facts.items()
    )


def facts_as_html(owner: object, facts: dict[str, object]) -> str:
    rows = "".join(
        f'<tr><th>{name}</th><td style="text-align: left">{html.escape(str(value))}</td></tr>'
        for name, value in facts.items()
    )
    return f"<table><caption>ono.{type(owner).__name__}</caption>{rows}</table>"
