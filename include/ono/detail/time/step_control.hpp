#pragma once

#include <algorithm>

#include <ono/core/scalar.hpp>

namespace ono::detail {

/// What the difference between a whole step and two halves exceeds the halves' lasting error by. For order 2
/// this is Richardson's 2² − 1. At higher orders the difference sits in the short waves, where Gauss's method
/// falls short of its order and errors of successive steps mostly cancel. So those values are calibrated, on
/// soliton fission, travelling waves and colliding solitons.
constexpr int error_divisor(int order) {
  if (order == 2) {
    return 3;
  }
  return order == 4 ? 60 : 600;
}

/// The factor by which to change a step whose error was `excess` times what it was allowed. The allowance
/// is per unit of time, so the excess goes like the step to the power of the order.
inline double step_factor(double excess, int order) {
  constexpr double aim = 0.5;
  constexpr double most_shrinking = 0.2;
  constexpr double most_growth = 2;
  constexpr double least_growth = 1.1;  // A smaller gain would not repay factoring for a new length.
  const double factor = std::clamp(pow(aim / excess, 1.0 / order), most_shrinking, most_growth);
  return excess <= 1 && factor < least_growth ? 1 : factor;
}

}  // namespace ono::detail
