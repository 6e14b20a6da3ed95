#pragma once

#include <string>

#include <ono/detail/time/exponential_gauss_step.hpp>
#include <ono/stepper/concept.hpp>

namespace ono {

/// Exponential collocation at s Gauss points, from 2 to 8, for `Fourier`. The linear part is exact, so only
/// the nonlinear term limits the step. It has order 2s, and with fixed steps it is reversible. It conserves
/// Q₁, but Q₂ only to the accuracy of the steps.
template <int s>
struct ExponentialGauss {
  static_assert(s >= 2 && s <= 8, "ono: ExponentialGauss<s> needs a number of stages s from 2 to 8");

  static constexpr int stages = s;           ///< See `StepperPolicy`.
  static constexpr int order = 2 * s;        ///< See `StepperPolicy`.
  static constexpr bool adaptive = true;     ///< See `StepperPolicy`.
  static constexpr bool exponential = true;  ///< See `StepperPolicy`.

  /// See `StepperPolicy`.
  template <class System>
  using Method = detail::ExponentialGaussStep<System, s>;

  /// See `Described`.
  static std::string description() { return "ExponentialGauss<" + std::to_string(s) + ">"; }
};

}  // namespace ono
