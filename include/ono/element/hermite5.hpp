#pragma once

#include <array>
#include <string>

#include <ono/element/concept.hpp>

namespace ono {

/// The quintic Hermite element, twice differentiable. Each node carries u, Δx u_x and Δx² u_xx / 16; the
/// last factor gives all shape functions a similar size, and with it a similar share of rounding.
struct Hermite5 {
  static constexpr int degree = 5;             ///< See `FiniteElement`.
  static constexpr int unknowns_per_node = 3;  ///< See `FiniteElement`.
  static constexpr int nodes = 2;              ///< See `FiniteElement`.

  /// See `FiniteElement`.
  template <class Real>
  static std::array<Real, 6> shape(const Real& y) {
    const Real z = 1 - y;
    const Real left = z * z * z;
    const Real right = y * y * y;
    return {left * (1 + 3 * y + 6 * y * y),  left * y * (1 + 3 * y),   8 * left * y * y,
            right * (1 + 3 * z + 6 * z * z), -right * z * (1 + 3 * z), 8 * right * z * z};
  }

  /// See `Described`.
  static std::string description() { return "Hermite5"; }
};

}  // namespace ono
