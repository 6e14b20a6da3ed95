"""Configs, units and records, in the user's own terms."""

import subprocess
import sys

import numpy as np
import xarray as xr

from support import PLOT, ROOT, InScratchFolder, hump

GAUGE = ROOT / "examples" / "data" / "gauge"


class Records(InScratchFolder):
    def plot(self, *arguments):
        return subprocess.run([sys.executable, PLOT, "run.nc", "--force", *arguments], cwd=self.folder,
                              capture_output=True, text=True)

    def test_a_config_means_what_the_command_line_means(self):
        x = np.arange(-50.0, 50)
        self.save("hump.txt", x, np.where(x == 40, 0, hump(x) - 0.05))
        for config, line in (("x-units =\ndamping = 0.5", "--x-units= --damping 0.5"),
                             ("skip-missing = 0\nlevel = true", "--skip-missing 0 --level"),
                             ("level = -.05\nskip-missing = no", "--level -.05")):
            (self.folder / "run.conf").write_text(config)
            common = "--initial hump.txt --left -50 --right 50 --until 0.1 --tolerance 0.1 --output -"
            table = self.solve(f"{common} {line}").stdout
            self.assertEqual(self.solve(f"{common} --config run.conf").stdout, table)
            self.assertNotEqual(self.solve(common).stdout, table)
        self.assert_refused("--config .", "is a folder")

    def test_a_run_has_the_units_that_the_manual_says(self):
        self.solve("--initial gaussian --until 50 --x-units m --u-units m --time-units seconds "
                   "--output run.nc")
        with xr.open_dataset(self.folder / "run.nc") as run:
            self.assertEqual(run.u.sel(time=50).dims, ("x",))
            self.assertEqual([run[name].attrs["units"] for name in ("mass", "momentum", "energy")],
                             ["m^2", "m^3", "m^4 s^-1"])

    def test_a_signal_speaks_of_its_own_times_and_can_be_resumed(self):
        self.save("short.txt", np.arange(5.0), np.arange(5.0))
        self.assert_refused("--initial short.txt --signal --speed 3 --until 9 --output -",
                            "at their end x = 4")
        gauge = f"--config {GAUGE}/sea.conf --initial {GAUGE}/mooring.csv --until 2000 --snapshots 4"
        self.assert_refused(f"{gauge} --time-units min --output run.nc", "read in seconds")
        self.assertIn("stopped at x = 1000", self.solve(f"{gauge} --stop-after 2 --output run.nc").stderr)
        self.solve("--resume --output run.nc")
        self.solve(f"{gauge} --output whole.nc")
        np.testing.assert_allclose(self.load("run.nc").u, self.load("whole.nc").u, atol=0.01)

        points = ["--points", GAUGE / "mooring.csv", "--columns", "time", "interface",
                  "--skip-missing", "-999"]
        self.assertEqual(self.plot(*points).returncode, 0)
        self.assertIn("--columns=time,interface", self.plot(*points[:2]).stderr)

    def test_points_and_labels_are_read_as_they_are_written(self):
        (self.folder / "points.txt").write_text("-1,5\t0,25\n")
        self.assertEqual(self.solve("--initial points.txt --show-samples").stdout, "x,u\n-1.5,0.25\n")
        self.solve("--initial gaussian --until 1 --u-units $m^$ --x-units $a$ --output run.nc")
        self.assertEqual(self.plot("--points", "points.txt", "--output", "run.svg").returncode, 0)
        self.assertIn("$m^$", (self.folder / "run.svg").read_text())

    def test_too_long_a_run_is_no_blow_up(self):
        result = self.attempt("--initial gaussian --equation kdv --until 1e9 --output -")
        self.assertRegex(result.stderr, "steps times unknowns|rounding")
        self.assertNotIn("blow", result.stderr)
