#pragma once

#include <algorithm>
#include <string>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/base/anderson_mixer.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/solver/concept.hpp>
#include <ono/solver/stopping_rule.hpp>

namespace ono {

/// Preconditioned sweeps from a predicted start, with Anderson acceleration once they contract slowly.
/// The default.
struct Anderson {
  double tolerance = 0;      ///< The relative error to leave in a step. Zero iterates down to rounding.
  int max_iterations = 100;  ///< The step fails after this many.
  int depth = 5;             ///< How many earlier iterates are mixed in, from 0 to 16.

  /// Throws if an option is out of range.
  void validate() const {
    detail::require_solver_options(*this);
    detail::require(depth >= 0 && depth <= detail::max_anderson_depth, "the depth of Anderson is ", depth,
                    ", but must be between 0 and ", detail::max_anderson_depth);
  }

  /// See `SolverPolicy`.
  template <RealNumber Real>
  SolverResult solve(FixedPointProblem<Real>& problem, Vector<Real>& x) const {
    constexpr double slow_rate = 0.3;  // Below this, mixing costs more than the iterations that it saves.
    const auto workspace = problem.workspace(
        std::min(1 + detail::AndersonMixer<Real>::vectors_for(depth), problem.workspace_advice()));
    Vector<Real>& image = workspace[0];
    const Real unit = detail::reciprocal_or_zero(problem.scale());
    detail::AndersonMixer<Real> mixer(workspace.subspan(1), unit);
    StoppingRule<Real> rule(problem, max_iterations, tolerance);
    bool mixing = false;

    problem.predict(x);
    problem.sweep(x, image);
    while (!rule.stops_after(mixing ? mixer.take(x, image) : detail::distance(image, x))) {
      if (!mixing && rule.rate() > slow_rate && unit > 0) {
        mixing = true;
        mixer.take(x, image);
      }
      mixing ? mixer.mix(x, image) : x.swap(image);
      problem.sweep(x, image);
    }
    x.swap(image);
    return rule.result();
  }

  /// See `Described`.
  std::string description() const {
    return detail::describe("Anderson",
                            {{"tolerance", tolerance}, {"max_iterations", max_iterations}, {"depth", depth}});
  }
};

}  // namespace ono
