#pragma once

#include <locale>
#include <sstream>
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

/// The nonlinear equation of a step could not be solved, or adaptive steps shrank without end.
class ConvergenceError : public StepError {
 public:
  using StepError::StepError;
};

/// A step is longer than the CFL policy allows.
class CflError : public StepError {
 public:
  using StepError::StepError;
};

namespace detail {

/// The parts of an error message, joined the same way in every locale.
template <class... Parts>
std::string message(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(12);
  text << "ono: ";
  (text << ... << parts);
  return text.str();
}

template <class... Parts>
[[noreturn]] void refuse(Parts... parts) {
  throw std::invalid_argument(message(parts...));
}

/// Throws `std::invalid_argument` unless the condition holds.
template <class... Parts>
void require(bool condition, Parts... parts) {
  if (!condition) {
    refuse(parts...);
  }
}

template <class Real>
void require_finite(const char* name, const Real& value) {
  require(finite(value), name, " is ", value, ", but must be finite");
}

template <class Real>
void require_positive(const char* name, const Real& value) {
  require(finite(value) && value > 0, name, " is ", value, ", but must be positive and finite");
}

/// Lets a policy with run-time values check them.
template <class Policy>
const Policy& validated(const Policy& policy) {
  if constexpr (requires { policy.validate(); }) {
    policy.validate();
  }
  return policy;
}

}  // namespace detail
}  // namespace ono
