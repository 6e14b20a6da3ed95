#pragma once

// `solve` and `Evolution` take most of a minute to compile. To pay that once, link the CMake target
// ono::compiled. Without CMake, define ONO_SEPARATE_COMPILATION for your whole program, and include this
// header in exactly one of its source files.
#include <ono/detail/solve/solve_problem.hpp>
#include <ono/detail/solve/start_run.hpp>
