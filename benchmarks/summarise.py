"""Hold the results of the benchmarks against their limits, and draw them."""

import argparse
import json
import statistics
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

Result = dict[str, Any]

# The start of a benchmark's name, its counter, what is made of several values, the bound, and its limit. Each
# limit is what docs/performance.md reports, with room for noise.
LIMITS = [
    ("race/benjamin_ono", "speed", "mean", ">=", 1.8),
    ("race/hard", "speed", "mean", ">=", 50.0),
    ("race/others", "speed", "mean", ">=", 0.28),
    ("race/line", "speed", "mean", ">=", 0.42),
    ("race/unseen", "speed", "mean", ">=", 0.13),
    ("slow_tail", "yardsticks", "each", "<=", 2.5e5),
    ("slow_tail", "megabytes", "each", "<=", 300.0),
    ("long_record/7", "yardsticks", "each", "<=", 1.2e6),
    ("mode_of_smooth_water", "unit_runs", "each", "<=", 1.0),
    ("mode_in_a_current", "unit_runs", "each", "<=", 1.0),
    ("low_wave_over_a_slope", "unit_runs", "each", "<=", 10.0),
    ("tide_over_a_shelf", "unit_runs", "each", "<=", 100.0),
    ("suite", "tolerance_only", "mean", ">=", 0.33),
    ("suite", "best", "mean", ">=", 1.1),
    ("suite", "without_fftw", "mean", ">=", 0.7),
    ("many_points", "growth", "each", "<=", 40.0),
    ("fission_by_four_stages", "speedup", "each", ">=", 2.3),
    ("fission_to/6_digits", "speedup", "each", ">=", 0.8),
    ("fission_to/9_digits", "speedup", "each", ">=", 2.0),
    ("fission_to/11_digits", "speedup", "each", ">=", 5.0),
    ("two_solitons_on_the_line", "speedup", "each", ">=", 20.0),
    ("adaptive_step", "slowdown", "each", "<=", 1.4),
    ("step_against_dense", "speedup", "each", ">=", 50.0),
    ("iteration_against_its_ffts", "slowdown", "each", "<=", 2.6),
    ("time_growth", "excess", "each", "<=", 1.5),
    ("prime_size", "slowdown", "each", "<=", 6.0),
    ("peak_memory<Cubic<ono::TruncatedLine>>", "bytes_each", "each", "<=", 2048.0),
    ("peak_memory<Cubic<ono::Periodic>>", "bytes_each", "each", "<=", 600.0),
    ("peak_memory<Gauss>", "bytes_each", "each", "<=", 1000.0),
    ("peak_memory<Adams>", "bytes_each", "each", "<=", 1000.0),
    ("two_threads", "speedup", "each", ">=", 1.1),
]


def name_of(result: Result) -> str:
    return str(result["name"]).split("/iterations")[0]


def figures(results: list[Result], start: str, counter: str, summary: str) -> dict[str, float]:
    values = {name_of(result): float(result[counter]) for result in results
              if name_of(result).startswith(start)}
    if summary == "each" or not values:
        return values
    return {f"{start}, geometric mean": statistics.geometric_mean(values.values())}


def print_limits(results: list[Result]) -> int:
    """Return how many are passed."""
    print()
    missed = 0
    for start, counter, summary, bound, limit in LIMITS:
        for name, value in figures(results, start, counter, summary).items():
            met = value >= limit if bound == ">=" else value <= limit
            missed += not met
            print(f"{name:46} {counter:15} {value:7.2f}  limit {bound} {limit:<5g}", "kept" if met
                  else "REGRESSED")
    return missed


def draw(results: list[Result], path: Path) -> None:
    panels: dict[str, dict[str, list[Result]]] = {}
    for result in results:
        if name_of(result).startswith("work_precision/"):
            _, problem, curve, _ = name_of(result).split("/")
            panels.setdefault(problem, {}).setdefault(curve, []).append(result)
    if not panels:
        return
    plt.switch_backend("agg")
    figure, grid = plt.subplots(1, len(panels), figsize=(11, 6), squeeze=False, layout="constrained")
    for axes, (problem, curves) in zip(grid[0], panels.items()):
        for curve, points in curves.items():
            style = {"color": "black", "linestyle": "--" if "Adams" in curve
                     else ":"} if "baseline" in curve else {}
            axes.loglog([point["error"] for point in points], [point["real_time"] / 1000 for point in points],
                        marker="o", markersize=4, label=curve, **style)
        axes.invert_xaxis()
        axes.set(title=problem, xlabel="relative error", ylabel="seconds")
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small", loc="upper center", bbox_to_anchor=(0.5, -0.12), ncol=2, frameon=False)
    figure.savefig(path, dpi=100)
    print(f"The work-precision plot is in {path}")


def draw_races(results: list[Result], path: Path) -> None:
    panels = {"against_t": ("fission, to 1e-6", "t"),
              "against_dispersion": ("a dispersive shock, to 1e-3", "1/β")}
    if not any(name_of(result).startswith("race/against_") for result in results):
        return
    plt.switch_backend("agg")
    figure, grid = plt.subplots(1, len(panels), figsize=(9, 3.5), layout="constrained")
    for axes, (group, (title, variable)) in zip(grid, panels.items()):
        points = [result for result in results if name_of(result).startswith(f"race/{group}/")]
        x = [float(name_of(point).split("/")[2]) for point in points]
        seconds = [point["real_time"] / 1000 for point in points]
        axes.loglog(x, seconds, marker="o", label="solve")
        axes.loglog(x, [time * point["speed"] for time, point in zip(seconds, points)], "k--", marker="o",
                    label="tuned exponential Adams")
        axes.set(title=title, xlabel=variable, ylabel="seconds")
        axes.grid(alpha=0.3)
        axes.legend(frameon=False)
    figure.savefig(path, dpi=100)
    print(f"The races are in {path}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the JSON output of the benchmarks")
    parser.add_argument("picture", type=Path)
    options = parser.parse_args()
    results = json.loads(options.results.read_text())["benchmarks"]
    sound = [result for result in results if not result.get("error_occurred")]
    missed = print_limits(sound)
    draw(sound, options.picture)
    draw_races(sound, options.picture.with_name("races.png"))
    if len(sound) < len(results):
        sys.exit("Some runs missed their accuracy.")
    if missed:
        sys.exit(f"Regressions: {missed}.")


if __name__ == "__main__":
    main()
