"""Draw the paper's Figure 1 from the file that the example table1 writes."""

import argparse

import matplotlib.pyplot as plt
import numpy as np


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("data")
    parser.add_argument("picture")
    options = parser.parse_args()
    data = np.genfromtxt(options.data, delimiter=",", names=True)
    times = np.unique(data["t"])

    plt.switch_backend("agg")
    figure, panels = plt.subplots(len(times), figsize=(8, 6), sharex=True, sharey=True, layout="constrained")
    for axes, time in zip(panels, times):
        rows = data[data["t"] == time]
        axes.plot(rows["x"], rows["exact"], color="0.6", linewidth=3, label="exact")
        axes.plot(rows["x"], rows["computed"], color="C3", linewidth=1.2, label="N = 256, the paper's rule")
        axes.set(ylabel="u", xlim=(-100, 100))
        axes.set_title(f"t = {time:g}", loc="left")
    panels[0].legend(frameon=False)
    panels[-1].set_xlabel("x")
    figure.savefig(options.picture, dpi=110)
    print(f"Figure 1 is in {options.picture}")


if __name__ == "__main__":
    main()
