#pragma once

#include <stdexcept>
#include <string>

#include <ono/core/scalar.hpp>

namespace ono {

/// A step failed. The state is left at the last good step.
class StepError : public std::runtime_error {
 public:
  /// See `time` and `suggested_step`.
  StepError(const std::string& message, double time, double suggested_step)
      : std::runtime_error(message), time_(time), suggested_step_(suggested_step) {}

  /// The time reached.
  double time() const noexcept { return time_; }

  /// A step length to try instead.
  double suggested_step() const noexcept { return suggested_step_; }

 private:
  double time_;
  double suggested_step_;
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
