#pragma once

#include <string>

#include <ono/detail/time/adams_step.hpp>
#include <ono/stepper/concept.hpp>

namespace ono {

/// The exponential Adams method of an order from 2 to 8, for `Fourier`, with fixed steps. A step predicts,
/// evaluates, corrects and evaluates again, and the linear part is exact. It is explicit, so too long a step
/// is unstable and throws `ConvergenceError`. Orders 5 and 6 are usually the quickest.
template <int p>
struct ExponentialAdams {
  static_assert(p >= 2 && p <= 8, "ono: ExponentialAdams<order> needs an order from 2 to 8");

  static constexpr int stages = 1;           ///< See `StepperPolicy`.
  static constexpr int order = p;            ///< See `StepperPolicy`.
  static constexpr bool adaptive = false;    ///< See `StepperPolicy`.
  static constexpr bool exponential = true;  ///< See `StepperPolicy`.

  /// See `StepperPolicy`.
  template <class System>
  using Method = detail::AdamsStep<System, p>;

  /// See `Described`.
  static std::string description() { return "ExponentialAdams<" + std::to_string(p) + ">"; }
};

}  // namespace ono
