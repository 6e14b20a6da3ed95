#pragma once

#include <algorithm>
#include <limits>
#include <utility>

#include <ono/detail/base/numbers.hpp>

namespace ono::detail {

/// The Gauss–Legendre rule on [0, 1], with ascending nodes.
template <class Real>
struct GaussRule {
  explicit GaussRule(int count) : nodes(count), weights(count) {
    using W = Extended<Real>;
    // Newton's method on P_n, from Tricomi's estimate. Boost.Math has these too, but is slow to compile.
    for (Index lower = 0; 2 * lower < count; ++lower) {
      W zero = 2 * lower + 1 == count ? W(0) : W(cos(pi<W>() * W(4 * lower + 3) / W(4 * count + 2)));
      W slope = 1;
      for (int digits = 1; digits < 16 * std::numeric_limits<W>::digits10; digits *= 2) {
        W value = 1;
        W before = 0;
        for (int n = 1; n <= count; ++n) {
          before = std::exchange(value, W((W(2 * n - 1) * zero * value - W(n - 1) * before) / W(n)));
        }
        slope = W(count) * (before - zero * value) / ((1 - zero) * (1 + zero));
        zero -= value / slope;
      }
      const Index upper = count - 1 - lower;
      nodes[upper] = Real((1 + zero) / 2);
      nodes[lower] = Real((1 - zero) / 2);
      weights[upper] = weights[lower] = Real(1 / ((1 - zero) * (1 + zero) * slope * slope));
    }
  }

  Index size() const { return nodes.size(); }

  Vector<Real> nodes;
  Vector<Real> weights;
};

template <class Real, int count>
const GaussRule<Real>& gauss_rule() {
  static const GaussRule<Real> rule(count);
  return rule;
}

/// A rule that integrates well-resolved functions to rounding.
template <class Real>
const GaussRule<Real>& fine_rule() {
  return gauss_rule<Real, std::max(16, std::numeric_limits<Real>::digits10 + 1)>();
}

/// A rule for a polynomial times log y or log(1 − y). The substitution y' = 140 t³ (1 − t)³ crowds its nodes
/// towards both ends.
template <class Real>
const GaussRule<Real>& graded_rule() {
  constexpr int count = 64;
  static const GaussRule<Real> graded = [] {
    const GaussRule<Extended<Real>>& plain = gauss_rule<Extended<Real>, count>();
    GaussRule<Real> rule = gauss_rule<Real, count>();
    for (Index q = 0; q < count; ++q) {
      const Extended<Real> t = plain.nodes[q];
      const Extended<Real> product = t * (1 - t);
      rule.nodes[q] = Real(t * t * t * t * (35 - t * (84 - t * (70 - 20 * t))));
      rule.weights[q] = Real(plain.weights[q] * 140 * product * product * product);
    }
    return rule;
  }();
  return graded;
}

}  // namespace ono::detail
