"""ono-mode, and ono-solve with a cast."""

import re
import shutil
import subprocess
import sys
from pathlib import Path

import numpy as np

from support import DATA, PLOT, PROGRAM, ROOT, InScratchFolder, relative_error

CAST = "depth,sigma0\n0,24\n25,24\n25,26\n100,26\n"
SPEED = np.sqrt(9.81 * 2 / 1025.5 * 25 * 75 / 100)


class WithCast(InScratchFolder):
    def setUp(self):
        super().setUp()
        (self.folder / "cast.csv").write_text(CAST)
        t = np.arange(0, 4000, 20)
        self.save("record.txt", t, -6 * np.exp(-(((t - 2000) / 350) ** 2)))

    def mode(self, arguments):
        return subprocess.run(
            [Path(PROGRAM).with_name("ono-mode"), *arguments.split()],
            cwd=self.folder,
            capture_output=True,
            text=True,
        )


class Modes(WithCast):
    def test_a_record_of_depths_is_not_silently_taken_for_upward(self):
        for name, warns in (("Isotherm Depth", True), ("height", False)):
            rows = "".join(f"{t},{25 + np.exp(-((t - 2000) / 300) ** 2)}\n" for t in range(0, 4000, 20))
            (self.folder / "record.csv").write_text(f"time,{name}\n{rows}")
            result = self.solve("--signal --initial record.csv --level 25 --speed 1 --until 1 --show-samples")
            self.assertEqual("u counts downwards" in result.stderr, warns)

    def test_the_config_has_the_coefficients_of_two_layers_and_carries_their_soliton(self):
        result = self.mode("cast.csv")
        self.assertIn("assumed: the densities are sigma", result.stderr)
        values = dict(re.findall(r"^(\w+) = (.*)", result.stdout, re.M))
        self.assertAlmostEqual(float(values["speed"]), SPEED, 6)
        self.assertAlmostEqual(float(values["dispersion"]), SPEED * 25 * 75 / 6, 3)
        (self.folder / "sea.conf").write_text(result.stdout)
        alpha, cubic = float(values["nonlinearity"]), float(values["cubic"])
        for more in ("", "--scheme spectral --resolution 256"):
            self.solve(
                "--config sea.conf --initial soliton --amplitude -8 --left -3000 --right 3000 "
                f"--until 2000 --snapshots 1 --output run.nc --force {more}"
            )
            run = self.load("run.nc")
            path = (SPEED - 8 * alpha / 3 + 64 * cubic / 6) * 2000
            shift = np.exp(-2j * np.pi * np.fft.rfftfreq(run.x.size, 6000 / run.x.size) * path)
            self.assertLess(relative_error(run.u[1], np.fft.irfft(np.fft.rfft(run.u[0]) * shift)), 1e-4)

    def test_deep_water_and_refusals(self):
        self.assertIn(
            f"speed = {np.sqrt(9.81 * 2 / 1025.5 * 25):.7g}\n", self.mode("cast.csv --equation bo").stdout
        )
        for arguments, cause in (
            ("--mode 2", "no mode 2"),
            ("--bottom=-5", "not under the surface"),
            ("--bottom 1,5x", "not a finite number"),
            ("--columns 1,7", "no column"),
        ):
            result = self.mode(f"cast.csv {arguments}")
            self.assertEqual((result.returncode, result.stdout), (1, ""))
            self.assertIn(cause, result.stderr)


class Transects(WithCast):
    def test_a_flat_bottom_is_a_signal_with_its_rotation_and_drag(self):
        (self.folder / "sea.conf").write_text(self.mode("cast.csv").stdout)
        common = "--signal --initial record.txt --until 6000 --tolerance 1e-5 --snapshots 2"
        self.solve(f"{common} --cast cast.csv --latitude 90 --drag 0.0025 --output cast.nc")
        self.solve(
            f"{common} --config sea.conf --rotation {1.458423e-4**2 / 2 / SPEED} "
            f"--drag {0.0025 * SPEED * 6 / (25 * 75)} --output signal.nc"
        )
        found, expected = (self.load(name).u.sel(x=6000) for name in ("cast.nc", "signal.nc"))
        # The two files have other times, so the records are compared by their transforms, under a window.
        spectrum = [
            np.trapz(u * np.exp(1j * k * u.time - ((u.time - 2000 - 6000 / SPEED) / 800) ** 2), u.time)
            for u in (found, expected)
            for k in (0.002, 0.01, 0.02)
        ]
        self.assertLess(relative_error(np.array(spectrum[:3]), np.array(spectrum[3:])), 2e-4)

    def test_the_fields_of_a_low_wave_in_a_current(self):
        t = np.arange(0, 4000, 20)
        self.save("record.txt", t, -0.06 * np.exp(-(((t - 2000) / 350) ** 2)))
        (self.folder / "current.csv").write_text("z (m),u (cm/s)\n-100,10\n0,10\n")
        self.assertIn(f"speed = {SPEED + 0.1:.7g}\n", self.mode("cast.csv --current current.csv").stdout)
        self.solve("--signal --initial record.txt --cast cast.csv --bottom 100 --current current.csv "
                   "--until 500 --output far.nc --fields fields.nc --depths 5,50,100")
        for fields in (self.load("fields.nc"), self.load(DATA / "fields1" / "fields.nc")):
            crest = fields.isel(time=int(fields.displacement[:, 1].argmin("time")))
            linear = 0.06 * SPEED / np.array([25, -75, -75])
            np.testing.assert_allclose(crest.current - 0.1, linear, rtol=0.03)
        for path in ("fields.nc", DATA / "fields1" / "fields.nc"):
            subprocess.run([sys.executable, PLOT, path, "--output", "section.png", "--force"],
                           cwd=self.folder, check=True, capture_output=True)
            self.assertGreater((self.folder / "section.png").stat().st_size, 10000)

    def test_a_bore_runs_on_a_line(self):
        x = np.linspace(-30, 30, 601)
        self.save("bore.txt", x, 1 - np.tanh(x))
        result = self.solve(
            "--initial bore.txt --domain line --equation kdv --dispersion 0 --damping 0.5 "
            "--damping-order 2 --until 5 --snapshots 1 --output bore.nc"
        )
        self.assertIn("taken for a bore", result.stderr)
        run = self.load("bore.nc")
        self.assertLess(relative_error(run.u[1], 1 - np.tanh(run.x - 5)), 3e-6)

    def test_what_does_not_go_with_a_cast_is_refused(self):
        common = "--initial record.txt --until 6000 --output far.nc"
        self.save("short.txt", [0, 5000], [100, 80])
        for arguments, cause in (
            ("--cast cast.csv", "needs --signal"),
            ("--signal --cast cast.csv --speed 1", "does not go with --cast"),
            ("--signal --speed 1 --latitude 9", "need a --cast"),
            ("--signal --cast cast.csv --bottom short.txt", "does not cover"),
            ("--rotation 1 --scheme spline", "--rotation is unbounded"),
        ):
            self.assert_refused(f"{common} {arguments}", cause)

    def test_the_worked_example_prints_what_the_page_shows(self):
        shutil.copytree(ROOT / "examples" / "data" / "shelf-sea", self.folder, dirs_exist_ok=True)
        programs = {
            "ono-mode": [Path(PROGRAM).with_name("ono-mode")],
            "ono-solve": [PROGRAM],
            "ono-plot": [sys.executable, PLOT],
        }
        blocks = re.findall(
            r"^```sh\n(.*?)^```(?:\n\n```text\n(.*?)^```)?",
            (ROOT / "docs" / "shelf.md").read_text(),
            re.M | re.S,
        )
        for command, shown in blocks:
            name, *arguments = command.replace("\\\n", "").split()
            result = subprocess.run(
                [*programs[name], *arguments], cwd=self.folder, check=True, capture_output=True, text=True
            )
            for line in shown.splitlines():
                self.assertIn(line, result.stderr + result.stdout)
        self.assertGreater((self.folder / "far.png").stat().st_size, 20000)
