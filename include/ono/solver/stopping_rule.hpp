#pragma once

#include <algorithm>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/solver/concept.hpp>

namespace ono {

/// Decides from the lengths of successive updates when an iteration is over. It has converged when the
/// error left, estimated from the rate of contraction, is within the tolerance, or when progress has ceased
/// at the level of rounding.
template <RealNumber Real>
class StoppingRule {
 public:
  /// The looser of `tolerance` and the problem's own applies.
  StoppingRule(const FixedPointProblem<Real>& problem, int max_iterations, double tolerance = 0)
      : scale_(problem.scale()),
        target_(std::max<Real>({Real(tolerance), problem.tolerance(), detail::epsilon<Real>()}) * scale_),
        rounding_(problem.rounding() * scale_),
        max_iterations_(max_iterations) {}

  /// Takes the Euclidean length of the latest update, and tells whether to stop.
  bool stops_after(const Real& change) {
    const bool first = result_.iterations++ == 0;
    rate_ = first ? Real(0) : Real(change / previous_);
    stalls_ = first || change < progress * least_ ? 0 : stalls_ + 1;
    least_ = first ? change : std::min(least_, change);
    previous_ = change;

    const bool accurate = change <= target_ || (!first && change * rate_ <= (1 - rate_) * target_);
    // One stall is proof enough at the very bottom. Higher up it may be a pause, as in Anderson's method.
    const int patience = change <= bottom * detail::epsilon<Real>() * scale_ ? 1 : 3;
    result_.converged =
        (accurate && detail::is_finite(change)) || (stalls_ >= patience && change <= rounding_);
    const bool diverged = !detail::is_finite(change) || change > runaway * scale_;
    return result_.converged || diverged || result_.iterations >= max_iterations_;
  }

  /// The latest update's length over that of the one before, or zero after the first.
  const Real& rate() const { return rate_; }

  /// What the solver should return.
  SolverResult result() const { return result_; }

 private:
  static constexpr double progress = 0.9;
  static constexpr int bottom = 256;
  static constexpr int runaway = 1000;

  Real scale_;
  Real target_;
  Real rounding_;
  int max_iterations_;
  Real previous_ = 0;
  Real least_ = 0;
  Real rate_ = 0;
  int stalls_ = 0;
  SolverResult result_;
};

namespace detail {

/// Checks the two options that all built-in solvers have.
template <class Solver>
void require_solver_options(const Solver& solver) {
  require(solver.tolerance >= 0 && solver.tolerance < 1, "the solver's tolerance is ", solver.tolerance,
          ", but must be in [0, 1)");
  require(solver.max_iterations >= 1, "the solver's max_iterations is ", solver.max_iterations,
          ", but must be at least 1");
}

}  // namespace detail
}  // namespace ono
