#pragma once

#include <concepts>

#include <ono/core/scalar.hpp>

namespace ono {

/// The equation M u′ + D u = F(t, u), as a stepper of your own sees it. The scheme passes its own type, which
/// has these members in its own precision. This one only declares them.
///
/// M holds the weight, D the dispersion with `Damping` and `Absorbing`, and F all other terms.
struct StepperSystem {
  using Real = double;               ///< The type of the coefficients.
  using Vector = ono::Vector<Real>;  ///< The coefficients of a state, or their image under M, D or F.

  Vector mass(const Vector& u);               ///< M u.
  Vector dispersion(const Vector& u);         ///< D u.
  Vector flux(Real t, const Vector& u);       ///< F(t, u).
  Vector solve(Real tau, const Vector& r);    ///< (M + τD)⁻¹ r, to rounding. τ may be zero.
  Vector propagate(Real t, const Vector& u);  ///< exp(−t M⁻¹D) u. It needs `Fourier`.
};

/// A one-step method of your own. It takes fixed steps, on any element and with any added term.
///
/// - `S::order`: its order of accuracy.
/// - `stepper.step(system, u, t, dt)`: a const template that takes u from t to t + dt. See `StepperSystem`.
///
/// The scheme repeats some steps in two halves to estimate the error, so `step` must remember nothing.
template <class S>
concept OneStepMethod = requires(const S& stepper, StepperSystem& system, StepperSystem::Vector& u,
                                 double t) {
  { S::order } -> std::convertible_to<int>;
  stepper.step(system, u, t, t);
};

namespace detail {

template <template <class> class>
struct TakesOneType;

/// One of the library's. Its `Method<System>` is a `StepMethod`.
template <class S>
concept BuiltInStepper = requires {
  { S::order } -> std::convertible_to<int>;
  { S::stages } -> std::convertible_to<int>;
  { S::adaptive } -> std::convertible_to<bool>;
  { S::exponential } -> std::convertible_to<bool>;
  typename TakesOneType<S::template Method>;
};

}  // namespace detail

/// The method in time. Models: `CrankNicolson`, `GaussCollocation`, `ExponentialGauss`, `ExponentialAdams`,
/// any `OneStepMethod`. The library's own have:
///
/// - `S::order`, `S::stages`: its order of accuracy, and how many values of u it solves for at once.
/// - `S::adaptive`: whether it takes a tolerance.
/// - `S::exponential`: whether it treats the linear part exactly, for which it needs `Fourier`.
/// - `S::Method<System>`: takes a step, estimates its error, and says what to remember. Its members are the
///   library's own business.
template <class S>
concept StepperPolicy = detail::BuiltInStepper<S> || OneStepMethod<S>;

}  // namespace ono
