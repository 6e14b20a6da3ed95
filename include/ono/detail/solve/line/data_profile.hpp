#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include <ono/detail/lax/panel_mesh.hpp>
#include <ono/detail/problem/scales.hpp>
#include <ono/detail/solve/invariants.hpp>

// The answer at the start for the methods that take rough data: the data themselves.
namespace ono::detail {

/// Those of the data on the whole line. The energy is NaN where it is infinite, as at a jump.
inline Invariants<double> invariants_of_data(const ProblemScales& scales) {
  constexpr double none = std::numeric_limits<double>::quiet_NaN();
  const Problem& problem = scales.problem;
  const Function& data = scales.geometry->data();
  if (!scales.geometry->levels_at(problem.options.start).are_zero()) {
    return {none, none, none};
  }
  Invariants<double> q{dot(data.values.rows(), data.weights().data(), data.values.data()),
                       data.norm * data.norm / 2, none};
  if (!data.has_jumps() && data.norm > 0) {
    // From modes on a long circle. Their sum is the trapezoidal rule in k, whose first error comes from a
    // kink at 0.
    const Interval support = support_of(data, problem.tolerance());
    const Interval circle = support.widened(tuning::widening * support.length());
    const double tolerance = std::max(problem.tolerance(), data.corners.empty() ? 0 : tuning::slight_escape);
    const Spectrum spectrum(scales.data_for(circle), circle, data, problem.options.breaks, tolerance);
    const Index count =
        std::min(tuning::oversampling * spectrum.count_for(tolerance), most_unknowns / tuning::oversampling);
    const double kappa = 2 * pi<double>() / circle.length();
    const double kink = problem.equation.detail_is_hilbert()
                            ? 2 * problem.equation.dispersion_coefficient(circle.length())
                            : 0;
    q.energy = invariants_of(problem.equation, {0, circle.length(), spectrum.modes(count)}).energy -
               kink * squared_modulus(kappa * q.mass) / (24 * pi<double>());
  }
  return q;
}

/// Its error is what their samples leave unresolved.
inline Profile profile_of_data(const ProblemScales& scales) {
  const Problem& problem = scales.problem;
  const Function& data = scales.geometry->data();
  Profile profile{
      .time = problem.options.start, .invariants = invariants_of_data(scales), .error = data.error};
  profile.pieces = data.part(problem.window());
  profile.spacing = data.spacing(tuning::negligible_part * problem.tolerance() * data.norm, problem.window());
  return profile;
}

}  // namespace ono::detail
