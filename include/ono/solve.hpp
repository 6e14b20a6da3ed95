#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <utility>

#include <ono/detail/problem/from_policies.hpp>
#include <ono/detail/problem/from_samples.hpp>
#include <ono/detail/solve/declarations.hpp>
#include <ono/io/samples.hpp>
#include <ono/ono.hpp>
#include <ono/solve/options.hpp>
#include <ono/solve/solution.hpp>

#ifndef ONO_SEPARATE_COMPILATION
#include <ono/detail/solve/solve_problem.hpp>
#endif

namespace ono {

/// A `Circle` or a `Line`.
template <class T>
concept Region = std::same_as<T, Circle> || std::same_as<T, Line>;

namespace detail {

template <class F>
Vectorised referring_to(F& f) {
  if constexpr (std::same_as<std::remove_const_t<F>, Vectorised>) {
    return f;
  } else {
    return [&f](double x) { return f(x); };
  }
}

}  // namespace detail

inline namespace ONO_DETAIL_WIDTH {

/// Solves from the data u(x) to a tolerance, and chooses the method, the resolution and the steps by itself.
/// The true error is at most three times the tolerance and three times the solution's `error()`, or else it
/// throws `AccuracyError`. `policies` are an equation and added terms, in any order. Others have no effect:
/// it always computes in `double`, on one thread.
template <Region R, FunctionOf<double> F, class... Policies>
Solution solve(const R& region, F&& data, const SolveOptions& options, const Policies&... policies) {
  return detail::solve_problem(detail::problem_of(region, detail::referring_to(data),
                                                  detail::checked_options(options, detail::default_tolerance),
                                                  policies...));
}

/// The same from samples: of one period for a `Circle`, and level at both ends for a `Line`. Unless a
/// tighter tolerance is given, their noise is smoothed away and counts as error.
template <Region R, class... Policies>
Solution solve(const R& region, const Samples& samples, const SolveOptions& options,
               const Policies&... policies) {
  return detail::solve_problem(detail::problem_of_samples(region, samples, options, policies...));
}

}  // namespace ONO_DETAIL_WIDTH

}  // namespace ono
