#pragma once

#include <array>
#include <charconv>
#include <concepts>
#include <limits>
#include <locale>
#include <map>
#include <sstream>
#include <string>
#include <type_traits>

#include <ono/core/vector_width.hpp>

namespace ono {

/// Named settings, as text. Files record them, and are only continued under the same ones.
using SetUp = std::map<std::string, std::string>;

/// A policy that says what it is. Files record any other as "custom", and cannot tell two of those apart.
///
/// - `policy.description()`: its name and its run-time values.
template <class P>
concept Described = requires(const P& policy) {
  { policy.description() } -> std::convertible_to<std::string>;
};

/// A number in digits that read back as the same number, in every locale. It suits a `description()`.
template <class Number>
requires std::numeric_limits<Number>::is_specialized std::string to_text(const Number& number) {
#ifdef _LIBCPP_VERSION
  constexpr bool by_stream = std::same_as<Number, long double>;  // Its `to_chars` would print a `double`.
#else
  constexpr bool by_stream = false;
#endif
  if constexpr (std::is_arithmetic_v<Number> && !by_stream) {
    std::array<char, 64> digits{};
    return {digits.data(), std::to_chars(digits.data(), digits.data() + digits.size(), number).ptr};
  } else {
    std::ostringstream text;
    text.imbue(std::locale::classic());
    text.precision(std::numeric_limits<Number>::max_digits10);
    text << number;
    return text.str();
  }
}

}  // namespace ono
