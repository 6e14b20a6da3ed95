#pragma once

#include <algorithm>
#include <concepts>

#include <ono/detail/problem/from_policies.hpp>
#include <ono/io/samples.hpp>

namespace ono::detail {

/// The problem of a call of `solve` with samples, whose uncertainty sets the default tolerance.
template <class R, class... Policies>
Problem problem_of_samples(const R& region, const Samples& samples, const SolveOptions& options,
                           const Policies&... policies) {
  constexpr double smoothed = 1.2;   // Times their uncertainty, which is a guess, so that all noise goes.
  constexpr double tolerated = 1.5;  // Likewise. It leaves a part of the tolerance for the run.
  const bool is_bore = std::same_as<R, Line> && samples.is_bore();
  auto u = std::same_as<R, Circle> ? interpolate(samples, Periodic{region.a, region.b, min_elements})
           : is_bore               ? interpolate(samples, line_domain(samples, min_elements))
                                   : interpolate(samples, WholeLine{0, 1, min_elements});
  if (std::same_as<R, Line> && sampled::stretches_of(samples.x, samples.u).size() > 1) {
    using Outside = sampled::Interpolant::Outside;
    u = sampled::Interpolant::on_line(sampled::grid_of(samples.x, samples.u).x, samples.u,
                                      is_bore ? Outside::nearest : Outside::zero, /*keeps_steps=*/true);
    u.widen(samples.spread);
  }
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
    problem.gap_warning =
        u.gaps() +
        (problem.data_uncertainty > 0 ? "" : ". The error that was asked for is less, and leaves that out");
    problem.warnings.push_back(problem.gap_warning);
  }
  if (!u.jumps().empty()) {
    constexpr std::size_t most_named = 3;
    std::string places;
    for (std::size_t j = 0; j < std::min(u.jumps().size(), most_named); ++j) {
      places += joined(j == 0 ? "" : " and ", "at x = ", u.jumps()[j]);
    }
    problem.warnings.push_back(joined(
        "the samples are taken to jump ", places, u.jumps().size() > most_named ? " and elsewhere" : "",
        ". The estimated error leaves out where between two samples a jump really is"));
    problem.places.insert(problem.places.end(), u.jumps().begin(), u.jumps().end());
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

}  // namespace ono::detail
