#pragma once

#include <limits>

#include <boost/math/special_functions/legendre.hpp>

#include <ono/detail/algebra/numbers.hpp>

namespace ono::detail {

/// The Gauss–Legendre rule on [0, 1], with ascending nodes.
template <class Real>
struct GaussRule {
  explicit GaussRule(int count) : nodes(count), weights(count) {
    // Boost gives the non-negative zeros on [−1, 1].
    Index upper = count / 2;
    for (const Extended<Real>& zero : boost::math::legendre_p_zeros<Extended<Real>>(count)) {
      const Extended<Real> slope = boost::math::legendre_p_prime(count, zero);
      const Index lower = count - 1 - upper;
      nodes[upper] = Real((1 + zero) / 2);
      nodes[lower] = Real((1 - zero) / 2);
      weights[upper] = weights[lower] = Real(1 / ((1 - zero * zero) * slope * slope));
      ++upper;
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
