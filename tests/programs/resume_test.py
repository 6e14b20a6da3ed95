import random
import resource
import shutil
import signal
import subprocess
import time

import numpy as np

from support import DATA, PROGRAM, InScratchFolder

SHORT = "--initial gaussian --until 5 --snapshots 5 --resolution 128"


class Resume(InScratchFolder):
    def assert_same_run(self, name, expected):
        self.assert_same(self.load(name), self.load(expected))

    def assert_same(self, run, expected):
        self.assertTrue(run.assign_attrs(history="").identical(expected.assign_attrs(history="")))

    def assert_part_of(self, name, whole):
        run = self.load(name)
        self.assertGreater(run.sizes["time"], 0)
        self.assert_same(run, whole.isel(time=slice(run.sizes["time"])))

    def start(self, arguments):
        """Returns once the program is at work."""
        process = subprocess.Popen([PROGRAM, *arguments.split()], cwd=self.folder, stdout=subprocess.PIPE,
                                   stderr=subprocess.DEVNULL)
        self.addCleanup(process.communicate)
        self.addCleanup(process.kill)
        process.stdout.readline()
        return process

    def test_a_stop_at_a_snapshot_leaves_the_bits_as_they_were(self):
        for method in ("--step 0.1", "--tolerance 1e-5", "--scheme paper --domain line"):
            with self.subTest(method):
                self.solve(f"{SHORT} {method} --output whole.nc --force")
                self.solve(f"{SHORT} {method} --output run.nc --force --stop-after 2")
                self.assertEqual(self.load("run.nc").sizes["time"], 3)
                self.solve("--resume --output run.nc --stop-after 3")
                self.solve(f"{SHORT} {method} --output run.nc --resume")
                self.assert_same_run("run.nc", "whole.nc")

    def test_a_run_without_a_named_scheme_is_computed_again(self):
        options = "--initial gaussian --until 5 --snapshots 5"
        self.solve(f"{options} --output whole.nc")
        self.solve(f"{options} --output run.nc --stop-after 2")
        self.assertEqual(self.load("run.nc").sizes["time"], 3)
        self.solve("--resume --output run.nc")
        self.assert_same_run("run.nc", "whole.nc")

    def test_a_kill_at_any_moment_keeps_the_finished_snapshots(self):
        options = "--initial gaussian --until 50 --snapshots 400 --resolution 1024 --tolerance 1e-9"
        self.solve(f"{options} --output whole.nc")
        whole = self.load("whole.nc")
        moments = random.Random(1)
        for attempt in range(24):
            process = self.start(f"{options} --output run.nc --resume")
            time.sleep(moments.uniform(0, 0.02))
            process.send_signal(signal.SIGKILL if attempt % 3 else signal.SIGINT)
            process.wait()
            self.assert_part_of("run.nc", whole)
        self.solve("--resume --output run.nc")
        self.assert_same_run("run.nc", "whole.nc")

    def test_ctrl_c_saves_the_state_between_snapshots_and_a_second_run_keeps_off(self):
        process = self.start("--initial box --scheme spectral --until 1e5 --snapshots 1 --output run.nc")
        self.assert_refused("--resume --output run.nc", "in use by another run")
        self.assert_refused(f"{SHORT} --force --output run.nc", "in use by another run")
        time.sleep(0.2)
        process.send_signal(signal.SIGINT)
        self.assertEqual(process.wait(), 130)
        self.assertRegex(self.files()["run.nc.checkpoint"], rb"\ntime (?!0\n)")

    def test_a_full_disk_is_reported_and_the_run_carries_on_later(self):
        options = "--initial gaussian --until 5 --snapshots 50 --resolution 128"
        self.solve(f"{options} --output whole.nc")
        for room in (100, 5000, 30000):  # Too little for the header, a checkpoint and all snapshots.
            self.assert_refused(f"{options} --output run.nc --resume", "cannot be written",
                                preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (room, room)))
        self.assert_part_of("run.nc", self.load("whole.nc"))
        self.solve("--resume --output run.nc")
        self.assert_same_run("run.nc", "whole.nc")

    def test_a_bad_checkpoint_is_refused_and_nothing_changes(self):
        self.solve(f"{SHORT} --output run.nc --stop-after 2")
        self.solve(f"{SHORT} --speed 1 --output other.nc")
        good = self.files()
        self.assert_refused("--resume --output run.nc --until 6", "different set-up, with --until 5")
        self.assertEqual(self.files(), good)
        for spoilt, cause in [(good["run.nc.checkpoint"][:-40], "truncated"),
                              (good["other.nc.checkpoint"], "different set-up")]:
            (self.folder / "run.nc.checkpoint").write_bytes(spoilt)
            self.assert_refused("--resume --output run.nc", cause)
            self.assertEqual(self.files(), {**good, "run.nc.checkpoint": spoilt})

    def test_a_run_stored_in_format_one_carries_on(self):
        for name in ("run.nc", "run.nc.checkpoint"):
            shutil.copy(DATA / "format1" / name, self.folder)
        stored = self.load("run.nc")
        self.solve("--resume --output run.nc")
        self.solve(f"{SHORT} --output whole.nc")
        self.assertTrue(self.load("run.nc").isel(time=slice(3)).identical(stored))
        np.testing.assert_allclose(self.load("run.nc").u, self.load("whole.nc").u, atol=1e-6)
