#pragma once

// Five problems on a circle, for u_t + (u²/2)_x − (β |D|^order u)_x = 0.

#include <algorithm>
#include <cmath>
#include <complex>
#include <map>
#include <numbers>
#include <stdexcept>
#include <string>
#include <vector>

#include <ono/ono.hpp>

namespace suite {

struct Problem {
  std::string name;
  double (*initial)(double);
  double period;
  int order;  // 1 for Benjamin–Ono, 2 for KdV.
  double dispersion;
  double until;

  ono::Periodic domain(ono::Index n) const { return {-period / 2, period / 2, n}; }
  ono::FractionalKdV equation() const {
    return {.order = static_cast<double>(order), .dispersion = dispersion};
  }
};

inline double sech_squared(double x) {
  return 1 / (std::cosh(x) * std::cosh(x));
}

inline const std::vector<Problem>& problems() {
  using std::numbers::pi;
  static const std::vector<Problem> all{
      {"fission", [](double x) { return 1.5 * std::exp(-x * x / 36); }, 100, 1, 1, 50},
      {"radiation", [](double x) { return -std::exp(-x * x / 2); }, 100, 1, 1, 10},
      {"Zabusky-Kruskal", [](double x) { return std::cos(pi * x); }, 2, 2, 0.022 * 0.022, 3.6 / pi},
      {"Kassam-Trefethen",
       [](double x) {
         return 1875 * sech_squared(12.5 * std::remainder(x + 2, 2 * pi)) +
                768 * sech_squared(8 * std::remainder(x + 1, 2 * pi));
       },
       2 * pi, 2, 1, 0.006},
      {"shock", [](double x) { return std::cos(x); }, 2 * pi, 1, 0.05, 2}};
  return all;
}

/// The c_k of u = c₀ + 2 Re Σ c_k exp(iκ_k (x − a)).
using Modes = Eigen::ArrayXcd;

inline Modes modes_of(const ono::State& state) {
  const ono::Index degree = (state.coefficients.size() - 1) / 2;
  Modes modes(degree + 1);
  modes[0] = state.coefficients[2 * degree];
  for (ono::Index k = 0; k < degree; ++k) {
    modes[k + 1] = std::complex(state.coefficients[k], -state.coefficients[degree + k]) / 2.0;
  }
  return modes;
}

/// The L² norm of the difference, over that of the reference.
inline double error(const Modes& modes, const Modes& reference) {
  Modes difference = Modes::Zero(std::max(modes.size(), reference.size()));
  difference.head(modes.size()) = modes;
  difference.head(reference.size()) -= reference;
  const auto squares = [](const Modes& c) { return 2 * c.abs2().sum() - std::norm(c[0]); };
  return std::sqrt(squares(difference) / squares(reference));
}

/// The solution, by a stepper and at a resolution that no timed run has. A coarser run must agree with it.
inline const Modes& reference(const Problem& problem) {
  static std::map<std::string, Modes> known;
  if (known.contains(problem.name)) {
    return known[problem.name];
  }
  constexpr double agreement = 3e-11;
  const auto solve = [&](ono::Index n, double steps) {
    ono::Galerkin<ono::Fourier, ono::GaussCollocation<8>, ono::FractionalKdV> scheme(problem.domain(n),
                                                                                     problem.equation());
    auto state = scheme.project(problem.initial);
    scheme.advance(state, {.until = problem.until, .max_step = problem.until / steps});
    return modes_of(state);
  };
  const Modes fine = solve(2048, 3000);
  if (!(error(solve(1536, 2000), fine) < agreement)) {
    throw std::runtime_error("the reference for " + problem.name + " has not converged");
  }
  return known[problem.name] = fine;
}

/// The shortest quick lengths whose modes leave out less than `tail` of the solution.
inline std::vector<int> sizes(const Problem& problem, double tail, std::size_t count) {
  std::vector<int> found;
  for (const int n : {96,  112, 128, 144, 160, 192, 224, 240, 256, 288,  320,  384,  400,  448,
                      480, 512, 576, 640, 720, 768, 800, 896, 960, 1024, 1152, 1280, 1440, 1536}) {
    if (found.size() < count && error(reference(problem).head(n / 2), reference(problem)) < tail) {
      found.push_back(n);
    }
  }
  return found;
}

}  // namespace suite
