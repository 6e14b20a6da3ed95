#pragma once

#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>

#include <ono/core/errors.hpp>
#include <ono/detail/algebra/numbers.hpp>

namespace ono::detail {

/// The parts of a text, joined the same way in every locale.
template <class... Parts>
std::string joined(const Parts&... parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(12);
  (text << ... << parts);
  return text.str();
}

template <class... Parts>
std::string message(const Parts&... parts) {
  return joined("ono: ", parts...);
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
  require(is_finite(value), name, " is ", value, ", but must be finite");
}

template <class Real>
void require_positive(const char* name, const Real& value) {
  require(is_finite(value) && value > 0, name, " is ", value, ", but must be positive and finite");
}

/// Lets a policy with run-time values check them.
template <class Policy>
const Policy& validated(const Policy& policy) {
  if constexpr (requires { policy.validate(); }) {
    policy.validate();
  }
  return policy;
}

}  // namespace ono::detail
