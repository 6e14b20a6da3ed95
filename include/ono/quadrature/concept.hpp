#pragma once

#include <concepts>

namespace ono {

/// The Gauss–Legendre rules of a finite element scheme. Model: `GLQuad`.
///
/// - `Q::inner`: the points on each element for the principal value integral in H.
/// - `Q::outer`: the points on each element for inner products.
template <class Q>
concept QuadraturePolicy = requires {
  { Q::inner } -> std::convertible_to<int>;
  { Q::outer } -> std::convertible_to<int>;
};

}  // namespace ono
