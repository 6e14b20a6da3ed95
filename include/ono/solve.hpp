#pragma once

#include <algorithm>
#include <concepts>
#include <functional>
#include <utility>

#include <ono/detail/entry/declarations.hpp>
#include <ono/detail/solve/from_policies.hpp>
#include <ono/io/samples.hpp>
#include <ono/ono.hpp>
#include <ono/solve/options.hpp>
#include <ono/solve/solution.hpp>

#ifndef ONO_SEPARATE_COMPILATION
#include <ono/detail/entry/solve_problem.hpp>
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

template <Region R, class... Policies>
Problem problem_of_samples(const R& region, const Samples& samples, const SolveOptions& options,
                           const Policies&... policies) {
  constexpr double smoothed = 1.2;   // Times their uncertainty, which is a guess, so that all noise goes.
  constexpr double tolerated = 1.5;  // Likewise. It leaves a part of the tolerance for the run.
  const bool is_bore = std::same_as<R, Line> && samples.is_bore();
  const auto u = std::same_as<R, Circle> ? interpolate(samples, Periodic{region.a, region.b, min_elements})
                 : is_bore               ? interpolate(samples, line_domain(samples, min_elements))
                                         : interpolate(samples, WholeLine{0, 1, min_elements});
  const double uncertainty = std::min(u.uncertainty(), sampled::most_uncertainty);  // More is warned of.
  Problem problem = problem_of(
      region, u, checked_options(options, std::max(default_tolerance, tolerated * uncertainty)), policies...);
  if (problem.tolerance() >= smoothed * uncertainty) {
    problem.data_uncertainty = smoothed * uncertainty;
    problem.data_noise = smoothed * std::min(u.noise(), uncertainty);
  }

  // Their highest, and the closest two, lest a scan pass them over.
  std::size_t highest = 0;
  std::size_t closest = 1;
  for (std::size_t j = 1; j < samples.x.size(); ++j) {
    highest = abs(samples.u[j]) > abs(samples.u[highest]) ? j : highest;
    closest = samples.x[j] - samples.x[j - 1] < samples.x[closest] - samples.x[closest - 1] ? j : closest;
  }
  problem.places.insert(problem.places.end(), {samples.x[highest], samples.x[closest]});
  if (!u.gaps().empty()) {
    problem.warnings.push_back(
        u.gaps() +
        (problem.data_uncertainty > 0 ? "" : ". The error that was asked for is less, and leaves that out"));
  }
  if (is_bore) {
    problem.warnings.push_back(joined("the samples are taken for a bore, between the levels ",
                                      samples.u.front(), " and ", samples.u.back(), " at their ends"));
  }
  if (u.scatter() > sampled::coarse_scatter) {
    problem.warnings.push_back(sampled::scatter_warning(u.scatter()));
  }
  return problem;
}

}  // namespace detail

inline namespace ONO_DETAIL_WIDTH {

/// Solves from the data u(x) to a tolerance, and chooses the method, the resolution and the steps by itself.
/// The true error is at most three times the tolerance and three times the solution's `error()`, or else it
/// throws `AccuracyError`. `policies` are an equation and added terms, in any order.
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
