#pragma once

#include <complex>
#include <concepts>

#include <ono/core/scalar.hpp>
#include <ono/detail/scheme/bands.hpp>

namespace ono::detail {

/// What `Galerkin` evaluates at many points.
enum class Quantity { value, slope, hilbert };

/// What multiplies the parts of D during a step.
template <class Real>
struct LinearScales {
  bool operator==(const LinearScales&) const = default;

  Real dispersion = 1;
  Real absorption = 0;
};

/// The equation after discretising in space, M u' + D u = F(t, u): all that a stepper knows about a space.
/// Models: `FiniteElementSystem`, `FourierSystem`, `RationalSystem`.
///
/// - `size()`: the number of coefficients.
/// - `mass(u, out)`, `dispersion(u, out)`, `flux(t, u, out)`: M u, D u and F(t, u).
/// - `solve_mass(x)`: x becomes M⁻¹ x, or nearly so if `is_weighted()`.
/// - `band_norms(u, factor, bands)`: the L² norm of factor · u in the `Bands` of its `mode_count()` modes.
/// - `resolvent<width>()`: room for the factors of M + τD. The width is 1 for a real τ, 2 for a complex one.
/// - `factor(resolvent, τ)`, `solve(resolvent, x, roughly)`: x becomes (M + τD)⁻¹ x. With width 2, x is a
/// real part
///   followed by an imaginary part.
/// - `solves_exactly()`: whether it does, or `solve` is only a preconditioner, which `roughly` makes cheaper.
/// - `noise(dt)`: about how much a step magnifies rounding errors.
///
/// None of them allocates, except `resolvent`. Each model also projects, evaluates and measures, for
/// `Galerkin`. For `SystemWithTerms` it has `set_damping(rate, order)`, `add_damping(u, out, scales)`, a
/// `factor` that takes the scales too, and `source(g, u, out)`, which tests g(x, u).
template <class S>
concept SemiDiscreteSystem = requires(S& system, typename S::Real* u, typename S::Real dt, Bands& bands,
                                      typename S::template Resolvent<2>& resolvent) {
  { system.size() } -> std::same_as<Index>;
  system.mass(u, u);
  system.dispersion(u, u);
  system.flux(dt, u, u);
  system.solve_mass(u);
  system.band_norms(u, dt, bands);
  system.template resolvent<2>();
  system.factor(resolvent, std::complex<typename S::Real>(dt, dt));
  system.solve(resolvent, u, false);
  { system.solves_exactly() } -> std::same_as<bool>;
  { system.noise(dt) } -> std::same_as<typename S::Real>;
};

/// A system whose linear part is diagonal: c_k' = (iω_k − ν_k) c_k + F_k, for the modes of
/// u = c₀ + 2 Re Σ c_k exp(iκ_k x). Its arrays are padded with zeros to whole packs. Model: `FourierSystem`.
///
/// - `wavenumbers()`, `rates()`: the κ_k, and the iω_k − ν_k.
/// - `to_modes(u, c)`, `from_modes(c, u)`: between the coefficients and the modes.
/// - `trial()`, `mode_flux(frame, t, take)`: the caller sets the first to the modes of u, and the second
/// calls
///   `take(at, G)` for each pack of modes, where G is all that the `Frame` leaves out of the linear part.
/// - `mode_flux_of_stages(frame, times, factor, stages)`: turns several u into factor · G, in place.
template <class S>
concept DiagonalSystem = SemiDiscreteSystem<S> && requires(S& system, typename S::Real* u) {
  system.to_modes(u, system.trial());
  system.from_modes(system.rates(), u);
  system.wavenumbers();
};

// What a `SystemWithTerms` has. A step on it starts with `begin_step(t, dt)`.
template <class S>
concept HasTerms = requires(const S& system) {
  system.scales();
};
template <class S>
concept Damped = S::damped;
template <class S>
concept Forced = S::forced;
template <class S>
concept Varies = S::varies;
template <class S>
concept Driven = Forced<S> || Varies<S>;

}  // namespace ono::detail
