#!/usr/bin/env python3
"""Draw a run that ono wrote to NetCDF: profiles, the space-time diagram and the drift of the invariants."""

import argparse
import os
import sys
from pathlib import Path

try:
    import matplotlib.pyplot as plt
    import numpy as np
    import xarray as xr
    from matplotlib.animation import FuncAnimation, PillowWriter
    from matplotlib.axes import Axes
except ImportError as missing:
    system = "/usr/bin/python3"  # Packages of the system go there, even if another Python comes first.
    if sys.executable != system and os.access(system, os.X_OK):
        os.execv(system, [system, *sys.argv])
    sys.exit(f"ono-plot: {sys.executable} lacks {missing.name}; it needs matplotlib, xarray and netCDF4")

INVARIANTS = ("mass", "momentum", "energy")
PROFILES = 4
MOST_FRAMES = 200
MOST_ROWS = 1000


def spread(count: int, most: int) -> list[int]:
    """At most `most` indices, evenly from the first to the last."""
    return sorted(set(np.linspace(0, count - 1, most).round().astype(int).tolist()))


def load(path: Path, limits: list[float] | None) -> xr.Dataset:
    if path.suffix == ".csv":
        raise ValueError(f"{path} holds one profile; give ono-solve an --output that ends in .nc")
    run = xr.open_dataset(path, engine="netcdf4")
    if "ono_format" not in run.attrs or run.sizes["time"] == 0:
        raise ValueError(f"{path} holds no snapshots written by ono")
    domain = run.attrs["domain"]
    if limits is None and domain.startswith("WholeLine"):  # Its grid runs on to very large x.
        centre, scale, _ = (float(number) for number in domain.strip("WholeLine{}").split(","))
        limits = [centre - 2 * scale, centre + 2 * scale]
    if limits is not None:
        run = run.sel(x=slice(*limits))
    if run.sizes["x"] < 2:
        raise ValueError("--limits must ascend and hold at least two grid points")
    return run


def draw_profiles(axes: Axes, run: xr.Dataset) -> None:
    for index in spread(run.sizes["time"], PROFILES):
        axes.plot(run.x, run.u[index], linewidth=1.2, label=f"t = {float(run.time[index]):.4g}")
    axes.set(xlabel="x", ylabel="u", xlim=(float(run.x[0]), float(run.x[-1])))
    axes.legend(frameon=False)


def draw_diagram(axes: Axes, run: xr.Dataset) -> None:
    u = run.u[spread(run.sizes["time"], MOST_ROWS)]
    peak = float(abs(u).max()) or 1.0
    mesh = axes.pcolormesh(u.x, u.time, u, shading="nearest", cmap="RdBu_r", vmin=-peak, vmax=peak)
    mesh.set_rasterized(True)
    axes.set(xlabel="x", ylabel="t")
    plt.colorbar(mesh, cax=axes.inset_axes((1.02, 0, 0.04, 1)), label="u")


def draw_drifts(axes: Axes, run: xr.Dataset) -> None:
    """An invariant that starts at zero, but for rounding, is shown by its absolute drift."""
    rounding = float(np.finfo(float).eps)
    largest = max(abs(float(run[name][0])) for name in INVARIANTS)
    for name in INVARIANTS:
        values = run[name].values
        relative = abs(values[0]) > 1e-10 * largest
        drift = abs(values - values[0]) / (abs(values[0]) if relative else 1.0)
        axes.semilogy(run.time, np.maximum(drift, rounding), label=name if relative else f"{name} (absolute)")
    axes.set(xlabel="t", ylabel="relative drift")
    axes.legend(frameon=False)


def draw(run: xr.Dataset, path: Path) -> None:
    figure, axes = plt.subplot_mosaic("PP;DI", figsize=(10, 6.5), layout="constrained")
    draw_profiles(axes["P"], run)
    draw_diagram(axes["D"], run)
    draw_drifts(axes["I"], run)
    title = f"{run.attrs['equation']}\n{run.attrs['element']} on {run.attrs['domain']}"
    figure.suptitle(title, fontsize="medium", parse_math=False)
    figure.savefig(path, dpi=110)


def animate(run: xr.Dataset, path: Path) -> None:
    u = run.u[spread(run.sizes["time"], MOST_FRAMES)]
    figure, axes = plt.subplots(figsize=(8, 3.5), layout="constrained")
    (line,) = axes.plot(u.x, u[0])
    low, high = float(u.min()), float(u.max())
    margin = 0.05 * (high - low) or 1.0
    axes.set(xlabel="x", ylabel="u", ylim=(low - margin, high + margin))

    def show(index: int) -> None:
        line.set_ydata(u[index])
        axes.set_title(f"t = {float(u.time[index]):.4g}")

    FuncAnimation(figure, show, frames=u.sizes["time"]).save(str(path), writer=PillowWriter(fps=20), dpi=80)


def main() -> None:
    parser = argparse.ArgumentParser(prog="ono-plot", description=__doc__)
    parser.add_argument("run", type=Path, help="a .nc file")
    parser.add_argument("--output", type=Path, help="the picture: .png, .pdf or .svg (default: RUN.png)")
    parser.add_argument("--animation", type=Path, metavar="FILE.gif", help="also write an animation")
    parser.add_argument("--limits", type=float, nargs=2, metavar=("LEFT", "RIGHT"), help="the range of x")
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
        draw(run, picture)
        print(f"wrote {picture}")
        if options.animation:
            animate(run, options.animation)
            print(f"wrote {options.animation}")
    except (OSError, ValueError) as error:
        sys.exit(f"ono-plot: {error}")


if __name__ == "__main__":
    main()
