"""Draws the errors that `theorem` has written: plot_theorem.py ERRORS.csv PICTURE.png"""

import csv
import sys

from matplotlib.figure import Figure

LENGTH = 16  # Of the line.


def main(table: str, picture: str) -> None:
    runs: dict[str, list[tuple[float, float]]] = {}
    with open(table, newline="") as file:
        for name, elements, error in csv.reader(file):
            runs.setdefault(name, []).append((LENGTH / int(elements), float(error)))
    figure = Figure(figsize=(8, 3.2), layout="constrained")
    panels = dict(zip(("box", "spike"), figure.subplots(1, 2, sharey=True)))
    for name, points in runs.items():
        data, weight, step = name.split()
        label = f"{weight}, Δt ∝ Δx" + ("²" if step.endswith("^2") else "")
        panels[data].loglog(*zip(*points), "o-" if weight == "weighted" else "x--", label=label)
        panels[data].set(title=data, xlabel="Δx")
        panels[data].minorticks_off()
        panels[data].set_xticks([dx for dx, _ in points], [f"1/{1 / dx:g}" for dx, _ in points])
    panels["box"].set_ylabel("relative error in L²(−4, 4)")
    panels["spike"].legend(frameon=False, fontsize="small")
    figure.savefig(picture)


if __name__ == "__main__":
    main(*sys.argv[1:])
