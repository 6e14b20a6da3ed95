"""Hold the results of the benchmarks against their targets, and draw the work-precision plot."""

import argparse
import json
import statistics
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

Result = dict[str, Any]

# The start of a benchmark's name, its counter, what is made of several values, the bound, and the target.
TARGETS = [
    ("suite", "tolerance_only", "mean", ">=", 0.8),
    ("suite", "best", "mean", ">=", 1.5),
    ("suite", "best", "least", ">=", 0.9),
    ("suite", "without_fftw", "mean", ">=", 0.7),
    ("solve", "slowdown", "mean", "<=", 4.0),
    ("many_points", "growth", "each", "<=", 40.0),
    ("fission_by_four_stages", "speedup", "each", ">=", 6.0),
    ("fission_to/6_digits", "speedup", "each", ">=", 1.0),
    ("fission_to/9_digits", "speedup", "each", ">=", 2.0),
    ("fission_to/11_digits", "speedup", "each", ">=", 5.0),
    ("two_solitons_on_the_line", "speedup", "each", ">=", 20.0),
    ("adaptive_step", "slowdown", "each", "<=", 1.4),
    ("step_against_dense", "speedup", "each", ">=", 50.0),
    ("iteration_against_its_ffts", "slowdown", "each", "<=", 2.0),
    ("time_growth", "excess", "each", "<=", 1.5),
    ("prime_size", "slowdown", "each", "<=", 6.0),
    ("peak_memory<Cubic<ono::TruncatedLine>>", "bytes_each", "each", "<=", 2048.0),
    ("peak_memory<Cubic<ono::Periodic>>", "bytes_each", "each", "<=", 600.0),
    ("peak_memory<Gauss>", "bytes_each", "each", "<=", 1000.0),
    ("peak_memory<Adams>", "bytes_each", "each", "<=", 1000.0),
    ("two_threads", "speedup", "each", ">=", 1.5),
]


def name_of(result: Result) -> str:
    return str(result["name"]).split("/iterations")[0]


def figures(results: list[Result], start: str, counter: str, summary: str) -> dict[str, float]:
    values = {name_of(result): float(result[counter]) for result in results
              if name_of(result).startswith(start)}
    if summary == "each" or not values:
        return values
    if summary == "least":
        return {f"{start}, least": min(values.values())}
    return {f"{start}, geometric mean": statistics.geometric_mean(values.values())}


def print_targets(results: list[Result]) -> int:
    """Return how many are missed."""
    print()
    missed = 0
    for start, counter, summary, bound, target in TARGETS:
        for name, value in figures(results, start, counter, summary).items():
            met = value >= target if bound == ">=" else value <= target
            missed += not met
            print(f"{name:46} {counter:15} {value:7.2f}  target {bound} {target:<5g}", "met" if met
                  else "MISSED")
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


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the JSON output of the benchmarks")
    parser.add_argument("picture", type=Path)
    options = parser.parse_args()
    results = json.loads(options.results.read_text())["benchmarks"]
    sound = [result for result in results if not result.get("error_occurred")]
    missed = print_targets(sound)
    draw(sound, options.picture)
    if len(sound) < len(results):
        sys.exit("Some runs missed their accuracy.")
    if missed:
        sys.exit(f"Missed targets: {missed}.")


if __name__ == "__main__":
    main()
