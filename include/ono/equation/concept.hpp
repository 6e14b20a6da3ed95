#pragma once

#include <concepts>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>

namespace ono {

/// The equation u_t + f(u)_x − (m(D) u)_x = 0. It conserves Q₁ = ∫u, Q₂ = ∫u²/2 and
/// Q₃ = ∫(2 G(u) − u m(D) u), where G' = f and G(0) = 0.
/// Models: `BenjaminOno`, `GeneralisedBenjaminOno`, `IntermediateLongWave`, `Benjamin`, `FractionalKdV`,
/// `KdV`, `ExtendedKdV`, `TabulatedEquation`, `AnyEquation`.
///
/// - `equation.flux(u)`: f(u).
/// - `equation.symbol(k)`: m(k) for k ≥ 0. It is real and even; a linear wave has the speed −m(k).
/// - `E::flux_degree`: the degree of f, which sizes the quadrature and the grid that keeps products free of
///   aliasing. If f is no polynomial, the degree of one that approximates it well.
///
/// Both functions take `double`, or are templates to work in other precisions.
template <class E>
concept EquationPolicy = (E::flux_degree >= 1) && requires(const E& equation, double x) {
  { equation.flux(x) } -> std::convertible_to<double>;
  { equation.symbol(x) } -> std::convertible_to<double>;
};

/// An equation with m(k) = m(0) + β|k|, which it declares by `E::hilbert_dispersion = true`. Only these
/// exist on a `WholeLine`, and with `QuadratureHilbert`. Models: `BenjaminOno`, `GeneralisedBenjaminOno`.
template <class E>
concept HilbertEquation = EquationPolicy<E> && E::hilbert_dispersion;

/// An equation with m(k) = m(0) + β|k|^σ. It is a `HilbertEquation`, or gives σ by `dispersion_order()`. For
/// σ from 1 to 2 it exists on a `TruncatedLine`. Further models: `KdV`, `ExtendedKdV`, `FractionalKdV`.
template <class E>
concept PowerLawEquation = HilbertEquation<E> ||(EquationPolicy<E>&& requires(const E& equation) {
  { equation.dispersion_order() } -> std::convertible_to<double>;
});

}  // namespace ono
