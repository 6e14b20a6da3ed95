#pragma once

#include <ono/detail/approx/gauss_rule.hpp>

namespace ono::detail {

/// Rises from 0 at t ≤ 0 to 1 at t ≥ 1. It is smooth, and so is its square root.
template <class Real>
Real smooth_step(const Real& t) {
  if (t <= 0) {
    return 0;
  }
  return t < 1 ? Real(1 / (1 + exp(1 / t - 1 / (1 - t)))) : Real(1);
}

/// The integral of `smooth_step` up to t. Its symmetry about t = 1/2 gives the part beyond that.
template <class Real>
Real smooth_ramp(const Real& t) {
  if (t <= 0) {
    return 0;
  }
  if (2 * t > 1) {
    return t - Real(0.5) + smooth_ramp<Real>(1 - t);
  }
  constexpr int panels = 8;
  const GaussRule<Real>& rule = fine_rule<Real>();
  Real sum = 0;
  for (int panel = 0; panel < panels; ++panel) {
    for (Index q = 0; q < rule.size(); ++q) {
      sum += rule.weights[q] * smooth_step<Real>(t * (Real(panel) + rule.nodes[q]) / panels);
    }
  }
  return sum * t / panels;
}

}  // namespace ono::detail
