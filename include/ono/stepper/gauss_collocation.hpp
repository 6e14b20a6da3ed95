#pragma once

#include <string>

#include <ono/detail/time/collocation_step.hpp>
#include <ono/stepper/concept.hpp>

namespace ono {

/// Gauss–Legendre collocation with s stages, from 1 to 8. It has order 2s, is reversible, and conserves Q₂
/// whenever the discretisation in space does.
template <int s>
struct GaussCollocation {
  static_assert(s >= 1 && s <= 8, "ono: GaussCollocation<s> needs a number of stages s from 1 to 8");

  static constexpr int stages = s;            ///< See `StepperPolicy`.
  static constexpr int order = 2 * s;         ///< See `StepperPolicy`.
  static constexpr bool adaptive = true;      ///< See `StepperPolicy`.
  static constexpr bool exponential = false;  ///< See `StepperPolicy`.

  /// See `StepperPolicy`.
  template <class System>
  using Method = detail::CollocationStep<System, s>;

  /// See `Described`.
  static std::string description() { return "GaussCollocation<" + std::to_string(s) + ">"; }
};

}  // namespace ono
