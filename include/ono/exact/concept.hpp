#pragma once

#include <concepts>
#include <type_traits>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>

namespace ono {

/// An exact solution of an equation with its default coefficients. Models: `Soliton`, `MultiSoliton`,
/// `PeriodicWave`, `IntermediateLongWaveSoliton`, `KdVSoliton`, `GardnerSoliton`.
///
/// - `u(x, t)`: its value, in the precision of x, or in `double` for an integer.
/// - `u.at(t)`: the function of x that `project` and the error norms take.
template <class U>
concept ExactSolution = requires(const U& u, double x) {
  { u(x, x) } -> std::same_as<double>;
  { u.at(x)(x) } -> std::same_as<double>;
};

namespace detail {

template <class X>
concept Coordinate = RealNumber<X> || std::integral<X>;

/// The precision in which to work at such a point.
template <Coordinate X>
using RealFor = std::conditional_t<std::integral<X>, double, X>;

template <class Real>
Real checked_solution(const Real& u) {
  require(is_finite(u), "the exact solution is ", u, "; x, t and its parameters must be finite");
  return u;
}

template <class Solution, class Time>
auto at_time(const Solution& solution, const Time& t) {
  return [solution, t]<Coordinate X>(const X& x) { return solution(x, RealFor<X>(t)); };
}

}  // namespace detail
}  // namespace ono
