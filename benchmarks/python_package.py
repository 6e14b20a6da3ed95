"""The Python package against C++ and against its rivals, and how its ensembles scale."""

import argparse
import resource
import statistics
import subprocess
import sys
import tempfile
from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context
from typing import Any

import distributed
import numpy as np
import xarray as xr

import ono
from python_rivals import RIVALS, SUITE, etdrk4, seconds, tuned

ACCURACIES = (1e-3, 1e-6, 1e-9)
# What docs/performance.md reports, with room for noise. A negative limit is an upper one.
LIMITS = {
    "call over C++": -1.4,
    "speed over etdrk4": 10,
    "speed over rkstiff": 10,
    "two threads": 1.6,
    "two workers": 1.4,
    "memory of ten times the members": -1.2,
}


def against_cpp(program: str) -> dict[str, float]:
    ratios = []
    for index, problem in enumerate(SUITE):
        for accuracy in ACCURACIES:
            pairs = [
                (
                    seconds(lambda: problem.solve(accuracy), 12),
                    float(subprocess.check_output([program, str(index), str(accuracy)])),
                )
                for _ in range(3)
            ]
            ratios.append(min(ours for ours, _ in pairs) / min(cpp for _, cpp in pairs))
    print("a call over C++:", *(f"{ratio:.2f}" for ratio in ratios))
    return {"call over C++": statistics.geometric_mean(ratios)}


def against_rivals(_: str) -> dict[str, float]:
    means = {}
    for name, methods in RIVALS.items():
        speeds = []
        for problem in SUITE:
            for accuracy in ACCURACIES:
                best = np.inf
                for method in methods:
                    best = tuned(method, problem, accuracy, best)[0]
                speed = best / seconds(lambda: problem.solve(accuracy), 5)
                print(f"{problem.name} to {accuracy:g}: {speed:.3g} times the speed of {name}", flush=True)
                speeds += [speed] if best < np.inf else []
        means[f"speed over {name}"] = statistics.geometric_mean(speeds)
    return means


def sweep(
    members: int, chunk: int = 0, tolerance: float = 1e-6, until: float = SUITE[2].until, **options: Any
) -> Any:
    """Zabusky and Kruskal's problem, for many dispersions."""
    x = SUITE[2].grid(256)
    betas = xr.DataArray(SUITE[2].dispersion * np.linspace(1, 1.1, members), dims="member")
    return ono.ensemble(
        ono.Circle(-1, 1),
        xr.DataArray(SUITE[2].initial(x), {"x": x}),
        until=until,
        tolerance=tolerance,
        equation=ono.KdV(dispersion=betas.chunk(chunk) if chunk else betas),
        progress=False,
        **options,
    )


def scaling(_: str) -> dict[str, float]:
    threads = [[seconds(lambda: sweep(80, threads=count)) for count in (1, 2)] for _ in range(4)]
    workers = []
    for count in (1, 2):
        with distributed.Client(
            n_workers=count, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
        ):
            workers.append(seconds(lambda: sweep(240, 30).compute(), 3))
    return {
        "two threads": min(one for one, _ in threads) / min(two for _, two in threads),
        "two workers": workers[0] / workers[1],
    }


def peak_megabytes(members: int) -> float:
    with tempfile.TemporaryDirectory() as folder:
        sweep(members, 100, 1e-3, 0.2, times=np.linspace(0, 0.2, 11)).to_netcdf(f"{folder}/runs.nc")
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024


def memory(_: str) -> dict[str, float]:
    peaks = []
    for members in (1000, 10000):
        with ProcessPoolExecutor(1, get_context("forkserver")) as fresh:
            peaks.append(fresh.submit(peak_megabytes, members).result())
        print(f"{members} members: {members * 11 * 256 * 8 / 2**20:.0f} MB of results in {peaks[-1]:.0f} MB")
    return {"memory of ten times the members": peaks[1] / peaks[0]}


def against_exponax(_: str) -> dict[str, float]:
    """It takes the n and the steps that the search finds for ETDRK4, and its compiling is not timed."""
    try:
        import exponax
        import jax
    except ImportError:
        print("exponax is not installed")
        return {}
    jax.config.update("jax_enable_x64", True)
    problem, members = SUITE[2], 200
    _time, n, steps = tuned(etdrk4, problem, 1e-6)

    def member(beta: Any) -> Any:
        stepper = exponax.stepper.KortewegDeVries(
            1,
            problem.period,
            n,
            problem.until / round(steps),
            convection_scale=1.0,
            dispersivity=beta,
            hyper_diffusivity=0.0,
            order=4,
            dealiasing_fraction=1.0,
        )
        return exponax.RepeatedStepper(stepper, round(steps))(problem.initial(problem.grid(n))[None])

    batch, betas = jax.jit(jax.vmap(member)), problem.dispersion * np.linspace(1, 1.1, members)
    exact = problem.solve(1e-8)(problem.grid(n))
    error = np.linalg.norm(batch(betas)[0, 0] - exact) / np.linalg.norm(exact)
    print(f"exponax errs by {error:.1e}")
    if error > ACCURACIES[0]:
        print("that is too far from the accuracy asked for to compare speeds")
        return {}
    return {
        "speed over exponax": seconds(lambda: batch(betas).block_until_ready(), 3)
        / seconds(lambda: sweep(members), 3)
    }


def main() -> None:
    parts = {part.__name__: part for part in (against_cpp, against_rivals, scaling, memory, against_exponax)}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("solve_once")
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(parts)}")
    options = parser.parse_args()
    regressed = False
    for part in options.parts or parts:
        for name, value in parts[part](options.solve_once).items():
            limit = LIMITS.get(name, 0)
            kept = value >= limit if limit >= 0 else value <= -limit
            regressed |= not kept
            print(f"{name:35} {value:7.2f}  {'' if kept else 'REGRESSED'}", flush=True)
    sys.exit(regressed)


if __name__ == "__main__":
    main()
