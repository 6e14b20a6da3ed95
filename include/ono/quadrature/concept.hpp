#pragma once

#include <concepts>
#include <iterator>
#include <vector>

namespace ono {

template <int Inner, int Outer>
struct GLQuad;

struct Pseudospectral;

/// A quadrature rule on [−1, 1]. Its nodes may come in any order.
template <class Real = double>
struct QuadratureRule {
  std::vector<Real> nodes;    ///< Where the integrand is sampled.
  std::vector<Real> weights;  ///< One for each node.
};

/// Quadrature rules of your own, for a finite element of degree p and a flux of degree d.
///
/// - `Q::inner`, `Q::inner_rule()`: the number of points for the principal value integral in H, and a static
///   function that gives their `QuadratureRule`. It must be exact to the degree 2p − 1.
/// - `Q::outer`, `Q::outer_rule()`: the same for inner products. It must be exact to the degree (d + 1) p.
///
/// Both must be symmetric, have positive weights, and be as precise as the scheme. Its constructor checks
/// that.
template <class Q>
concept QuadratureRules = requires {
  { Q::inner } -> std::convertible_to<int>;
  { Q::outer } -> std::convertible_to<int>;
  std::size(Q::inner_rule().nodes) + std::size(Q::inner_rule().weights);
  std::size(Q::outer_rule().nodes) + std::size(Q::outer_rule().weights);
};

/// How the integrals are taken. Models: `GLQuad` and any `QuadratureRules`, for a finite element, and
/// `Pseudospectral`, for a spectral one.
template <class Q>
concept QuadraturePolicy =
    std::same_as<Q, Pseudospectral> || std::same_as<Q, GLQuad<Q::inner, Q::outer>> || QuadratureRules<Q>;

}  // namespace ono
