#pragma once

#include <string>

#include <ono/core/scalar.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/solver/concept.hpp>
#include <ono/solver/stopping_rule.hpp>

namespace ono {

/// The paper's iteration, literally: it starts at w⁰ = uⁿ and solves each linear system fully.
struct Picard {
  /// Stops at ‖w^{ℓ+1} − w^ℓ‖ ≤ tolerance ‖uⁿ‖, in the Euclidean norm of the coefficients. The paper takes
  /// 0.002 Δx. Zero iterates down to rounding.
  double tolerance = 0;
  int max_iterations = 200;  ///< The step fails after this many.

  /// Throws if an option is out of range.
  void validate() const { detail::require_solver_options(*this); }

  /// See `SolverPolicy`.
  template <RealNumber Real>
  SolverResult solve(FixedPointProblem<Real>& problem, Vector<Real>& x) const {
    Vector<Real>& image = problem.workspace(1)[0];
    StoppingRule<Real> rule(problem, max_iterations);
    while (true) {
      problem.map(x, image);
      const Real change = detail::distance(image, x);
      x.swap(image);
      const bool over = rule.stops_after(change);
      if (change <= Real(tolerance) * problem.scale()) {
        return {.converged = true, .iterations = rule.result().iterations};
      }
      if (over) {
        return rule.result();
      }
    }
  }

  /// See `Described`.
  std::string description() const {
    return detail::describe("Picard", {{"tolerance", tolerance}, {"max_iterations", max_iterations}});
  }
};

}  // namespace ono
