#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <memory>
#include <utility>

#include <ono/detail/solve/refinement.hpp>
#include <ono/detail/solve/task.hpp>
#include <ono/io/samples.hpp>
#include <ono/ono.hpp>
#include <ono/solve/options.hpp>
#include <ono/solve/solution.hpp>

namespace ono {

/// A `Circle` or a `Line`.
template <class T>
concept Region = std::same_as<T, Circle> || std::same_as<T, Line>;

namespace detail {

template <class Policy>
void note_policy(Task&, const Policy&) {}

/// A function that fails here is left for the steps to report, which know the state.
template <class Call>
double or_zero(const Call& call) {
  try {
    const double value = call();
    return is_finite(value) ? value : 0;
  } catch (...) {
    return 0;
  }
}

inline double time_at(const Task& task, double share) {
  return task.options.start + share * (task.options.until - task.options.start);
}

inline void note_policy(Task& task, const Forcing& forcing) {
  for (const double share : {0.03, 0.27, 0.51, 0.77, 0.99}) {
    task.sources.emplace_back(
        [&forcing, t = time_at(task, share)](double x) { return or_zero([&] { return forcing(x, t, 0); }); });
  }
}

inline void note_policy(Task& task, const Varying& varying) {
  const auto largest = [&](const Function& f) {
    constexpr int count = 64;
    double most = f ? 0 : 1;
    for (int j = 0; f && j <= count; ++j) {
      most =
          std::max(most, std::abs(or_zero([&] { return f(time_at(task, static_cast<double>(j) / count)); })));
    }
    return most;
  };
  task.most_nonlinearity = largest(varying.nonlinearity);
  task.most_dispersion = largest(varying.dispersion);
}

inline constexpr double default_tolerance = 1e-6;

}  // namespace detail

inline namespace ONO_DETAIL_BACK_END {

/// Not part of the interface.
template <Region R, class... Policies>
Solution detail_solve(const R& region, detail::Task task, const Policies&... policies) {
  using OnCircle = Galerkin<Fourier, ExponentialGauss<6>, Policies...>;
  const auto equation = detail::validated(detail::argument<typename OnCircle::Equation>(policies...));
  task.a = region.a;
  task.b = region.b;
  task.symbol = [&](double k) { return detail::symbol_of(equation, k); };
  task.flux_speed = [&](double u) { return detail::flux_speed(equation, u); };
  (detail::note_policy(task, policies), ...);
  task.on_circle = [&](const Periodic& circle) {
    return std::make_unique<detail::SchemeOf<OnCircle>>(circle, policies...);
  };
  if constexpr (std::same_as<R, Line> && (std::same_as<Policies, BenjaminOno> && ...)) {
    using OnLine = Galerkin<Rational, GaussCollocation<6>, Absorbing>;
    task.on_whole_line = [&](const WholeLine& line) {
      return std::make_unique<detail::SchemeOf<OnLine>>(
          line, BenjaminOno{0, equation.nonlinearity, equation.dispersion});
    };
  }
  return detail::Refinement(task, std::same_as<R, Line>).solve();
}

/// Solves from the data u(x) to a tolerance, and chooses the scheme, the resolution and the steps by itself.
/// The true error is at most three times the tolerance and three times the solution's `error()`, or else it
/// throws `AccuracyError`. `policies` are an equation and added terms, in any order.
template <Region R, FunctionOf<double> F, class... Policies>
Solution solve(const R& region, F&& data, const SolveOptions& options, const Policies&... policies) {
  detail::checked_domain<double>(Periodic{region.a, region.b, detail::min_elements});
  return detail_solve(region,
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
  return detail_solve(region, std::move(task), policies...);
}

}  // namespace ONO_DETAIL_BACK_END
}  // namespace ono
