#pragma once

#include <concepts>

namespace ono {

template <int Inner, int Outer>
struct GLQuad;

/// The Gauss–Legendre rules of a finite element scheme. The only model is `GLQuad`.
///
/// - `Q::inner`: the points on each element for the principal value integral in H.
/// - `Q::outer`: the points on each element for inner products.
template <class Q>
concept QuadraturePolicy = std::same_as<Q, GLQuad<Q::inner, Q::outer>>;

}  // namespace ono
