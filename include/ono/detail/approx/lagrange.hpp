#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <ono/core/scalar.hpp>

namespace ono::detail {

/// At x, the polynomial that is 1 at node j and 0 at the other nodes.
template <class Real>
Real lagrange(const Real* nodes, Index count, Index j, const Real& x) {
  Real numerator = 1;
  Real denominator = 1;
  for (Index k = 0; k < count; ++k) {
    if (k != j) {
      numerator *= x - nodes[k];
      denominator *= nodes[j] - nodes[k];
    }
  }
  return numerator / denominator;
}

/// Values at ascending places, joined by straight lines. Beyond the ends the value stays.
inline double along_lines(const std::vector<double>& places, const std::vector<double>& values, double x) {
  const auto after = std::upper_bound(places.begin() + 1, places.end() - 1, x);
  const auto value = values.begin() + (after - places.begin());
  return *after > after[-1]
             ? std::lerp(value[-1], *value, std::clamp((x - after[-1]) / (*after - after[-1]), 0.0, 1.0))
             : *value;
}

}  // namespace ono::detail
