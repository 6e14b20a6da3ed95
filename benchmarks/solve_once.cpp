// solve_once PROBLEM TOLERANCE prints the least time of a call of `solve`, for the Python benchmark to
// compare.

#include <algorithm>
#include <chrono>
#include <cstdio>
#include <string>

#include <ono/solve.hpp>

#include "benchmarks/suite.hpp"

int main(int count, char** arguments) {
  if (count != 3) {
    return 1;
  }
  const suite::Problem& problem = suite::problems().at(std::stoul(arguments[1]));
  const ono::Circle circle{-problem.period / 2, problem.period / 2};
  const ono::SolveOptions options{.until = problem.until, .tolerance = std::stod(arguments[2])};
  std::chrono::duration<double> best(1e9);
  for (int round = 0; round < 12; ++round) {
    const auto start = std::chrono::steady_clock::now();
    problem.order == 1
        ? ono::solve(circle, problem.initial, options, ono::BenjaminOno{.dispersion = problem.dispersion})
        : ono::solve(circle, problem.initial, options, ono::KdV{.dispersion = problem.dispersion});
    best = std::min<std::chrono::duration<double>>(best, std::chrono::steady_clock::now() - start);
  }
  std::printf("%g\n", best.count());
}
