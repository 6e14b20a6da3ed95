// The paper's theorem is about data that are only in L², but its experiment is smooth. Here is a box.

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <functional>
#include <numbers>
#include <vector>

#include <ono/exact/explicit_formula.hpp>
#include <ono/ono.hpp>

double box(double x) {
  return std::abs(x) < 1 ? 2 : 0;
}

const std::vector<double> jumps{-1, 1};

/// On a circle the explicit formula gives the solution, and the L² error falls.
bool converges() {
  constexpr double pi = std::numbers::pi;
  const double until = 0.25;
  const auto exact = ono::ExplicitFormula(ono::Periodic{-pi, pi, 768}, box, jumps).at(until);
  const std::vector<int> counts{16, 32, 64, 128, 256};
  std::vector<double> errors;
  std::puts("    N   L2 error");
  for (const int count : counts) {
    ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Unweighted> scheme(ono::Periodic{-pi, pi, count});
    auto state = scheme.project(box, jumps);
    scheme.advance(state, {.until = until, .max_step = 0.25 * std::pow(scheme.spacing(), 2)});
    errors.push_back(ono::trapezoid_error_norms(scheme, state, exact, -pi, pi, 8192).relative_l2);
    std::printf("%5d %10.4f\n", count, errors.back());
  }
  std::printf("order %.2f\n\n", ono::fitted_order(counts, errors));
  return std::is_sorted(errors.begin(), errors.end(), std::greater<>());
}

/// On the line the short waves run off to the left, so locally the solution gains half a derivative.
bool smooths() {
  const double radius = 2;
  const double half_length = 24;
  std::vector<double> sums;
  std::vector<double> norms;
  std::puts("    N   |D^1/2 u0|^2   smoothing sum");
  for (const int elements : {128, 256, 512, 1024}) {
    ono::CrankNicolsonGalerkin<ono::Hermite3, ono::CutoffWeight> scheme(
        ono::TruncatedLine{-half_length, half_length, elements}, ono::CutoffWeight{.radius = radius});
    auto state = scheme.project(box, jumps);
    norms.push_back(std::pow(scheme.half_derivative_norm(state, -half_length, half_length), 2));
    ono::LocalSmoothing smoothing(scheme, state, radius);
    scheme.advance(state, {.until = 0.25, .max_step = 0.25 * std::pow(scheme.spacing(), 2)}, smoothing);
    sums.push_back(smoothing.sum());
    std::printf("%5d %14.3f %15.3f\n", elements, norms.back(), sums.back());
  }
  // Each doubling of N adds as much to the norm as the one before, but ever less to the sum.
  const auto late_over_early = [](const std::vector<double>& v) { return (v[3] - v[2]) / (v[1] - v[0]); };
  return late_over_early(norms) > 0.7 && std::abs(late_over_early(sums)) < 0.5;
}

int main() {
  return converges() && smooths() ? EXIT_SUCCESS : EXIT_FAILURE;
}
