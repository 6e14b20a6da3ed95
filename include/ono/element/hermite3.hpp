#pragma once

#include <array>
#include <string>

#include <ono/element/concept.hpp>

namespace ono {

/// The paper's cubic Hermite element. Each node carries u and Δx u_x.
struct Hermite3 {
  static constexpr int degree = 3;             ///< See `FiniteElement`.
  static constexpr int unknowns_per_node = 2;  ///< See `FiniteElement`.
  static constexpr int nodes = 2;              ///< See `FiniteElement`.

  /// See `FiniteElement`.
  template <class Real>
  static std::array<Real, 4> shape(const Real& y) {
    const Real z = 1 - y;
    return {z * z * (1 + 2 * y), z * z * y, y * y * (1 + 2 * z), -y * y * z};
  }

  /// See `Described`.
  static std::string description() { return "Hermite3"; }
};

}  // namespace ono
