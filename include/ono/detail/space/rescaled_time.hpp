#pragma once

#include <algorithm>
#include <cmath>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/base/numbers.hpp>

// How a step copes with a dispersion b(t). The simple way freezes b, and leaves the difference to the
// iteration. For an exponential stepper that difference would oscillate, so its time is σ = ∫b instead.
namespace ono::detail {

/// The nearest of some thirty values to an octave, so that factors and weights last for many steps.
inline double quantised(double value) {
  constexpr double levels = 32;
  int exponent = 0;
  const double mantissa = std::frexp(value, &exponent);
  return std::ldexp(std::round(mantissa * 2 * levels) / (2 * levels), exponent);
}

/// The values that b takes during a step.
struct CoefficientRange {
  CoefficientRange() = default;

  template <class B>
  CoefficientRange(const B& b, double time, double dt)
      : middle(b(time + dt / 2)), least(middle), most(middle) {
    for (const double fraction : {0.0, 0.2, 0.8, 1.0}) {
      const double value = b(time + fraction * dt);
      least = std::min(least, value);
      most = std::max(most, value);
    }
  }

  double frozen() const { return least == most ? middle : quantised(middle); }

  /// Whether σ is the better time, given the phase per step of the fastest wave for b = 1.
  bool calls_for_rescaling(double phase) const {
    constexpr double most_change = 3;  // Beyond this factor, 1/b is too far from a polynomial.
    constexpr double least_phase = 2;  // Below it, the iteration copes with what freezing leaves.
    const double low = std::min(abs(least), abs(most));
    const double high = std::max(abs(least), abs(most));
    return least != most && least * most > 0 && high < most_change * low && high * phase > least_phase;
  }

  double middle = 1;
  double least = 1;
  double most = 1;
};

/// ∫b over [start, start + length]. It halves the interval until rounding, since b may have kinks.
template <class B>
double integral_of(const B& b, double start, double length) {
  constexpr int most_halvings = 40;
  int budget = 8 * most_halvings;
  const auto by_rule = [&](double from, double width) {
    const GaussRule<double>& rule = gauss_rule<double, 6>();
    double sum = 0;
    for (Index q = 0; q < rule.size(); ++q) {
      sum += rule.weights[q] * b(from + width * rule.nodes[q]);
    }
    return sum * width;
  };
  const double rough = by_rule(start, length);
  const auto refined = [&](const auto& self, double from, double width, double whole) -> double {
    const double first = by_rule(from, width / 2);
    const double second = by_rule(from + width / 2, width / 2);
    if (abs(first + second - whole) <= 16 * epsilon<double>() * abs(rough) || --budget <= 0) {
      return first + second;
    }
    const double early = self(self, from, width / 2, first);
    return early + self(self, from + width / 2, width / 2, second);
  };
  return refined(refined, start, length, rough);
}

/// How long after `start` the integral of b reaches `target`, by Newton's method from `guess`.
template <class B>
double time_to_reach(const B& b, double start, double target, double guess, double dt) {
  constexpr int most_iterations = 20;
  for (int iteration = 0; iteration < most_iterations; ++iteration) {
    const double change = (target - integral_of(b, start, guess)) / b(start + guess);
    guess = dt * std::clamp((guess + change) / dt, 0.0, 1.0);
    if (abs(change) < 1e-8 * abs(dt)) {
      break;
    }
  }
  return guess;
}

}  // namespace ono::detail
