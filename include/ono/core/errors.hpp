#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <utility>

#include <ono/core/scalar.hpp>

namespace ono {

/// Why a step failed.
enum class StepFailure {
  not_converged,   ///< The nonlinear equation of the step could not be solved.
  unstable,        ///< An explicit step was too long to be stable.
  cfl,             ///< The step is longer than the CFL policy allows.
  step_too_short,  ///< Adaptive steps shrank without end.
  unresolved,      ///< The solution lost its resolution, and then the steps dwindled.
  term,            ///< A function of an added term threw, or gave no finite number.
};

/// A step failed. The state is left at the last good step.
class StepError : public std::runtime_error {
 public:
  /// See the members.
  StepError(const std::string& message, double time, double suggested_step,
            StepFailure reason = StepFailure::not_converged, std::optional<double> resolved_until = {},
            std::string cause = {})
      : std::runtime_error(message),
        time_(time),
        suggested_step_(suggested_step),
        reason_(reason),
        resolved_until_(resolved_until),
        cause_(std::move(cause)) {}

  /// Why.
  StepFailure reason() const noexcept { return reason_; }

  /// The same in words, without the time and the advice.
  std::string cause() const { return cause_.empty() ? what() : cause_; }

  /// If the run had lost its resolution before, the last time to trust.
  std::optional<double> resolved_until() const noexcept { return resolved_until_; }

  /// The time reached.
  double time() const noexcept { return time_; }

  /// A step length to try instead.
  double suggested_step() const noexcept { return suggested_step_; }

 private:
  double time_;
  double suggested_step_;
  StepFailure reason_;
  std::optional<double> resolved_until_;
  std::string cause_;
};

/// The nonlinear equation of a step could not be solved, an explicit step was unstable, or the steps
/// shrank without end.
class ConvergenceError : public StepError {
 public:
  using StepError::StepError;
};

/// A function of `Forcing` or `Varying` threw, or gave no finite number. What it threw is nested in this.
class TermError : public StepError {
 public:
  using StepError::StepError;
};

/// A step is longer than the CFL policy allows.
class CflError : public StepError {
 public:
  using StepError::StepError;
};

}  // namespace ono
