"""ono inside other people's programs. ONO_EIGEN names the folder of Eigen."""

import os
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

HERE = Path(__file__).parent
INCLUDE = HERE.parents[1] / "include"
EIGEN = [f"-isystem{folder}" for folder in os.environ["ONO_EIGEN"].split(":")]
ALL_PASSED = "threads: ok\nNaN: ok\ncheckpoint: ok\nnumbers: ok\n"


class Host(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def run_here(self, *command):
        result = subprocess.run(command, cwd=self.folder, capture_output=True, text=True)
        self.assertEqual(result.returncode, 0, result.stdout + result.stderr[:5000])
        return result.stdout

    def compile_guest(self, compiler, *flags, first="", without=("netcdf", "run_file")):
        if not shutil.which(compiler):
            self.skipTest(f"{compiler} is not installed")
        headers = sorted(path.relative_to(INCLUDE) for path in INCLUDE.rglob("*.hpp")
                         if "detail" not in path.parts)
        lines = [f"#include <{header}>\n" for header in headers if header.stem not in without]
        (self.folder / "main.cpp").write_text("".join([first, *lines, f'#include "{HERE / "guest.cpp"}"\n']))
        self.run_here(compiler, "-std=c++20", f"-I{INCLUDE}", *EIGEN, "main.cpp", *flags)


class Flags(Host):
    def test_fast_math_and_the_macros_of_eigen_and_boost(self):
        macros = ["EIGEN_DEFAULT_TO_ROW_MAJOR", "EIGEN_DEFAULT_DENSE_INDEX_TYPE=int", "EIGEN_FFTW_DEFAULT",
                  "EIGEN_INITIALIZE_MATRICES_BY_NAN", "EIGEN_DONT_VECTORIZE", "EIGEN_NO_AUTOMATIC_RESIZING",
                  "EIGEN_MPL2_ONLY", "BOOST_MATH_NO_LONG_DOUBLE_MATH_FUNCTIONS",
                  "BOOST_MATH_DOMAIN_ERROR_POLICY=ignore_error"]
        self.compile_guest(os.environ["CXX"], "-O1", "-ffast-math", "-pthread",
                           *(f"-D{name}" for name in macros),
                           without=("threads",))
        self.assertEqual(self.run_here("./a.out"), ALL_PASSED)


class Widths(Host):
    def test_units_with_and_without_avx_link_together(self):
        if "avx" not in Path("/proc/cpuinfo").read_text().split():
            self.skipTest("this processor has no AVX")
        # Eigen must be told to align alike in both.
        common = [os.environ["CXX"], "-std=c++20", f"-I{INCLUDE}", *EIGEN, "-DEIGEN_MAX_ALIGN_BYTES=32",
                  HERE / "mixed_widths.cpp"]
        self.run_here(*common, "-DUNIT=narrow", "-c", "-onarrow.o")
        self.run_here(*common, "-DUNIT=wide", "-mavx", "narrow.o")
        self.assertEqual(self.run_here("./a.out"), "both right\n")

    def test_they_share_the_mutexes_of_netcdf_and_fftw(self):
        if "avx" not in Path("/proc/cpuinfo").read_text().split():
            self.skipTest("this processor has no AVX")
        common = [os.environ["CXX"], "-std=c++20", f"-I{INCLUDE}", *EIGEN, "-DEIGEN_MAX_ALIGN_BYTES=32",
                  HERE / "shared_mutexes.cpp"]
        self.run_here(*common, "-DUNIT=narrow", "-c", "-onarrow.o")
        self.run_here(*common, "-DUNIT=wide", "-mavx", "narrow.o", "-pthread", "-lnetcdf", "-lfftw3")
        self.assertEqual(self.run_here("./a.out"), "both done\n")
        for name in ("netcdf_mutex", "fftw_planner_mutex"):
            self.assertEqual(self.run_here("nm", "a.out").count(name), 1)


class Libcxx(Host):
    def test_clang_with_its_own_library(self):
        self.compile_guest("clang++", "-stdlib=libc++", "-fopenmp", "-pthread",
                           *(f"-lfftw3{kind}{part}" for part in ("_threads", "") for kind in ("", "f", "l")))
        self.assertEqual(self.run_here("./a.out"), ALL_PASSED)


class Windows(Host):
    def test_mingw_after_windows_h(self):
        # The cross-compiler must see these, but none of the system's other headers.
        for name in ("boost", "fftw3.h"):
            (self.folder / name).symlink_to(Path("/usr/include") / name)
        self.compile_guest("x86_64-w64-mingw32-g++-posix", "-isystem.", "-fopenmp", "-fsyntax-only",
                           first="#include <windows.h>\n#define small char\n")


class Parent(Host):
    def test_its_targets_its_plans_and_its_shared_libraries(self):
        self.run_here("cmake", "-GNinja", "-S", HERE / "parent", "-B", ".")
        self.run_here("cmake", "--build", ".", "--parallel", "1")
        self.assertEqual(self.run_here("./host"), "threads 3, inherited no\nresults right\n")
