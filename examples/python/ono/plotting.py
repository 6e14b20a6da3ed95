#!/usr/bin/env python3
"""Draw a run that ono wrote to NetCDF: profiles, the space-time diagram, spectra, heights and invariants.

Of a file of fields it draws the current against time and depth, with its isopycnals.
"""

import argparse
import os
import shutil
import subprocess
import sys
from pathlib import Path

try:
    import matplotlib.pyplot as plt
    import numpy as np
    import xarray as xr
    from matplotlib.animation import FuncAnimation, PillowWriter
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure
except ImportError as missing:
    system = "/usr/bin/python3"  # Packages of the system go there, even if another Python comes first.
    if __name__ != "__main__":
        raise
    if sys.executable != system and os.access(system, os.X_OK):
        os.execv(system, [system, *sys.argv])
    sys.exit(f"ono-plot: {sys.executable} lacks {missing.name}; it needs matplotlib, xarray and netCDF4")

INVARIANTS = ("mass", "momentum", "energy")
PROFILES = 4
MOST_FRAMES = 200
MOST_ROWS = 1000
SECTION = {"bottom": "depth [m]", "speed": "c [m/s]", "gain": "gain of a long wave",
           "nonlinearity": "α [1/s]", "cubic": "α₁ [1/(m s)]", "dispersion": "β [m³/s]"}
SINCE = "seconds since "
# The options of ono-solve that say how to read a table, and what each means without a value.
READING = {"block": None, "skip-missing": "yes", "level": "ends", "time-format": None, "spacing": None}


def spread(count: int, most: int) -> list[int]:
    """At most `most` indices, evenly from the first to the last."""
    return sorted(set(np.linspace(0, count - 1, most).round().astype(int).tolist()))


def load(path: Path, limits: list[float] | None) -> xr.Dataset:
    if path.suffix == ".csv":
        raise ValueError(f"{path} holds one profile; give ono-solve an --output that ends in .nc")
    run = xr.open_dataset(path, engine="netcdf4", decode_times=False, decode_timedelta=False)
    if "vertical_current" in run:
        return run if limits is None else run.sel(time=slice(*limits))
    if "ono_format" not in run.attrs or run.u.shape[0] == 0:
        raise ValueError(f"{path} holds no snapshots written by ono")
    return for_drawing(run, limits)


def for_drawing(run: xr.Dataset, limits: list[float] | None = None) -> xr.Dataset:
    """A run as u(time, x) with the symbols for its axes, within the limits."""
    run = run.copy(deep=True)
    run.x.attrs["symbol"], run.time.attrs["symbol"], run.u.attrs["symbol"] = "x", "t", "u"
    if run.u.dims[0] == "x":  # Records at gauges are drawn like profiles, with the roles exchanged.
        run = run.rename(x="time", time="x")
    domain = run.attrs["domain"]
    if limits is None and domain.startswith("WholeLine"):  # Its grid runs on to very large x.
        centre, scale, _ = (float(number) for number in domain.strip("WholeLine{}").split(","))
        limits = [centre - 2 * scale, centre + 2 * scale]
    run.attrs["whole"] = limits is None
    if limits is not None:
        run = run.sel(x=slice(*limits))
    if run.sizes["x"] < 2:
        raise ValueError("--limits must ascend and hold at least two grid points")
    return run


def as_text(words: str) -> str:
    """matplotlib would take what stands between dollar signs for mathematics."""
    return words.replace("$", r"\$")


def label(values: xr.DataArray) -> str:
    symbol = str(values.attrs["symbol"])
    return as_text(f"{symbol} [{values.attrs['units']}]") if "units" in values.attrs else symbol


def is_one_period(run: xr.Dataset) -> bool:
    return bool(run.attrs["domain"].startswith("Periodic") and run.attrs["whole"])


def in_frame(run: xr.Dataset, speed: float) -> xr.Dataset:
    """The run as seen from a frame of this speed. On a line, what lies outside the window is left blank."""
    x = run.x.values
    period = (x[1] - x[0]) * len(x) if is_one_period(run) else None
    rows = [np.interp(x + speed * float(time - run.time[0]), x, u, left=np.nan, right=np.nan, period=period)
            for time, u in zip(run.time, run.u.values)]
    moved = run.assign(u=run.u.copy(data=np.array(rows)))
    moved.x.attrs["symbol"] = f"{run.x.attrs['symbol']} − {speed:g} {run.time.attrs['symbol']}"
    return moved


def chosen(run: xr.Dataset, times: list[float] | None) -> list[int]:
    """The snapshots nearest to these times."""
    if times is None:
        return spread(run.sizes["time"], PROFILES)
    first, last = float(run.time.min()), float(run.time.max())
    if not all(first <= time <= last for time in times):
        raise ValueError(f"--times must lie between {first:g} and {last:g}")
    return [int(np.argmin(abs(run.time.values - time))) for time in times]


def show_samples(arguments: list[str]) -> "subprocess.CompletedProcess[str]":
    """By ono-solve, which is installed beside this program, or else by the same reader in the package."""
    beside = Path(__file__).resolve().with_name("ono-solve")
    found = os.environ.get("ONO_SOLVE") or (str(beside) if beside.is_file() else shutil.which("ono-solve"))
    if not found and not __package__:
        raise ValueError("--points needs ono-solve, beside ono-plot or on the PATH, to read them")
    reader = [sys.executable, "-m", "ono._show_samples"] if __package__ else [str(found), "--show-samples"]
    return subprocess.run([*reader, *arguments], capture_output=True, text=True, errors="replace")


def origin_in(units: str) -> np.datetime64 | None:
    return np.datetime64(units.removeprefix(SINCE).replace(" ", "T")) if units.startswith(SINCE) else None


def read_points(options: argparse.Namespace, run: xr.Dataset) -> list[list[float]]:
    """ono-solve reads them. Dates count from the same moment as those of the run."""
    given = {name: getattr(options, name.replace("-", "_")) for name in READING}
    given = {name: value for name, value in (given | {"columns": ",".join(options.columns)}).items() if value}
    as_run = {name: run.attrs[f"option_{name}"] for name in (*READING, "columns")
              if f"option_{name}" in run.attrs}
    # A table that leaves its columns open is read as the run's own was, or else by its first two.
    choices = [given] if options.columns else [given, as_run | given, given | {"columns": "1,2"}]
    refusal = ""
    for choice in choices:
        arguments = [f"--{name}={value}" for name, value in choice.items()]
        result = show_samples([f"--initial={options.points}", *arguments])
        remarks = result.stderr.replace("ono-solve: ", "ono-plot: ")
        if result.returncode == 0:
            break
        refusal = remarks if choice is given else refusal
    else:
        sys.exit(refusal.strip())
    if choice != given:
        remarks += f"ono-plot: assumed: {' '.join(arguments)}\n"
    print(remarks, end="", file=sys.stderr)
    lines = result.stdout.splitlines()
    own, runs = origin_in(lines[0].removeprefix("# ")), origin_in(run.x.attrs.get("units", ""))
    later = 0.0 if own is None or runs is None else float((own - runs) / np.timedelta64(1, "s"))
    rows = (line.split(",") for line in lines[lines.index("x,u") + 1:])
    return [[float(x) + later, float(u)] for x, u in rows]


def draw_profiles(axes: Axes, run: xr.Dataset, indices: list[int], points: list[list[float]]) -> None:
    for index in indices:
        name = f"{run.time.attrs['symbol']} = {float(run.time[index]):.4g}"
        axes.plot(run.x, run.u[index], linewidth=1.2, label=name)
    if points:
        axes.plot(*zip(*points), "k.", markersize=3, label="measured")
    axes.set(xlabel=label(run.x), ylabel=label(run.u), xlim=(float(run.x[0]), float(run.x[-1])))
    axes.legend(frameon=False)


def draw_spectra(axes: Axes, run: xr.Dataset, indices: list[int]) -> None:
    """Off a circle, the profile is put on an even grid and faded out at its ends."""
    x = np.linspace(float(run.x[0]), float(run.x[-1]), run.sizes["x"])
    window = np.ones_like(x) if is_one_period(run) else np.kaiser(len(x), 20)
    for index in indices:
        sizes = abs(np.fft.rfft(window * np.interp(x, run.x, run.u[index]))) * 2 / window.sum()
        axes.semilogy(2 * np.pi * np.fft.rfftfreq(len(x), x[1] - x[0]), np.maximum(sizes, 1e-17), linewidth=1)
    units = f" [rad/{run.x.attrs['units'].split(' since')[0]}]" if "units" in run.x.attrs else ""
    axes.set(xlabel=("wavenumber" if run.x.attrs["symbol"] == "x" else "frequency") + as_text(units),
             ylabel="amplitude")


def draw_heights(axes: Axes, run: xr.Dataset) -> None:
    axes.plot(run.time, abs(run.u).max("x"), linewidth=1.2)
    axes.set(xlabel=label(run.time), ylabel="largest |u|" + label(run.u)[1:])


def draw_diagram(axes: Axes, run: xr.Dataset) -> None:
    u = run.u[spread(run.sizes["time"], MOST_ROWS)]
    peak = float(abs(u).max()) or 1.0
    mesh = axes.pcolormesh(u.x, u.time, u, shading="nearest", cmap="RdBu_r", vmin=-peak, vmax=peak)
    mesh.set_rasterized(True)
    axes.set(xlabel=label(run.x), ylabel=label(run.time))
    plt.colorbar(mesh, cax=axes.inset_axes((1.02, 0, 0.04, 1)), label=label(run.u))


def draw_drifts(axes: Axes, run: xr.Dataset) -> None:
    """An invariant that starts at zero, but for rounding, is shown by its absolute drift."""
    rounding = float(np.finfo(float).eps)
    largest = max(abs(float(run[name][0])) for name in INVARIANTS)
    for name in INVARIANTS:
        values = run[name].values
        relative = abs(values[0]) > 1e-10 * largest
        drift = abs(values - values[0]) / (abs(values[0]) if relative else 1.0)
        axes.semilogy(run.time, np.maximum(drift, rounding), label=name if relative else f"{name} (absolute)")
    axes.set(xlabel=label(run.time), ylabel="relative drift")
    axes.legend(frameon=False)


def draw(run: xr.Dataset, seen: xr.Dataset, indices: list[int], points: list[list[float]]) -> Figure:
    """`seen` is the run in the frame that is asked for."""
    if "transect" in run.attrs:
        return draw_transect(run, indices, points)
    figure, axes = plt.subplot_mosaic("PP;DS;HI", figsize=(10, 9), layout="constrained")
    draw_profiles(axes["P"], seen, indices, points)
    draw_diagram(axes["D"], seen)
    draw_spectra(axes["S"], run, indices)
    draw_heights(axes["H"], run)
    draw_drifts(axes["I"], run)
    title = f"{run.attrs['equation']}\n{run.attrs['element']} on {run.attrs['domain']}"
    figure.suptitle(as_text(title), fontsize="medium")
    return figure


def table_in(run: xr.Dataset, name: str) -> dict[str, list[float]]:
    header, *rows = (line.split(",") for line in run.attrs[name].splitlines())
    return {column: [float(row[j]) for row in rows] for j, column in enumerate(header)}


def draw_water(axes: Axes, cast: dict[str, list[float]], mode: dict[str, list[float]]) -> None:
    axes.plot(mode["shape"], mode["depth"], color="C0")
    axes.set(ylabel="depth [m]", ylim=(mode["depth"][-1], 0))
    axes.set_xlabel("mode", color="C0")
    if cast["depth"]:
        other = axes.twiny()
        other.plot(np.array(cast["density"]) - 1000, cast["depth"], color="C1")
        other.set_xlabel("potential density − 1000 [kg/m³]", color="C1")


def draw_transect(run: xr.Dataset, indices: list[int], points: list[list[float]]) -> Figure:
    """The water, the coefficients on the way, and each record with the long waves' delay taken out."""
    along = table_in(run, "transect")
    start = float(run.time[0])
    kilometres = (start + np.array(along["x"])) / 1000
    figure = plt.figure(figsize=(10, 5 + 1.3 * len(indices)), layout="constrained")
    top, bottom = figure.subfigures(2, 1, height_ratios=[4.5, 1.3 * len(indices)])
    axes = top.subplot_mosaic([["W", "bottom", "speed", "gain"],
                               ["W", "nonlinearity", "cubic", "dispersion"]])
    draw_water(axes["W"], table_in(run, "cast"), table_in(run, "mode"))
    for name, title in SECTION.items():
        axes[name].plot(kilometres, along[name])
        axes[name].set(title=title, xlabel="x [km]")
        axes[name].ticklabel_format(axis="y", scilimits=(-3, 4))
    axes["bottom"].set_ylim(1.05 * max(along["bottom"]), 0)
    axes["nonlinearity"].axhline(0, color="grey", linewidth=0.5)

    rows = bottom.subplots(len(indices), 1, sharex=True, sharey=True, squeeze=False)[:, 0]
    first, last, seen = float(run.x[0]), np.inf, []
    for row, index in zip(rows, indices):
        delay = float(np.interp(float(run.time[index]) - start, along["x"], along["delay"]))
        t, u = run.x.values - delay, run.u.values[index]
        if is_one_period(run):
            t = (t - first) % ((t[1] - t[0]) * len(t)) + first
            t, u = np.sort(t), u[np.argsort(t)]
        seen += [t[abs(u) >= 0.02 * np.nanmax(abs(u))][[0, -1]]]
        last = min(last, t[np.isfinite(u)][-1])
        row.plot(t, u, linewidth=1)
        row.set_ylabel(label(run.u))
        row.set_title(f"x = {float(run.time[index]) / 1000:.4g} km, delay {delay:.0f} s", fontsize="medium",
                      loc="left")
        if points and index == indices[-1]:
            row.plot([t - delay for t, _ in points], [u for _, u in points], "k.", markersize=3)
    left, right = float(np.min(seen)), min(float(np.max(seen)), last)
    rows[-1].set(xlabel="t − delay" + label(run.x)[1:], xlim=(left - 0.1 * (right - left), right))
    return figure


def draw_section(fields: xr.Dataset) -> Figure:
    """The times are those of the waves. Water keeps its density, so an isopycnal has one depth at rest."""
    if min(fields.sizes["time"], fields.sizes["depth"]) < 2:
        raise ValueError("a section needs at least two times and two depths")
    sizes = abs(fields.displacement).max("depth").values
    seen = np.flatnonzero(sizes >= 0.05 * sizes.max())
    margin = (seen[-1] - seen[0]) // 10 + 1
    fields = fields.isel(time=slice(max(seen[0] - margin, 0), seen[-1] + margin + 1))
    figure, axes = plt.subplots(figsize=(10, 4), layout="constrained")
    peak = float(abs(fields.current).max()) or 1.0
    mesh = axes.pcolormesh(fields.time, fields.depth, fields.current.T, shading="gouraud", cmap="RdBu_r",
                           vmin=-peak, vmax=peak, rasterized=True)
    deepest = float(fields.depth.max())
    axes.contour(fields.time, fields.depth, (fields.displacement + fields.depth).T,
                 levels=np.linspace(0, deepest, 12)[1:-1], colors="k", linewidths=0.5)
    axes.set(xlabel=as_text(f"t [{fields.time.attrs.get('units', 'date')}]"), ylabel="depth [m]",
             ylim=(deepest, float(fields.depth.min())), title=f"x = {float(fields.x) / 1000:.4g} km")
    figure.colorbar(mesh, label="current along x [m/s]")
    return figure


def animate(run: xr.Dataset, path: Path) -> None:
    u = run.u[spread(run.sizes["time"], MOST_FRAMES)]
    figure, axes = plt.subplots(figsize=(8, 3.5), layout="constrained")
    (line,) = axes.plot(u.x, u[0])
    low, high = float(u.min()), float(u.max())
    margin = 0.05 * (high - low) or 1.0
    axes.set(xlabel=label(run.x), ylabel=label(run.u), ylim=(low - margin, high + margin))

    def show(index: int) -> None:
        line.set_ydata(u[index])
        axes.set_title(f"{run.time.attrs['symbol']} = {float(u.time[index]):.4g}")

    FuncAnimation(figure, show, frames=u.sizes["time"]).save(str(path), writer=PillowWriter(fps=20), dpi=80)


def main() -> None:
    parser = argparse.ArgumentParser(prog="ono-plot", description=__doc__)
    parser.add_argument("run", type=Path, help="a .nc file")
    parser.add_argument("--output", type=Path, help="the picture: .png, .pdf or .svg (default: RUN.png)")
    parser.add_argument("--animation", type=Path, metavar="FILE.gif", help="also write an animation")
    parser.add_argument("--limits", type=float, nargs=2, metavar=("LEFT", "RIGHT"), help="the range of x")
    parser.add_argument("--times", type=float, nargs="+", metavar="T",
                        help="those of the profiles and spectra")
    parser.add_argument("--frame", type=float, metavar="SPEED", help="move with this speed")
    parser.add_argument("--points", type=Path, metavar="FILE",
                        help="measured points to lay over the profiles")
    parser.add_argument("--columns", nargs="+", default=[], metavar="NAME",
                        help="the x and u of the points, by name or by number from 1")
    for name, alone in READING.items():
        parser.add_argument(f"--{name}", nargs="?", const=alone, metavar="VALUE",
                            help="for the points, as in ono-solve")
    parser.add_argument("--force", action="store_true", help="overwrite pictures")
    options = parser.parse_args()
    picture = options.output or options.run.with_suffix(".png")
    plt.switch_backend("agg")
    try:
        for path in (picture, options.animation):
            if path and path.exists() and not options.force:
                raise ValueError(f"{path} already exists; pass --force to overwrite it")
        if options.animation and options.animation.suffix != ".gif":
            raise ValueError("--animation must end in .gif")
        run = load(options.run, options.limits)
        if "vertical_current" in run:
            if options.animation or options.points or options.times or options.frame is not None:
                raise ValueError("a file of fields takes only --output, --limits and --force")
            draw_section(run).savefig(picture, dpi=110)
            print(f"wrote {picture}")
            return
        seen = run if options.frame is None else in_frame(run, options.frame)
        points = read_points(options, run) if options.points else []
        draw(run, seen, chosen(run, options.times), points).savefig(picture, dpi=110)
        print(f"wrote {picture}")
        if options.animation:
            animate(seen, options.animation)
            print(f"wrote {options.animation}")
    except (OSError, ValueError) as error:
        sys.exit(f"ono-plot: {error}")


if __name__ == "__main__":
    main()
