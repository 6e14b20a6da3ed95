#pragma once

#include <cmath>
#include <functional>

#include <ono/detail/survey/survey.hpp>

// What a circle needs beside `LineKernel` to stand in for a line, under rotation and for a bore.
namespace ono::detail {

/// The places of a grid on the circle of a pass, as fractions of it from the centre of the core, and the
/// taper there.
class TaperedGrid {
 public:
  TaperedGrid(const Survey& survey, double period) : survey_(survey), period_(period) {}

  void move_to(double time, Index size) {
    const double moved = survey_.core_shift(time) / period_;
    if (offsets.size() != size || moved != shift) {
      shift = moved;
      offsets = tabulate<double>(size, [&](Index j) {
        const double offset = static_cast<double>(j) / static_cast<double>(size) - 0.5 - moved;
        return offset - std::nearbyint(offset);
      });
      taper = tabulate<double>(size, [&](Index j) { return survey_.taper(offsets[j]); });
    }
  }

  double shift = 0;  // The place of the seam.
  Vector<double> offsets;
  Vector<double> taper;

 private:
  const Survey& survey_;
  double period_;
};

/// γ ∫u, taken from the seam on the quiet side. It is multiplied by the taper, which stretches the long waves
/// that leave the core until they vanish, and reflects none.
class LineRotation {
 public:
  LineRotation(const Survey& survey, double period, Index size)
      : problem_(survey.problem), period_(period), size_(size), grid_(survey, period) {}

  void operator()(double time, SplitSpan<const double> u, SplitSpan<double> sum) {
    const double rate = UserCalls{time}.rate("rotation", problem_.terms.rotation, time);
    const double quiet = rate * problem_.direction() > 0 ? 0.5 : -0.5;
    const double kappa = 2 * pi<double>() / period_;
    grid_.move_to(time, size_);
    const Series of_waves{
        0, 1, tabulate<std::complex<double>>((size_ + 1) / 2, [&](Index k) {
          return k == 0 ? 0.0 : std::complex(u.im[k], -u.re[k]) / (kappa * static_cast<double>(k));
        })};
    Vector<double> integral = values_of_modes(of_waves.modes, size_);
    const double at_seam = grid_.shift == 0 ? integral[0] : of_waves(grid_.shift);
    for (Index j = 0; j < size_; ++j) {
      integral[j] =
          rate * grid_.taper[j] * (integral[j] - at_seam + u.re[0] * period_ * (grid_.offsets[j] - quiet));
    }
    const Modes term = modes_of_values(integral);
    for (Index k = 0; k < term.size(); ++k) {
      sum.set(k, sum[k] + term[k]);
    }
  }

 private:
  const Problem& problem_;
  double period_;
  Index size_;
  TaperedGrid grid_;
};

/// If the symbol has a kink, the ramp that closes a bore makes the level of the whole core drift, at a rate
/// of order 1/P². This source undoes that. It is what a smooth front of unit height lacks at its centre,
/// against the line. `lag(k)` is the circle's own dispersion at its mode k.
template <class Lag>
double source_against_ramp(const Survey& survey, double period, const Lag& lag) {
  constexpr double front = 14;    // Its steepness. It then fits into the core.
  constexpr double vanished = 6;  // There exp(−s²) is rounding.
  constexpr int cells = 32;
  const auto slope_of_step = [](double mode, double steepness) {
    return exp(-squared_modulus(pi<double>() * mode / steepness));
  };
  double lacking = 0;
  // The integral over the modes, in their square root for the kink's sake.
  const GaussRule<double>& rule = gauss_rule<double, 8>();
  const double cell = sqrt(vanished * front / pi<double>()) / cells;
  for (Index j = 0; j < cells * rule.size(); ++j) {
    const Index q = j % rule.size();
    const double root =
        cell * (static_cast<double>(j - q) / static_cast<double>(rule.size()) + rule.nodes[q]);
    lacking += cell * rule.weights[q] * 2 * root * slope_of_step(root * root, front) *
               survey.problem.equation.dispersion(2 * pi<double>() * root * root / period);
  }
  const double steepness = survey.taper.ramp_steepness();
  for (Index k = 1; pi<double>() * static_cast<double>(k) < vanished * steepness; ++k) {
    const auto mode = static_cast<double>(k);
    lacking -= lag(k) * (slope_of_step(mode, front) - (k % 2 == 0 ? 1 : -1) * slope_of_step(mode, steepness));
  }
  return 2 * lacking / period;
}

}  // namespace ono::detail
