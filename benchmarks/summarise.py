"""Hold the results of the benchmarks against their targets, and draw the work-precision plot."""

import argparse
import json
import sys
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt

Result = dict[str, Any]

# The start of a benchmark's name, its counter, and the target. Only a speed-up is to exceed it.
TARGETS = [
    ("fission_to/6_digits", "speedup", 1.0),
    ("fission_to/9_digits", "speedup", 2.0),
    ("fission_to/11_digits", "speedup", 5.0),
    ("two_solitons_to_6_digits", "speedup", 20.0),
    ("step_against_dense", "speedup", 50.0),
    ("iteration_against_its_ffts", "slowdown", 2.0),
    ("growth", "excess", 1.5),
    ("prime_size", "slowdown", 6.0),
    ("peak_memory<ono::TruncatedLine>", "bytes_per_element", 2048.0),
    ("peak_memory<ono::Periodic>", "bytes_per_element", 600.0),
    ("two_threads", "speedup", 1.5),
]


def name_of(result: Result) -> str:
    return str(result["name"]).split("/iterations")[0]


def print_targets(results: list[Result]) -> None:
    print()
    for start, counter, target in TARGETS:
        for result in results:
            if name_of(result).startswith(start):
                value = result[counter]
                bound, met = (">=", value >= target) if counter == "speedup" else ("<=", value <= target)
                print(f"{name_of(result):46} {counter:17} {value:7.2f}  target {bound} {target:<5g}",
                      "met" if met else "MISSED")


def draw(results: list[Result], path: Path) -> None:
    panels: dict[str, dict[str, list[Result]]] = {}
    for result in results:
        if name_of(result).startswith("work_precision/"):
            _, problem, curve, _ = name_of(result).split("/")
            panels.setdefault(problem, {}).setdefault(curve, []).append(result)
    if not panels:
        return
    plt.switch_backend("agg")
    figure, grid = plt.subplots(1, len(panels), figsize=(11, 5), squeeze=False, layout="constrained")
    for axes, (problem, curves) in zip(grid[0], panels.items()):
        for curve, points in curves.items():
            style = {"color": "black", "linestyle": "--"} if "baseline" in curve else {}
            axes.loglog([point["error"] for point in points], [point["real_time"] / 1000 for point in points],
                        marker="o", markersize=4, label=curve, **style)
        axes.invert_xaxis()
        axes.set(title=problem, xlabel="relative error", ylabel="seconds")
        axes.grid(alpha=0.3)
        axes.legend(fontsize="small", loc="lower right")
    figure.savefig(path, dpi=100)
    print(f"The work-precision plot is in {path}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("results", type=Path, help="the JSON output of the benchmarks")
    parser.add_argument("picture", type=Path)
    options = parser.parse_args()
    results = json.loads(options.results.read_text())["benchmarks"]
    sound = [result for result in results if not result.get("error_occurred")]
    print_targets(sound)
    draw(sound, options.picture)
    if len(sound) < len(results):
        sys.exit("Some runs missed their accuracy.")


if __name__ == "__main__":
    main()
