#pragma once

#include <concepts>

#include <ono/core/scalar.hpp>

namespace ono {

/// An exact solution of an equation with its default coefficients. Models: `Soliton`, `MultiSoliton`,
/// `PeriodicWave`, `IntermediateLongWaveSoliton`, `KdVSoliton`.
///
/// - `u(x, t)`: its value, in the precision of x.
/// - `u.at(t)`: the function of x that `project` and the error norms take.
template <class U>
concept ExactSolution = requires(const U& u, double x) {
  { u(x, x) } -> std::same_as<double>;
  { u.at(x)(x) } -> std::same_as<double>;
};

namespace detail {

template <class Solution, class Time>
auto frozen(const Solution& solution, const Time& t) {
  return [solution, t]<RealNumber Real>(const Real& x) { return solution(x, Real(t)); };
}

}  // namespace detail
}  // namespace ono
