#pragma once

#include <algorithm>
#include <string>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/gmres.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/solver/concept.hpp>
#include <ono/solver/stopping_rule.hpp>

namespace ono {

/// Newton's method on x − sweep(x) = 0, which the sweep has already preconditioned. No Jacobian is formed:
/// GMRES sees it through finite differences. It is costlier than `Anderson`, but takes longer steps.
struct Newton {
  double tolerance = 0;       ///< The relative error to leave in a step. Zero iterates down to rounding.
  int max_iterations = 50;    ///< The step fails after this many.
  int krylov_dimension = 40;  ///< The most GMRES iterations for one correction, from 1 to 64.

  /// Throws if an option is out of range.
  void validate() const {
    detail::require_solver_options(*this);
    detail::require(krylov_dimension >= 1 && krylov_dimension <= detail::max_krylov_dimension,
                    "the krylov_dimension of Newton is ", krylov_dimension, ", but must be between 1 and ",
                    detail::max_krylov_dimension);
  }

  /// See `SolverPolicy`.
  template <RealNumber Real>
  SolverResult solve(FixedPointProblem<Real>& problem, Vector<Real>& x) const {
    constexpr int forcing = 10000;  // Each correction is to shrink the residual by this factor.
    constexpr int max_halvings = 8;
    const auto workspace = problem.workspace(krylov_dimension + 4);
    Vector<Real>& image = workspace[0];
    Vector<Real>& trial = workspace[1];
    Vector<Real>& correction = workspace[2];
    const auto basis = workspace.subspan(3);

    using std::sqrt;
    const Real nudge = sqrt(detail::epsilon<Real>()) * problem.scale();
    const auto jacobian = [&](const Vector<Real>& direction, Vector<Real>& out) {
      detail::combine<Real>(1, x, nudge, direction, trial);
      problem.sweep(trial, out);
      detail::combine<Real>(1, out, -1, image, out);
      detail::combine<Real>(1, direction, -1 / nudge, out, out);
    };
    const auto residual_at = [&](const Vector<Real>& point) {
      problem.sweep(point, image);
      return detail::distance(image, point);
    };

    StoppingRule<Real> rule(problem, max_iterations, tolerance);
    problem.predict(x);
    Real residual = residual_at(x);
    // The rule's estimate is of the error after the next update, so that one is made even when it stops.
    for (bool over = false; !over;) {
      over = rule.stops_after(residual);
      if (over && (!rule.result().converged || residual == 0)) {
        break;
      }
      detail::combine<Real>(1, image, -1, x, basis[0]);
      correction.setZero();
      detail::gmres_cycle<Real>(jacobian, basis, residual / forcing, correction);

      // Far from the solution a full correction may overshoot, so it is halved until the residual falls.
      const Real acceptable = std::max<Real>(residual, problem.rounding() * problem.scale());
      int halvings = 0;
      do {
        detail::combine<Real>(1, x, Real(1) / (1 << halvings), correction, trial);
        residual = residual_at(trial);
      } while (!(residual < acceptable) && ++halvings <= max_halvings);
      x.swap(trial);
    }
    x.swap(image);
    return rule.result();
  }

  /// See `Described`.
  std::string description() const {
    return detail::describe("Newton", {{"tolerance", tolerance},
                                       {"max_iterations", max_iterations},
                                       {"krylov_dimension", krylov_dimension}});
  }
};

}  // namespace ono
