"""ONO_SOLVE names the program under test."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

import numpy as np
import xarray as xr

PROGRAM = os.environ["ONO_SOLVE"]
ROOT = Path(__file__).parents[2]
DATA = ROOT / "tests" / "data"
PLOT = ROOT / "examples" / "python" / "ono" / "plotting.py"


def hump(x):
    return 1.5 * np.exp(-x * x / 36)


def relative_error(u, exact):
    return float(np.linalg.norm(u - exact) / np.linalg.norm(exact))


class InScratchFolder(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def attempt(self, arguments, **options):
        return subprocess.run([PROGRAM, *arguments.split()], cwd=self.folder, capture_output=True, text=True,
                              **options)

    def solve(self, arguments):
        result = self.attempt(arguments)
        self.assertEqual(result.returncode, 0, result.stderr)
        return result

    def assert_refused(self, arguments, cause, **options):
        result = self.attempt(arguments, **options)
        self.assertEqual(result.returncode, 1, arguments)
        self.assertIn(cause, result.stderr)

    def save(self, name, x, u):
        np.savetxt(self.folder / name, np.c_[x, u], "%.15g")

    def load(self, name):
        return xr.load_dataset(self.folder / name, engine="netcdf4", decode_times=False,
                               decode_timedelta=False)

    def files(self):
        return {path.name: path.read_bytes() for path in self.folder.iterdir()}
