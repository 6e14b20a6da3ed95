#pragma once

#include <algorithm>

#include <ono/core/scalar.hpp>

namespace ono::detail {

/// The factor by which to change a step whose error was `excess` times what it was allowed. The allowance
/// is per unit of time, so the excess goes like the step to the power of the order.
inline double step_factor(double excess, int order) {
  constexpr double aim = 0.5;
  constexpr double most_shrinking = 0.2;
  constexpr double most_growth = 2;
  constexpr double least_growth =
      1.1;  // A new step length has to be factored, which a small gain won't repay.
  const double factor = std::clamp(pow(aim / excess, 1.0 / order), most_shrinking, most_growth);
  return excess <= 1 && factor < least_growth ? 1 : factor;
}

}  // namespace ono::detail
