#pragma once

#include <cmath>
#include <initializer_list>
#include <locale>
#include <sstream>
#include <stdexcept>
#include <string>
#include <string_view>
#include <vector>

#include <ono/core/errors.hpp>
#include <ono/detail/base/numbers.hpp>

namespace ono::detail {

/// One part of a text, with its type erased: there are hundreds of messages, and none need be quick.
struct TextPart {
  const void* value;
  void (*write)(std::ostream& text, const void* value);
};

template <class Part>
void write_part(std::ostream& text, const void* value) {
  text << *static_cast<const Part*>(value);
}

[[gnu::noinline]] inline std::string join(std::initializer_list<TextPart> parts) {
  std::ostringstream text;
  text.imbue(std::locale::classic());
  text.precision(12);
  for (const TextPart& part : parts) {
    part.write(text, part.value);
  }
  return text.str();
}

/// The parts of a text, joined the same way in every locale.
template <class... Parts>
std::string joined(Parts... parts) {
  return join({TextPart{&parts, &write_part<Parts>}...});
}

/// For a message.
inline double three_digits(double value) {
  const double unit = value == 0 ? 1 : std::pow(10.0, std::floor(std::log10(std::abs(value))) - 2);
  return std::round(value / unit) * unit;
}

/// What has been taken for granted, as phrases, and what is in doubt, as sentences.
struct Remarks {
  std::vector<std::string> assumed;
  std::vector<std::string> warnings;
};

inline constexpr std::string_view message_start = "ono: ";

template <class... Parts>
std::string message(Parts... parts) {
  return joined(message_start, parts...);
}

/// A message without the library's start, to be part of another. A user's function may have thrown it.
inline std::string_view cause_of(const std::exception& error) {
  const std::string_view text = error.what();
  return text.substr(text.starts_with(message_start) ? message_start.size() : 0);
}

[[noreturn, gnu::cold, gnu::noinline]] inline void refuse_with(std::initializer_list<TextPart> parts) {
  throw std::invalid_argument(message(join(parts)));
}

template <class... Parts>
[[noreturn, gnu::cold]] void refuse(Parts... parts) {
  refuse_with({TextPart{&parts, &write_part<Parts>}...});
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

template <class Real>
void require_tolerance(const Real& tolerance) {
  require(is_finite(tolerance) && tolerance > 0 && tolerance < 1, "the tolerance is ", tolerance,
          ", but must be in (0, 1)");
}

template <class Real>
Real checked_symbol(const Real& value, const Real& k) {
  if (!is_finite(value)) {
    refuse("the equation's symbol is ", value, " at k = ", k, ", but must be finite");
  }
  return value;
}

/// Checks the three coefficients that all built-in equations have.
template <class Equation>
void require_coefficients(const Equation& equation) {
  require_finite("the equation's speed", equation.speed);
  require_finite("the equation's nonlinearity", equation.nonlinearity);
  require_finite("the equation's dispersion", equation.dispersion);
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
