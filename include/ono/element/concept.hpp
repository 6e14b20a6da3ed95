#pragma once

#include <array>
#include <concepts>
#include <cstddef>

namespace ono {

/// A continuously differentiable piecewise polynomial on equal elements, given by its shape functions and
/// how they join. Models: `Hermite3`, `Hermite5`, `BSpline`.
///
/// - `E::degree`: the polynomial degree, at least 2.
/// - `E::unknowns_per_node`: how many coefficients each mesh node carries.
/// - `E::nodes`: how many consecutive nodes act on one element, at least 2. On the element from node e to
///   node e + 1, the first of them is e − (nodes − 1)/2, rounded towards e.
/// - `E::shape(y)`: the shape functions at y in [0, 1], for any real type, as a `std::array`: all those of
///   the first node, then those of the second, and so on.
template <class E>
concept FiniteElement = (E::degree >= 2) && (E::unknowns_per_node >= 1) && (E::nodes >= 2) &&
                        requires(long double y) {
  { E::shape(y) } -> std::same_as<std::array<long double, std::size_t{E::nodes * E::unknowns_per_node}>>;
};

/// A basis of global functions, which brings its own semi-discrete system. Models: `Fourier`, `Rational`.
///
/// - `E::System<Real, Equation, Fft>`: that system. Its members are the library's own business, so there are
///   no user-written models.
/// - `E::Domain<Real>`: the one kind of domain on which it exists.
/// - `E::spectral`: true.
template <class E>
concept SpectralBasis = E::spectral;

/// The first argument of `Galerkin`: the space in which the solution is sought.
template <class E>
concept ElementPolicy = FiniteElement<E> || SpectralBasis<E>;

}  // namespace ono
