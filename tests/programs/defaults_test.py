"""Runs that name no scheme, resolution or step."""

import re

import numpy as np

from support import DATA, InScratchFolder, relative_error


def steps_of(result):
    return int(re.search(r"in (\d+) steps", result.stdout).group(1))


class Defaults(InScratchFolder):
    def run_of(self, arguments, most_steps):
        result = self.solve(f"{arguments} --output run.nc --force")
        self.assertEqual(result.stderr, "")
        self.assertLess(steps_of(result), most_steps)
        return self.load("run.nc")

    def test_the_two_solitons_on_a_circle(self):
        run = self.run_of("--initial two-solitons --until 180", 3000)
        # The exact pair of the line. On the circle it feels its images.
        p, q, x = 0.3, 0.6, (run.x + 60) % 200 - 60
        y, z, ratio = x + 30 - 180 * p, x + 55 - 180 * q, (p + q)**2 / (p - q)**2
        exact = 4 * p * q * (p * y**2 + q * z**2 + (p + q) * ratio / (p * q)) / (
            (p * q * y * z - ratio)**2 + (p * y + q * z)**2)
        self.assertLess(relative_error(run.u[-1], exact), 0.05)

    def test_a_default_line_holds_the_soliton_to_the_end(self):
        run = self.run_of("--initial soliton --domain line --until 400", 3000)
        self.assertGreater(run.x[-1], 220)
        error = relative_error(run.u[-1], 2 / (1 + (run.x - 200)**2 / 4))
        self.assertLess(error, 3 * float(run.attrs["estimated_error"]))
        self.assertLess(error, 3e-6)

    def test_radiation_leaves_the_window(self):
        run = self.run_of(f"--initial gaussian --amplitude -1 --width {2**0.5} --domain whole-line "
                          "--left -20 --right 20 --until 20", 2500)
        x, u = np.loadtxt(DATA / "radiation.csv", delimiter=",", skiprows=2, unpack=True)
        self.assertLess(relative_error(run.u[-1].sel(x=x[::5]), u[::5]), 3e-6)

    def test_rounded_and_noisy_samples_are_not_chased(self):
        x = np.arange(128) / 64
        self.save("exact.txt", x, np.cos(np.pi * x))
        self.save("rounded.txt", x, np.cos(np.pi * x).round(4))
        self.save("noisy.txt", x, np.cos(np.pi * x) + np.random.default_rng(1).normal(0, 0.007, 128))
        kdv = "--equation kdv --dispersion 0.000484 --until 1.146 --left 0 --right 2"
        exact = self.run_of(f"--initial exact.txt {kdv}", 1500)
        for name, most in [("rounded", 3e-4), ("noisy", 0.06)]:
            run = self.run_of(f"--initial {name}.txt {kdv}", 700)
            self.assertLess(relative_error(run.u[-1], exact.u[-1].interp(x=run.x, method="nearest")), most)

    def test_a_coarsely_sampled_soliton_travels_far(self):
        x = np.arange(64) * 50 / 64 - 25
        self.save("sech.txt", x, 3 / np.cosh(x / 2)**2)
        run = self.run_of("--initial sech.txt --equation kdv --until 200", 20000)
        self.assertLess(relative_error(run.u[-1], 3 / np.cosh(run.x / 2)**2), 3e-3)

    def test_no_dispersion_is_solved_up_to_the_shock(self):
        x = np.arange(64) * 2 * np.pi / 64
        self.save("sine.txt", x, np.sin(x))
        run = self.run_of("--initial sine.txt --dispersion 0 --until 0.5", 50)
        self.assertLess(relative_error(run.u[-1], np.sin(run.x - 0.5 * run.u[-1])), 3e-6)
        self.assert_refused("--initial sine.txt --dispersion 0 --until 2 --output -", "reached t = 0.9")

    def test_three_samples_a_wave_are_exact_but_draw_a_warning(self):
        self.save("few.txt", np.arange(30), np.cos(2 * np.pi * np.arange(30) / 3))
        self.assertIn("too few", self.solve("--initial few.txt --until 0.1 --output run.nc").stderr)
        run = self.load("run.nc")
        self.assertLess(relative_error(run.u[0], np.cos(2 * np.pi * run.x / 3)), 1e-6)

    def test_a_box_on_a_line_gets_the_whole_tolerance(self):
        box = "--initial box --amplitude 2 --width 1 --domain line --left -10 --right 6 --until 0.25"
        for equation, crest in (("bo", 2.6845300), ("kdv", 1.8347636)):
            result = self.solve(f"{box} --equation {equation} --tolerance 1e-5 --output -")
            rows = dict(map(float, line.split(",")) for line in result.stdout.splitlines()[1:])
            self.assertAlmostEqual(rows[0], crest, delta=2e-5)

    def test_a_box_gets_the_accuracy_that_it_can_have_unless_more_is_asked(self):
        self.assertIn("too rough", self.solve("--initial box --until 0.1 --output -").stderr)
        self.assert_refused("--initial box --until 0.1 --tolerance 1e-6 --output -",
                            "give that as --tolerance")

    def test_snapshots_do_not_shorten_the_steps(self):
        few, many = (steps_of(self.solve(f"--initial gaussian --equation kdv --until 5 --snapshots {n} "
                                         f"--output {n}.nc")) for n in (1, 100))
        self.assertLessEqual(many, few + 1)


class Physics(InScratchFolder):
    def test_rayleigh_damping_from_a_start_time_to_a_list_of_times(self):
        for method in ("", "--scheme spectral", "--scheme paper --step 0.01"):
            self.solve(f"--initial gaussian --damping 0.1 --start 3 --times 3.1,4,5.5 {method} "
                       "--output run.nc --force")
            run = self.load("run.nc")
            self.assertEqual(list(run.time), [3, 3.1, 4, 5.5])
            np.testing.assert_allclose(run.momentum / run.momentum[0], np.exp(-0.2 * (run.time - 3)),
                                       rtol=1e-5)

    def test_equal_coefficients_only_change_the_time(self):
        (self.folder / "shelf.csv").write_text("t,nonlinearity,dispersion\n0,1,1\n4,3,3\n")
        self.solve("--initial soliton --domain line --coefficients shelf.csv --until 2 --tolerance 1e-4 "
                   "--output run.nc")
        run = self.load("run.nc")
        self.assertLess(relative_error(run.u[-1], 2 / (1 + (run.x - 1.5)**2 / 4)), 3e-4)
        self.assert_refused("--initial soliton --coefficients shelf.csv --until 5 --output -",
                            "does not cover")

    def test_the_travelling_wave_of_each_equation_keeps_its_shape(self):
        for equation in ("bo", "gbo --power 3", "ilw --depth 2", "benjamin --capillarity -0.2", "kdv",
                         "fkdv --order 1.5"):
            with self.subTest(equation):
                self.solve(f"--initial travelling-wave --wave-speed 0.5 --equation {equation} --left -20 "
                           "--right 20 --until 2.5 --snapshots 1 --output run.nc --force")
                u = self.load("run.nc").u.values
                self.assertGreater(u[0].max() - u[0].min(), 1)
                self.assertLess(relative_error(u[1], np.roll(u[0], len(u[0]) // 32)), 3e-6)

    def test_a_gauge_sees_a_soliton_arrive_early(self):
        speed, alpha, beta, height = 1.2, -0.036, 30, -4
        width, pace = 4 * beta / (alpha * height), alpha * height / 4

        def record(x, t):
            return height / (1 + ((x - speed * t - pace * x / speed) / width)**2)

        t = np.linspace(-30000, 30000, 1201)
        self.save("gauge.txt", t + 100, record(0, t))
        self.solve(f"--initial gauge.txt --signal --speed {speed} --nonlinearity {alpha} --dispersion {beta} "
                   "--start 500 --times 3500,6500 --output run.nc")
        run = self.load("run.nc")
        self.assertEqual(list(run.x), [500, 3500, 6500])
        self.assertLess(relative_error(run.u.sel(x=6500), record(6000, run.time - 100)), 2e-3)
        arrival = float(run.time[run.u.sel(x=6500).argmin("time")]) - 100
        self.assertAlmostEqual(arrival, 6000 / (speed + pace), delta=60)
