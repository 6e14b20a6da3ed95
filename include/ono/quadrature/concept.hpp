#pragma once

#include <concepts>

namespace ono {

template <int Inner, int Outer>
struct GLQuad;

struct Pseudospectral;

/// How the nonlinear term is integrated. The only models are `GLQuad`, for a finite element, and
/// `Pseudospectral`, for a spectral one. The first has:
///
/// - `Q::inner`: the points on each element for the principal value integral in H.
/// - `Q::outer`: the points on each element for inner products.
template <class Q>
concept QuadraturePolicy = std::same_as<Q, Pseudospectral> || std::same_as<Q, GLQuad<Q::inner, Q::outer>>;

}  // namespace ono
