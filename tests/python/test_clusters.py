"""What a laptop hides: logs, signals, and the checkers of archives."""

import importlib.metadata
import os
import re
import signal
import subprocess
import sys
import time
from pathlib import Path

import numpy as np
import pytest

import ono

ROOT = Path(__file__).parents[2]
ENSEMBLE = """
import numpy as np, xarray as xr, ono
x = xr.DataArray(np.linspace(0, 2, 64, endpoint=False), dims="x")
data = np.cos(np.pi * x).assign_coords(x=x)
equation = ono.KdV(dispersion=xr.DataArray(np.linspace(1e-4, 2e-4, 50), dims="beta"))
print()
ono.ensemble(ono.Circle(0, 2), data, until=300, equation=equation, threads=6, max_work=1e12)
"""


@pytest.mark.parametrize("signals", [1, 3])
def test_ctrl_c_in_an_ensemble_is_a_keyboard_interrupt(signals, started):
    child = started(ENSEMBLE)
    time.sleep(2.5 if signals == 1 else 0.5)
    for _ in range(signals):
        child.send_signal(signal.SIGINT)
        time.sleep(0.002)
    complaint = child.communicate(timeout=20)[1]
    assert child.returncode == -signal.SIGINT and "KeyboardInterrupt" in complaint
    assert "members" not in complaint.split("Traceback")[0], "a bar has gone into a pipe"


def findings(path):
    checker = Path(sys.executable).with_name("compliance-checker")
    report = subprocess.run([checker, "--test", "cf:1.8", path], capture_output=True, text=True)
    assert "cf:1.8" in report.stdout, report.stderr
    return set(re.findall(r"^\* (.*)", report.stdout, re.M))


def test_runs_pass_a_checker_of_cf():
    example = ROOT / "examples" / "data" / "shelf-sea"
    water, record = ono.read_cast(example / "cast.cnv"), ono.read_record(example / "mooring.csv")
    far = ono.predict(water, 290, record, places=[500])
    ono.write_run("python.nc", far)
    assert not findings("python.nc")
    # An elapsed time has no date, so in CF it is no "time". The checker goes by the name of the dimension.
    ono.write_run("plain.nc", ono.solve(ono.Circle(0, 2 * np.pi), np.sin, until=1))
    (complaint,) = findings("plain.nc")
    assert complaint.startswith("Coordinate variable 'time' should have standard_name='time'")
    if "ONO_SOLVE" in os.environ:
        inputs = ["--initial", example / "mooring.csv", "--cast", example / "cast.cnv"]
        options = "--signal --until 500 --output program.nc --fields fields.nc".split()
        subprocess.run([os.environ["ONO_SOLVE"], *inputs, *options], check=True, capture_output=True)
        assert not findings("program.nc") and not findings("fields.nc")


def test_the_wheel_has_its_notices_and_is_built_with_the_oldest_tools():
    files = importlib.metadata.files("ono-waves")
    notices = next(path for path in files if path.name == "NOTICES").read_text()
    assert all(name in notices for name in ("Eigen", "Boost", "nanobind", "robin-map"))
    oldest = (ROOT / "tests" / "python" / "oldest.txt").read_text()
    required = re.search(r"^requires = (.*)", (ROOT / "pyproject.toml").read_text(), re.M)[1]
    bounds = re.findall(r'"([\w-]+)>=([\d.]+)"', required)
    assert bounds and all(f"{name}=={version}.0\n" in oldest for name, version in bounds)
