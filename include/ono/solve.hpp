#pragma once

#include <algorithm>
#include <concepts>
#include <utility>

#include <ono/detail/solve/from_policies.hpp>
#include <ono/io/samples.hpp>
#include <ono/ono.hpp>
#include <ono/solve/options.hpp>
#include <ono/solve/solution.hpp>

namespace ono {

/// A `Circle` or a `Line`.
template <class T>
concept Region = std::same_as<T, Circle> || std::same_as<T, Line>;

inline namespace ONO_DETAIL_BACK_END {

/// Solves from the data u(x) to a tolerance, and chooses the scheme, the resolution and the steps by itself.
/// The true error is at most three times the tolerance and three times the solution's `error()`, or else it
/// throws `AccuracyError`. `policies` are an equation and added terms, in any order.
template <Region R, FunctionOf<double> F, class... Policies>
Solution solve(const R& region, F&& data, const SolveOptions& options, const Policies&... policies) {
  detail::checked_domain<double>(Periodic{region.a, region.b, detail::min_elements});
  return detail::solve_task(region,
                            {.options = detail::checked_options(options, detail::default_tolerance),
                             .data = [&data](double x) { return static_cast<double>(data(x)); }},
                            policies...);
}

/// The same from samples: of one period for a `Circle`, and decayed at both ends for a `Line`. Unless a
/// tighter tolerance is given, their noise is smoothed away and counts as error.
template <Region R, class... Policies>
Solution solve(const R& region, const Samples& samples, const SolveOptions& options,
               const Policies&... policies) {
  const auto circle = detail::checked_domain<double>(Periodic{region.a, region.b, detail::min_elements});
  const auto u = std::same_as<R, Circle> ? interpolate(samples, circle)
                                         : interpolate(samples, WholeLine{0, 1, detail::min_elements});
  const double uncertainty = std::min(u.uncertainty(), 0.3);
  detail::Task task{
      .options = detail::checked_options(options, std::max(detail::default_tolerance, 1.5 * uncertainty)),
      .data = u};
  task.blur = task.tolerance() >= 1.2 * uncertainty ? 1.2 * uncertainty : 0;
  if (std::same_as<R, Line>) {
    task.landmarks = {samples.x.front(), samples.x.back()};
  }
  if (u.scatter() > detail::sampled::coarse_scatter) {
    task.warnings.push_back(detail::sampled::scatter_warning(u.scatter()));
  }
  return detail::solve_task(region, std::move(task), policies...);
}

}  // namespace ONO_DETAIL_BACK_END
}  // namespace ono
