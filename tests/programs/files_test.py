import re
import shutil
import subprocess
import sys

import matplotlib.image
import numpy as np

from support import PLOT, ROOT, InScratchFolder, hump, relative_error

X = np.arange(-40, 41.0)


class Files(InScratchFolder):
    def initial(self, text, options=""):
        (self.folder / "in.csv").write_text(text)
        result = self.solve(f"--initial in.csv --domain line --until 1e-6 {options} --output run.nc --force")
        run = self.load("run.nc")
        return relative_error(run.u[0], hump(run.x)), result.stderr

    def test_the_options_for_reading(self):
        table = "n,X,left,right\n" + "".join(
            f"{k},{x},0,{-999 if k == 3 else 0.8 + hump(x)}\n" for k, x in enumerate(X))
        self.assertLess(self.initial(table, "--columns x,4 --skip-missing -999 --level")[0], 1e-4)
        self.assertLess(self.initial(table, "--columns 2,RIGHT --skip-missing=-999 --level 0.8 --taper")[0],
                        1e-4)
        line = "--initial in.csv --domain line --until 1 --output -"
        self.assert_refused(line, "--columns")
        self.assert_refused(f"{line} --columns x,right --skip-missing -999", "--level")

        error, said = self.initial(",x,u\n" + "".join(f"{k},{x},{'NA' if k == 3 else hump(x)}\n"
                                                      for k, x in enumerate(X)), "--skip-missing")
        self.assertLess(error, 1e-4)
        self.assert_refused(line, "--skip-missing")
        blocks = "\n\n".join("".join(f"{x} {height * hump(x)}\n" for x in X) for height in (3, 1, 2))
        self.assertLess(self.initial(blocks, "--block 2")[0], 1e-4)
        self.assert_refused(line, "--block")

    def test_numbers_and_config_files_are_read_as_typed(self):
        (self.folder / "run.toml").write_text("\ufeffoutput = run#2.nc # Note\nforce = false\nuntil = 1,5\n")
        self.solve("--config run.toml --initial gaussian --resolution 0256 --snapshots 15 --stop-after 1")
        self.solve("--config run.toml --resume")
        run = self.load("run#2.nc")
        self.assertEqual(run.sizes["x"], 256)
        self.assertEqual(list(run.time), [k / 10 for k in range(16)])

    def test_a_path_goes_up_from_where_a_link_leads(self):
        (self.folder / "far" / "inner").mkdir(parents=True)
        (self.folder / "link").symlink_to("far/inner")
        self.save("far/p.txt", X, hump(X))
        self.save("p.txt", X, 2 * hump(X))
        (self.folder / "run.nc").write_text("precious")
        self.solve("--initial link/../p.txt --domain line --until 1e-6 --output link/../run.nc")
        self.assertAlmostEqual(float(self.load("far/run.nc").u.max()), 1.5, delta=1e-3)
        self.assertEqual((self.folder / "run.nc").read_text(), "precious")

    def test_a_run_is_extended_or_started_from(self):
        for method in ("", "--resolution 512"):
            with self.subTest(method):
                start = f"--initial gaussian {method} --force --x-units m --time-units s --u-units cm"
                self.solve(f"{start} --until 3 --snapshots 6 --output whole.nc")
                self.solve(f"{start} --until 2 --snapshots 4 --output run.nc")
                first = self.load("run.nc")
                self.solve("--initial run.nc --initial-time 1 --until 3 --output later.nc --force")
                self.solve("--resume --until 3 --output run.nc")
                run, whole, later = (self.load(f"{name}.nc") for name in ("run", "whole", "later"))
                self.assertEqual(list(run.time), list(whole.time))
                self.assertTrue(run.isel(time=slice(5)).identical(first))
                self.assertEqual(later.time[0], 1)
                for other in (run, later):
                    common = np.intersect1d(other.x, whole.x)
                    self.assertLess(relative_error(other.u[-1].sel(x=common), whole.u[-1].sel(x=common)),
                                    1e-5)
                self.assertEqual(run.u.attrs["units"], "cm")
                self.assertIn("--initial gaussian", run.attrs["history"])

    def test_each_option_changes_the_picture(self):
        self.solve("--initial soliton --domain whole-line --until 5 --snapshots 3 --output run.nc")
        self.save("points.txt", X, hump(X))
        pictures = set()
        for options in ("--animation run.gif", "--times 0 5", "--frame 0.5", "--points points.txt"):
            subprocess.run([sys.executable, PLOT, "run.nc", "--force", *options.split()], cwd=self.folder,
                           check=True)
            self.assertGreater(matplotlib.image.imread(self.folder / "run.png").std(), 0.05)
            pictures.add(self.files()["run.png"])
        self.assertEqual(len(pictures), 4)
        self.assertTrue(self.files()["run.gif"].startswith(b"GIF"))
        again = subprocess.run([sys.executable, PLOT, "run.nc"], cwd=self.folder, capture_output=True,
                               text=True)
        self.assertIn("already exists", again.stderr)


class Manual(InScratchFolder):
    def test_the_commands_for_a_gauge_print_what_the_page_shows(self):
        shutil.copytree(ROOT / "examples" / "data" / "gauge", self.folder, dirs_exist_ok=True)
        page = (ROOT / "docs" / "ono-solve.md").read_text().split("## From one gauge")[1]
        commands, shown = re.findall(r"^```\w+\n(.*?)^```", page, re.M | re.S)
        first, plot, last = (line.split(maxsplit=1)[1] for line in commands.splitlines())
        result = self.solve(first)
        self.assertIn(shown, result.stderr + result.stdout)
        subprocess.run([sys.executable, PLOT, *plot.split()], cwd=self.folder, check=True)
        self.solve(last)
        t, u = np.loadtxt(self.folder / "predicted.csv", delimiter=",", skiprows=1, unpack=True)
        self.assertAlmostEqual(np.trapz(u, t), -12 * 800 * np.sqrt(np.pi), delta=200)
        self.assertLess(t[u.argmin()], 5400 + 9000 / 1.2)
