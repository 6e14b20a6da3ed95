#pragma once

#include <concepts>

namespace ono {

/// The method in time. Models: `CrankNicolson`, `GaussCollocation`, `ExponentialGauss`, `ExponentialAdams`.
///
/// - `S::order`, `S::stages`: its order of accuracy, and how many values of u it solves for at once.
/// - `S::adaptive`: whether it takes a tolerance.
/// - `S::exponential`: whether it treats the linear part exactly, for which it needs `Fourier`.
/// - `S::Method<System>`: takes a step, estimates its error, and says what to remember. Its members are the
///   library's own business, so this axis takes no user-written models.
template <class S>
concept StepperPolicy = requires {
  { S::order } -> std::convertible_to<int>;
  { S::stages } -> std::convertible_to<int>;
  { S::adaptive } -> std::convertible_to<bool>;
  { S::exponential } -> std::convertible_to<bool>;
};

}  // namespace ono
