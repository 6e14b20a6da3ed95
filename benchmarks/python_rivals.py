"""The suite of suite.hpp, and what one would solve it with in Python. Each rival is tuned by a search."""

import time
from typing import Any, Callable, NamedTuple

import numpy as np
from rkstiff.etd35 import ETD35
from rkstiff.if45dp import IF45DP
from rkstiff.solveras import SolverConfig

import ono

SIZES = (96, 128, 160, 192, 256, 320, 384, 512, 640, 768, 1024, 1280, 1536)


class Problem(NamedTuple):
    name: str
    initial: Callable[[Any], Any]
    period: float
    order: int
    dispersion: float
    until: float

    def solve(self, tolerance: float) -> Any:
        kind = ono.BenjaminOno if self.order == 1 else ono.KdV
        return ono.solve(
            ono.Circle(-self.period / 2, self.period / 2),
            self.initial,
            until=self.until,
            tolerance=tolerance,
            equation=kind(dispersion=self.dispersion),
            progress=False,
        )

    def grid(self, n: int) -> Any:
        return (np.arange(n) / n - 0.5) * self.period

    def discretised(self, n: int) -> tuple[Any, Any, Callable[[Any], Any]]:
        """The modes of the data, their linear rates, and the nonlinear term."""
        k = 2 * np.pi * np.fft.rfftfreq(n, self.period / n)
        slope = -0.5j * k
        return (
            np.fft.rfft(self.initial(self.grid(n))),
            1j * self.dispersion * k ** (1 + self.order),
            lambda v: slope * np.fft.rfft(np.fft.irfft(v) ** 2),
        )


def _two_humps(x: Any) -> Any:
    first, second = ((x + shift + np.pi) % (2 * np.pi) - np.pi for shift in (2, 1))
    return 1875 / np.cosh(12.5 * first) ** 2 + 768 / np.cosh(8 * second) ** 2


SUITE = [
    Problem("fission", lambda x: 1.5 * np.exp(-x * x / 36), 100, 1, 1, 50),
    Problem("radiation", lambda x: -np.exp(-x * x / 2), 100, 1, 1, 10),
    Problem("Zabusky-Kruskal", lambda x: np.cos(np.pi * x), 2, 2, 0.022**2, 3.6 / np.pi),
    Problem("Kassam-Trefethen", _two_humps, 2 * np.pi, 2, 1, 0.006),
    Problem("shock", np.cos, 2 * np.pi, 1, 0.05, 2),
]
Run = Callable[[Problem, int, float], Any]


def seconds(work: Callable[[], object], rounds: int = 1) -> float:
    times = []
    for _ in range(rounds):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def etdrk4(problem: Problem, n: int, effort: float) -> Any:
    """That of Cox and Matthews (2002), with weights by contour integrals. The effort is its steps."""
    v, rates, flux = problem.discretised(n)
    steps = round(effort)
    h = problem.until / steps
    z = h * rates[:, None] + np.exp(2j * np.pi * (np.arange(24) + 0.5) / 24)
    grown = np.exp(z)
    half, whole = np.exp(h * rates / 2), np.exp(h * rates)
    q, first, middle, last = (
        h * f.mean(axis=1)
        for f in (
            (np.exp(z / 2) - 1) / z,
            (-4 - z + grown * (4 - 3 * z + z * z)) / z**3,
            2 * (2 + z + grown * (z - 2)) / z**3,
            (-4 - 3 * z - z * z + grown * (4 - z)) / z**3,
        )
    )
    for _ in range(steps):
        fv, moved = flux(v), half * v
        a = moved + q * fv
        fa = flux(a)
        fb = flux(moved + q * fa)
        v = whole * v + first * fv + middle * (fa + fb) + last * flux(half * a + q * (2 * fb - fv))
    return np.fft.irfft(v)


def by_rkstiff(method: Any) -> Run:
    """Its tolerance is the effort to the power −4."""

    def run(problem: Problem, n: int, effort: float) -> Any:
        v, rates, flux = problem.discretised(n)
        solver = method(rates, flux, SolverConfig(epsilon=(effort / 10) ** -4))
        return np.fft.irfft(solver.evolve(v, 0.0, problem.until, store_data=False))

    return run


RIVALS: dict[str, list[Run]] = {"etdrk4": [etdrk4], "rkstiff": [by_rkstiff(ETD35), by_rkstiff(IF45DP)]}


def tuned(run: Run, problem: Problem, accuracy: float, beat: float = np.inf) -> tuple[float, int, float]:
    """The least time in which a rival gets to the accuracy, with its n and effort. It stops at `beat`."""
    reference = problem.solve(accuracy / 30)
    tails = np.sqrt(np.cumsum(abs(np.fft.rfft(reference(problem.grid(4096))))[::-1] ** 2)[::-1])
    best = beat, 0, 0.0
    for n in [n for n in SIZES if tails[n // 2] < accuracy / 2 * tails[0]][:2]:
        exact = reference(problem.grid(n))
        low, high, effort = 0.0, np.inf, 30.0
        while high > 1.1 * low and effort > 10:
            start = time.perf_counter()
            try:
                with np.errstate(all="ignore"):
                    error: Any = np.linalg.norm(run(problem, n, effort) - exact)
                error /= np.linalg.norm(exact) * accuracy
            except RuntimeError:
                error = np.inf
            spent = time.perf_counter() - start
            if error <= 1:
                best, high = min(best, (spent, n, effort)), effort
            elif spent > min(best[0], 20):
                break
            else:
                low = effort
            guess = effort * (error**0.25 if error < 100 else 3) * (1.04 if error > 1 else 0.96)
            effort = (
                guess
                if 1.03 * low < guess < high / 1.03
                else np.sqrt(low * high)
                if high < np.inf
                else 1.2 * low
            )
    return best
