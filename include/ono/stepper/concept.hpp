#pragma once

#include <concepts>

namespace ono {

template <int s>
struct GaussCollocation;

/// The method in time. Models: `CrankNicolson`, `GaussCollocation`.
///
/// - `S::order`, `S::stages`: its order of accuracy, and how many values of u it solves for at once.
/// - `S::Method<System>`: poses one step of a semi-discrete system as a `FixedPointProblem`. Its members
///   are the library's own business, so this axis takes no user-written models.
template <class S>
concept StepperPolicy = std::same_as<S, GaussCollocation<S::stages>>;

}  // namespace ono
