#pragma once

#include <complex>
#include <concepts>

#include <ono/core/scalar.hpp>

namespace ono::detail {

/// The equation after discretising in space, M u' + D u = F(u): all that a stepper knows about a space.
/// Models: `FiniteElementSystem`, `FourierSystem`, `RationalSystem`.
///
/// - `size()`: the number of coefficients.
/// - `mass(u, out)`, `dispersion(u, out)`, `flux(u, out)`: M u, D u and F(u).
/// - `resolvent<width>()`: room for the factors of M + τD. The width is 1 for a real τ, 2 for a complex one.
/// - `factor(resolvent, τ)`, `solve(resolvent, x)`: x becomes (M + τD)⁻¹ x. With width 2, x is a real part
///   followed by an imaginary part.
/// - `solves_exactly()`: whether it does, or `solve` is only a preconditioner.
/// - `noise(dt)`: about how much a step magnifies rounding errors.
///
/// None of them allocates, except `resolvent`. Each model also projects, evaluates and measures, for
/// `Galerkin`.
template <class S>
concept SemiDiscreteSystem = requires(S& system, typename S::Real* u, typename S::Real dt,
                                      typename S::template Resolvent<2>& resolvent) {
  { system.size() } -> std::same_as<Index>;
  system.mass(u, u);
  system.dispersion(u, u);
  system.flux(u, u);
  system.template resolvent<2>();
  system.factor(resolvent, std::complex<typename S::Real>(dt, dt));
  system.solve(resolvent, u);
  { system.solves_exactly() } -> std::same_as<bool>;
  { system.noise(dt) } -> std::same_as<typename S::Real>;
};

}  // namespace ono::detail
