#pragma once

#include <algorithm>
#include <string>

#include <ono/quadrature/concept.hpp>

namespace ono {

/// Gauss–Legendre quadrature. The paper uses `GLQuad<7, 8>`.
template <int Inner, int Outer>
struct GLQuad {
  static constexpr int inner = Inner;  ///< Points for the principal value.
  static constexpr int outer = Outer;  ///< Points for inner products.

  /// See `Described`.
  static std::string description() {
    return "GLQuad<" + std::to_string(Inner) + ", " + std::to_string(Outer) + ">";
  }
};

namespace detail {

/// The fewest points that integrate f(u) (φ v)' exactly, for an affine φ.
constexpr int exact_points(int element_degree, int flux_degree) {
  return (std::max(flux_degree, 2) + 1) * element_degree / 2 + 1;
}

/// The paper's margins over the degree, for any element: `GLQuad<7, 8>` for cubics.
template <int element_degree, int flux_degree>
using DefaultQuadrature =
    GLQuad<element_degree + 4, std::max(element_degree + 5, exact_points(element_degree, flux_degree))>;

}  // namespace detail
}  // namespace ono
