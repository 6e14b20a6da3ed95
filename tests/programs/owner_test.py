"""An output has one owner, and a run is never lost."""

import math
import os
import random
import resource
import shutil
import signal
import subprocess
import time
from contextlib import contextmanager
from pathlib import Path
from unittest import mock

import numpy as np

from support import DATA, PROGRAM, InScratchFolder, relative_error

LONG = "--initial gaussian --equation kdv --until 900 --tolerance 1e-5 --snapshots 30"
# Some million steps, so that even a far quicker machine is still at work when a test interferes.
ENDLESS = "--initial gaussian --equation kdv --until 9000 --snapshots 1"


class Owner(InScratchFolder):
    def start(self, arguments):
        process = subprocess.Popen([PROGRAM, *arguments.split()], cwd=self.folder, text=True,
                                   stdout=subprocess.PIPE, stderr=subprocess.PIPE)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        return process

    def wait_for(self, name, process):
        while not (self.folder / name).exists():
            self.assertIsNone(process.poll())
            time.sleep(0.002)

    @contextmanager
    def under_way(self, output):
        """A run that waits for its data from a pipe until the block ends, however quick the machine is."""
        os.mkfifo(self.folder / "pipe")
        run = self.start(f"--initial pipe --until 1 --output {output}")
        with open(self.folder / "pipe", "w") as pipe:
            (self.folder / "pipe").unlink()
            yield run
            pipe.writelines(f"{x / 4},{math.exp(-x * x / 64)}\n" for x in range(-80, 80))

    def test_a_second_run_is_refused_at_once(self):
        for output in ("run.nc", "run.csv"):
            with self.under_way(output) as first:
                for options in ("--force", "--force --scheme spectral"):
                    self.assert_refused(f"--initial box --until 1 {options} --output {output}", "in use")
            self.assertEqual(first.wait(), 0)

    def test_a_file_that_appears_meanwhile_is_left(self):
        with self.under_way("run.csv") as run:
            (self.folder / "run.csv").write_text("mine")
        self.assertIn("has appeared", run.communicate()[1])
        self.assertEqual(self.files(), {"run.csv": b"mine"})

    def test_an_old_run_survives_until_the_new_one_has_something_to_show(self):
        self.solve("--initial soliton --scheme spectral --until 1 --output run.nc")
        old = self.files()
        for method in ("", "--step 0.001"):
            run = self.start(f"{ENDLESS} {method} --force --output run.nc")
            self.wait_for("run.nc.ono-lock", run)
            time.sleep(0.3)
            run.send_signal(signal.SIGINT)
            self.assertIn("--resume", run.communicate()[1])
            (self.folder / "run.nc.options").unlink()
            self.assertEqual(self.files(), old)
        self.assert_refused("--initial missing.csv --until 1 --force --output run.nc", "neither a file")
        self.assertEqual(self.files(), old)

    def test_a_run_that_is_killed_before_it_writes_is_resumed_from_anywhere(self):
        t = np.arange(0, 4000, 20)
        (self.folder / "cast.csv").write_text("depth,sigma0\n0,24\n25,24\n25,26\n100,26\n")
        (self.folder / "elsewhere").mkdir()
        self.solve("--initial soliton --until 1 --output run.nc")
        for options in ("--until 9 --x-units m", "--until 9 --scheme spectral --resolution 128",
                        "--until 900 --signal --cast cast.csv --bottom 90 --bottom-drag 0.0025"):
            os.mkfifo(self.folder / "data")
            run = self.start(f"--initial data {options} --force --output run.nc")
            with open(self.folder / "data", "w"):
                run.kill()
                run.wait()
            (self.folder / "data").unlink()
            self.save("data", t, -3 * np.exp(-(((t - 2000) / 350) ** 2)))
            self.assert_refused("--resume --until 5 --output run.nc", "different set-up")
            subprocess.run([PROGRAM, "--resume", "--quiet", "--output", "../run.nc"], check=True,
                           cwd=self.folder / "elsewhere")
            self.solve(f"--initial data {options} --force --output whole.nc")
            resumed, whole = (self.load(name).assign_attrs(history="") for name in ("run.nc", "whole.nc"))
            self.assertTrue(resumed.identical(whole))
            self.assertFalse((self.folder / "run.nc.options").exists())
            (self.folder / "data").unlink()
        self.assertIn("is complete", self.solve("--resume --output run.nc").stdout)

    def test_the_first_format_of_waiting_options_still_opens(self):
        shutil.copy(DATA / "options1" / "run.nc.options", self.folder)
        self.solve("--resume --output run.nc")
        run = self.load("run.nc")
        self.assertEqual((float(run.time[-1]), run.x.units), (2, 'a "quoted" unit'))
        self.assertAlmostEqual(float(run.u[0].max()), 0.5, 5)

    def test_the_lock_holds_where_flock_is_emulated(self):
        source, library = Path(__file__).with_name("emulated_flock.cpp"), self.folder / "flock.so"
        subprocess.run([os.environ["CXX"], "-shared", "-fPIC", source, "-o", library], check=True)
        with mock.patch.dict(os.environ, LD_PRELOAD=str(library)):
            with self.under_way("run.nc") as first:
                self.assert_refused("--initial soliton --until 1 --force --output run.nc", "in use")
            self.assertEqual(first.wait(), 0)
            with mock.patch.dict(os.environ, NO_LOCKS="1"):
                result = self.solve("--initial soliton --until 1 --force --output run.nc")
        self.assertIn("cannot be locked", result.stderr)

    def test_kills_at_random_moments_lose_nothing(self):
        begun = time.monotonic()
        self.solve(f"{LONG} --output whole.nc")
        duration = time.monotonic() - begun
        moments = random.Random(21)
        for _ in range(5):
            run = self.start(f"{LONG} --resume --output run.nc")
            time.sleep(moments.uniform(0, 0.5) * duration)
            run.kill()
            self.assertNotIn("without it", run.communicate()[1])
        self.solve(f"{LONG} --resume --output run.nc")
        whole, resumed = self.load("whole.nc"), self.load("run.nc")
        np.testing.assert_array_equal(resumed.time, whole.time)
        self.assertLess(relative_error(resumed.u.values, whole.u.values), 6e-5)

    def test_a_full_disk_leaves_a_run_to_resume_or_none(self):
        for size in (500, 6000, 40000):
            self.assert_refused(f"--initial gaussian --until 50 --output {size}.nc", "cannot be written",
                                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (size, size)))
            if (self.folder / f"{size}.nc").exists():
                self.solve(f"--resume --output {size}.nc")
                self.assertEqual(self.load(f"{size}.nc").sizes["time"], 101)
        self.assertIn("40000.nc", self.files())

    def test_memory_does_not_grow_with_the_snapshots(self):
        def peak(count):
            run = self.start(f"--initial gaussian --until 5 --tolerance 1e-3 --snapshots {count} "
                             f"--output {count}.nc")
            _, status, usage = os.wait4(run.pid, 0)
            self.assertEqual(status, 0)
            return usage.ru_maxrss
        self.assertLess(peak(16000) - peak(4000), 4000)

    def test_an_extension_renews_the_estimate(self):
        self.solve("--initial gaussian --equation kdv --until 0.01 --snapshots 1 --output run.nc")
        before = float(self.load("run.nc").estimated_error)
        result = self.solve("--resume --until 30 --output run.nc")
        self.assertGreater(float(self.load("run.nc").estimated_error), before)
        self.assertIn(self.load("run.nc").estimated_error, result.stdout)
