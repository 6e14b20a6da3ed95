"""An output has one owner, and a run is never lost."""

import math
import os
import random
import resource
import signal
import subprocess
import time
from contextlib import contextmanager

import numpy as np

from support import PROGRAM, InScratchFolder, relative_error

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
            self.assertNotIn("--resume", run.communicate()[1])
            self.assertEqual(self.files(), old)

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
