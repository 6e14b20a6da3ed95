#pragma once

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

}  // namespace ono::detail
