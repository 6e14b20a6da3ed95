import io
import os
import pty
import re
import subprocess

import numpy as np

from support import DATA, PROGRAM, InScratchFolder, hump, relative_error


class Results(InScratchFolder):
    def save_profile(self, noise=0.0):
        x = np.linspace(50, -50, 301)
        u = hump(x) + noise * np.sin(1e3 * (x * x - 2500))
        np.savetxt(self.folder / "profile.csv", np.c_[x, u], ["%.6g", "%.17g"], ",", header="x,u")

    def final(self, arguments):
        result = self.solve(f"{arguments} --output -")
        self.assertNotIn("warning", result.stderr)
        return np.loadtxt(io.StringIO(result.stdout), delimiter=",", skiprows=1, unpack=True)

    def test_the_defaults_take_a_profile_to_the_reference_solution(self):
        self.save_profile()
        result = self.solve("--initial profile.csv --domain periodic --until 50 --output run.nc")
        self.assertEqual(result.stderr, "")
        self.assertRegex(result.stdout, r"(?s)relative drift.*mass.*momentum.*energy")

        run = self.load("run.nc")
        x, u = np.loadtxt(DATA / "fission.csv", delimiter=",", skiprows=2, unpack=True)
        self.assertLess(relative_error(run.u.sel(time=50, x=x).values, u), 1e-6)
        self.assertEqual(run.u.dims, ("time", "x"))
        np.testing.assert_allclose(run.time, np.linspace(0, 50, 101))
        np.testing.assert_allclose(run.mass, 9 * np.sqrt(np.pi), rtol=1e-5)
        np.testing.assert_allclose(run.momentum, (run.u**2).mean("x") * 50, rtol=1e-12)
        self.assertEqual(run.attrs["ono_format"], "1")
        self.assertRegex(run.attrs["domain"], r"Periodic{-50, 50, \d+}")
        self.assertLess(float(run.attrs["estimated_error"]), 1e-6)
        self.assertEqual(run.attrs["option_until"], "50")

    def test_noise_is_not_resolved_but_reported(self):
        self.save_profile(noise=0.01)
        named = "--initial profile.csv --scheme spectral --until 1 --output run.nc"
        self.assertIn("under-resolved", self.solve(named).stderr)
        self.assertLessEqual(self.load("run.nc").sizes["x"], 1024)

    def test_each_scheme_and_domain_carries_a_soliton(self):
        for method, tolerance in [("--domain whole-line", 1e-6), ("--domain line", 1e-6), ("", 2e-3),
                                  ("--domain whole-line --scheme spectral --tolerance 1e-7", 1e-6),
                                  ("--domain line --scheme spline", 2e-3), ("--scheme spectral", 2e-3),
                                  ("--domain line --scheme paper", 3e-3), ("--scheme spline", 2e-3)]:
            with self.subTest(method):
                x, u = self.final("--initial soliton --amplitude -1 --position 1 --speed 2 --nonlinearity 2 "
                                  f"--dispersion -1 --until 2 --snapshots 2 {method}")
                self.assertLess(relative_error(u, -1 / (1 + (x - 4)**2 / 4)), tolerance)

    def test_the_relatives_disperse_and_carry_their_solitons(self):
        for equation in ("kdv", "fkdv --order 2"):
            x, u = self.final(f"--initial gaussian --amplitude 1e-9 --equation {equation} --until 3")
            k = 2 * np.pi * np.fft.rfftfreq(len(x), x[1] - x[0])
            linear = np.fft.irfft(np.fft.rfft(hump(x) * 1e-9 / 1.5) * np.exp(3j * k**3))
            self.assertLess(relative_error(u, linear), 1e-6)
        x, u = self.final("--initial soliton --amplitude 3 --equation kdv --until 3")
        self.assertLess(relative_error(u, 3 / np.cosh((x - 3) / 2)**2), 1e-5)
        height = 2 * np.tan(0.5)
        x, u = self.final(f"--initial soliton --amplitude {height} --equation ilw --depth 1 --until 3")
        exact = 2 * np.sin(1) / (np.cosh(x - 3 * (1 - 1 / np.tan(1))) + np.cos(1))
        self.assertLess(relative_error(u, exact), 1e-5)

    def test_a_config_file_gives_the_same_as_the_command_line(self):
        (self.folder / "run.toml").write_text('initial = "box"\nresolution = 64\nuntil = 9\n')
        self.solve("--config run.toml --until 1 --output a.csv")
        self.solve("--initial box --resolution 64 --until 1 --output b.csv")
        self.assertEqual(self.files()["a.csv"], self.files()["b.csv"])

    def test_a_final_profile_serves_as_an_initial_one(self):
        for domain, tolerance in [("periodic", 1e-5), ("whole-line", 1e-4), ("line", 1e-2)]:
            with self.subTest(domain):
                self.solve(f"--initial gaussian --domain {domain} --until 2 --output {domain}.csv")
                result = self.solve(f"--initial {domain}.csv --domain {domain} --until -2 --output back.nc")
                self.assertNotIn("--left", result.stderr)
                u = self.load("back.nc").u[-1]
                self.assertLess(relative_error(u.values, hump(u.x.values)), tolerance)
                (self.folder / "back.nc").unlink()

    def test_a_profile_that_has_decayed_is_padded_to_a_wider_domain(self):
        self.save_profile()
        for domain in ("periodic", "line"):
            x, u = self.final(f"--initial profile.csv --domain {domain} --left -60 --right 90 --until 1e-9")
            self.assertGreater(x[-1] + (x[1] - x[0]), 89.99)
            self.assertLess(relative_error(u, hump(x)), 1e-6)


class Messages(InScratchFolder):
    def test_it_warns_of_a_coarse_mesh_and_of_the_ends(self):
        coarse = "--initial soliton --amplitude 16 --left -15 --right 15 --resolution 64 --until 0.01"
        self.assertIn("under-resolved", self.solve(f"{coarse} --output -").stderr)
        far = "--initial soliton --domain line --scheme spline --position 45 --left -50 --right 50"
        self.assertIn("reached the ends", self.solve(f"{far} --until 0.01 --output -").stderr)

    def test_it_warns_of_long_steps_and_names_one_that_will_do(self):
        small = "--initial gaussian --amplitude 0.01 --width 1 --until 10 --snapshots 1 --output - "
        for scheme in ("paper", "spectral"):
            warning = self.solve(f"{small} --scheme {scheme} --step 5").stderr
            step = re.search(r"the steps are too long.*--step (\S+),", warning).group(1)
            self.assertNotIn("warning", self.solve(f"{small} --scheme {scheme} --step {step}").stderr)

    def test_a_terminal_shows_the_time_left(self):
        self.assert_shows_the_time_left("--initial box --scheme spectral")
        self.assert_shows_the_time_left("--initial gaussian --equation kdv --tolerance 1e-2")

    def assert_shows_the_time_left(self, arguments):
        screen, terminal = pty.openpty()
        command = [PROGRAM, *f"{arguments} --until 1e5 --output -".split()]
        with subprocess.Popen(command, stderr=terminal) as process:
            os.close(terminal)
            try:
                shown = b""
                while b"left" not in shown:
                    shown += os.read(screen, 1000)
            finally:
                process.kill()
                os.close(screen)
        self.assertRegex(shown, rb"t = \S+ of 100000 \(\d+%\), \d+:\d\d:\d\d left")

    def test_mistakes_are_named_and_write_nothing(self):
        (self.folder / "bad.csv").write_text("x,u\n0,1\n1,nan\n2,1\n3,0\n")
        (self.folder / "bad.toml").write_text("untill = 1\n")
        before = self.files()
        box = "--initial box --until 1 --output run.nc"
        for arguments, cause in [
            ("", "--output is required"),
            ("--initial box --output run.nc", "--until is required"),
            ("--initial box --until nan --output run.nc", "nan is not a finite number"),
            ("--initial box --until 1 --output run.txt", "must end in .nc or .csv"),
            ("--initial box --until 1 --output missing/run.csv", "No such file"),
            ("--initial box --until 1 --output missing/run.nc", "No such file"),
            ("--initial bx --until 1 --output run.nc", "is neither a file nor"),
            ("--initial bad.csv --until 1 --output run.nc", "line 3"),
            ("--initial soliton --amplitude -1 --until 1 --output run.nc", "must have the sign"),
            (f"--initial {DATA}/samples/plain.csv --domain line --left 0 --right 20 --until 1 --output -",
             "bring the ends to it (--taper)"),
            ("--resume --output run.nc", "there is no run"),
            (f"{box} --config bad.toml", "unknown option untill"),
            (f"{box} --resolution 100000000", "must be between 4 and"),
            (f"{box} --step 1e-12", "the limit is"),
            (f"{box} --step 0", "--step must be positive"),
            (f"{box} --amplitude 1e200", "rescale u"),
            (f"{box} --equation ilw", "ilw needs --depth"),
            (f"{box} --equation kdv --domain line --step 1", "only with --domain periodic"),
        ]:
            with self.subTest(arguments):
                self.assert_refused(arguments, cause)
                self.assertEqual(self.files(), before)

    def test_no_result_is_overwritten_unless_asked(self):
        for name in ("run.nc", "run.csv"):
            (self.folder / name).write_text("precious")
            self.assert_refused(f"--initial gaussian --until 1 --output {name}", "pass --force")
            self.assertEqual(self.files()[name], b"precious")
            self.solve(f"--initial gaussian --until 1 --output {name} --force")
            self.assertNotEqual(self.files()[name], b"precious")
        self.assert_refused("--initial run.csv --until 1 --output run.csv --force", "is the file of samples")
