"""A separate project uses ono. ONO_BUILD names the build folder to install from."""

import json
import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

CONSUMER = Path(__file__).with_name("consumer")
ROOT = Path(__file__).parents[2]


def run(*command):
    result = subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)
    if result.returncode != 0:
        raise RuntimeError(" ".join(result.stdout.split()))
    return result.stdout


class Consumer(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp(prefix="ono test "))
        self.addCleanup(shutil.rmtree, self.folder)
        self.build = self.folder / "build"

    def configure(self, *definitions):
        run("cmake", "-GNinja", "-S", CONSUMER, "-B", self.build, "-DCMAKE_EXPORT_COMPILE_COMMANDS=ON",
            *(f"-D{definition}" for definition in definitions))

    def check_program(self):
        run("cmake", "--build", self.build, "--parallel", "1")
        self.assertEqual(run(self.build / "consumer"), "EigenFft Fftw\n")
        commands = json.loads((self.build / "compile_commands.json").read_text())
        self.assertEqual(len(commands), 4)
        for entry in commands:
            self.assertNotRegex(entry["command"], r" -(W|O|march|fopenmp|DNDEBUG)")
        separate = [Path(entry["file"]).name for entry in commands if "ONO_SEPARATE" in entry["command"]]
        self.assertCountEqual(separate, ["compiled.cpp", "ono_compiled.cpp"])
        self.assertEqual(list(self.build.rglob("*ono_compiled.a")), [])
        self.assertIn("Total Tests: 0", run("ctest", "--test-dir", self.build, "-N"))


class Installed(Consumer):
    def test_is_found_with_its_components_and_version(self):
        run("cmake", "--install", os.environ["ONO_BUILD"], "--prefix", self.folder / "first")
        prefix = (self.folder / "first").rename(self.folder / "moved")
        self.assertIn("Examples:", run(prefix / "bin" / "ono-solve", "--help"))
        self.assertIn("--animation", run(prefix / "bin" / "ono-plot", "--help"))

        self.configure(f"CMAKE_PREFIX_PATH={prefix}", "ONO_WANTED=0.1",
                       "ONO_COMPONENTS=compiled;fftw;netcdf;threads")
        self.check_program()
        run("cmake", "--build", self.build, "--parallel", "1", "--target", "compiled")
        self.assertEqual(run(self.build / "compiled"), "4.00\n")
        with self.assertRaisesRegex(RuntimeError, "ono has no component hdf"):
            self.configure("ONO_COMPONENTS=hdf")
        with self.assertRaisesRegex(RuntimeError, "component threads needs OpenMP"):
            self.configure("ONO_COMPONENTS=threads", "CMAKE_DISABLE_FIND_PACKAGE_OpenMP=ON")
        old = Path("/usr/include/fftw3.h").read_text().replace("planner_nthreads", "absent")
        (self.folder / "fftw3.h").write_text(old)
        with self.assertRaisesRegex(RuntimeError, "component fftw needs FFTW 3.3.9"):
            self.configure("ONO_COMPONENTS=fftw", f"ONO_fftw_INCLUDE_DIR={self.folder}")
        with self.assertRaisesRegex(RuntimeError, 'requested version "99"'):
            self.configure("ONO_COMPONENTS=fftw", "ONO_WANTED=99")


class Packed(Consumer):
    def test_the_archive_and_the_deb_carry_a_record_over_a_shelf(self):
        run("cpack", "--config", Path(os.environ["ONO_BUILD"]) / "CPackConfig.cmake", "-B", self.folder)
        run("tar", "-xf", *self.folder.glob("ono-*.tar.gz"), "-C", self.folder, "--strip-components=1")
        prefixes = [self.folder]
        if shutil.which("dpkg-shlibdeps"):
            (deb,) = self.folder.glob("ono_*.deb")
            self.assertIn("libnetcdf", run("dpkg-deb", "--field", deb, "Depends"))
            run("dpkg-deb", "--extract", deb, self.folder / "root")
            prefixes.append(self.folder / "root" / "usr")
        files = ROOT / "examples" / "data" / "shelf-sea"
        for prefix in prefixes:
            report = run(prefix / "bin" / "ono-solve", "--signal", "--initial", files / "mooring.csv",
                         "--cast", files / "cast.cnv", "--bottom", files / "transect.csv",
                         "--until", "9000", "--output", prefix / "far.nc")
            self.assertIn("reached x = 9000", report)
            self.assertIn("wrote", run(prefix / "bin" / "ono-plot", prefix / "far.nc"))
            self.assertTrue((prefix / "share" / "cmake" / "ono" / "onoConfig.cmake").exists())

    def test_the_headers_install_without_a_build(self):
        run("cmake", "-S", ROOT, "-B", self.folder / "ono")
        run("cmake", "--install", self.folder / "ono", "--component", "headers",
            "--prefix", self.folder / "prefix")
        self.configure(f"CMAKE_PREFIX_PATH={self.folder / 'prefix'}", "ONO_COMPONENTS=fftw")
        self.assertTrue((self.folder / "prefix" / "include" / "ono" / "sea.hpp").exists())


class Fetched(Consumer):
    def test_builds_no_tests_and_sets_no_flags(self):
        repository = self.folder / "ono"
        shutil.copytree(ROOT, repository, ignore=shutil.ignore_patterns("build", ".*"))
        git = ("git", "-C", repository, "-c", "user.name=ono", "-c", "user.email=ono@example.invalid")
        run(*git, "init", "--initial-branch=main")
        run(*git, "add", ".")
        run(*git, "commit", "--no-gpg-sign", "--message=Snapshot")
        self.configure(f"ONO_URL=file://{repository}")
        self.check_program()


if __name__ == "__main__":
    unittest.main()
