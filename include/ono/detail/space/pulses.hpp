#pragma once

#include <algorithm>
#include <cmath>
#include <utility>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/piecewise.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/space/system_concept.hpp>

// A step sees a function of time only at its stages. A finer rule shows what it has missed between them.
namespace ono::detail {

/// The part of a step that is probed. A jump at one of its ends is no part of it.
inline constexpr double inside_step = 1 - 1e-9;

/// Weights and times that give the integral over a step by a fine rule, less that by the stepper's own.
struct QuadratureDefect {
  /// The fine rule is Clenshaw and Curtis's, on panels, since it reaches the ends.
  QuadratureDefect(Index stages, double time, double dt, double spacing)
      : own_(rule_of(stages)),
        time_(time),
        dt_(dt),
        panels_(static_cast<Index>(abs(dt) / spacing) / ChebyshevRule::degree + 1) {}

  template <class F>
  double operator()(const F& f) const {
    const ChebyshevRule& fine = ChebyshevRule::get();
    const double width = dt_ / static_cast<double>(panels_);
    double sum = 0;
    for (Index panel = 0; panel < panels_; ++panel) {
      for (Index j = 0; j < ChebyshevRule::points; ++j) {
        const double node = 0.5 + inside_step * (fine.nodes[j] - 0.5);
        sum += width * fine.integrals[ChebyshevRule::degree][j] *
               f(time_ + width * (static_cast<double>(panel) + node));
      }
    }
    for (Index q = 0; q < own_.size(); ++q) {
      sum -= dt_ * own_.weights[q] * f(time_ + dt_ * own_.nodes[q]);
    }
    return sum;
  }

 private:
  static const GaussRule<double>& rule_of(Index stages) {
    static const auto rules = []<int... s>(std::integer_sequence<int, s...>) {
      return Array<const GaussRule<double>*, sizeof...(s)>{{&gauss_rule<double, s + 1>()...}};
    }
    (std::make_integer_sequence<int, most_stages>{});
    return *rules[stages - 1];
  }

  static constexpr int most_stages = 8;

  const GaussRule<double>& own_;
  double time_;
  double dt_;

  Index panels_;
};

/// Weights and times that give the Chebyshev coefficient of a stencil's degree. That is negligible if the
/// step follows a function, and else about as large as the function's oscillation. The times have no common
/// period, so no oscillation hides between them.
class HighCoefficient {
 public:
  explicit HighCoefficient(const TimeStencil& stencil) : stencil_(stencil) {}

  /// Calls `add(time, weight)` for each term.
  template <class Add>
  void for_each_term(const Add& add) const {
    const int degree = stencil_.degree;
    for (int j = 0; j <= degree; ++j) {
      const double node = (1 - inside_step * cos(pi<double>() * j / degree)) / 2;
      add(stencil_.start + node * stencil_.length,
          (j % 2 == 0 ? 1.0 : -1.0) / degree * (j == 0 || j == degree ? 1 : 2));
    }
  }

  template <class F>
  double operator()(const F& f) const {
    double sum = 0;
    double size = 0;
    for_each_term([&](double time, double weight) {
      const double value = f(time);
      sum += weight * value;
      size = std::max(size, abs(value));
    });
    return is_noise(abs(sum), size) ? 0 : abs(sum);
  }

  /// Whether rounding could leave this much of a function of this size: its own, which may be that of single
  /// precision, or that of the times.
  bool is_noise(double coefficient, double size) const {
    constexpr double of_values = 1e-6;
    constexpr double of_times = 32;  // A function that is followed changes by less than this over a stencil.
    return coefficient <=
           size * (of_values + of_times * epsilon<double>() * abs(stencil_.start / stencil_.length));
  }

 private:
  TimeStencil stencil_;
};

/// The L² norm of f(j) from a few hundred points j of a grid. `phase` picks which.
template <class Grid, class F>
double sampled_norm(const Grid& grid, Index phase, const F& f) {
  constexpr Index most = 256;
  const Index last = grid.size() - 1;
  const Index stride = last / most + 1;
  double squares = 0;
  for (Index j = phase % stride; j <= last; j += stride) {
    const Index left = std::min(j, last - 1);
    squares += squared_modulus(f(j)) * static_cast<double>(grid[left + 1] - grid[left]);
  }
  return sqrt(squares * static_cast<double>(stride));
}

}  // namespace ono::detail
