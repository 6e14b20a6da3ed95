#pragma once

#include <algorithm>
#include <charconv>
#include <concepts>
#include <cstdlib>
#include <optional>
#include <string>
#include <string_view>

#include <ono/core/scalar.hpp>
#include <ono/detail/base/letters.hpp>

namespace ono::detail {

/// The number that the whole text spells as in C, in every locale. What is too large becomes infinite, and
/// what is too small zero. Not every standard library has `from_chars` for this, and `strtod` heeds the
/// locale's decimal point, so it gets the digits without one.
template <std::floating_point Real>
std::optional<Real> read_number(std::string_view text) {
  constexpr long huge = 99999;
  const auto all_digits = [](std::string_view part) {
    return std::all_of(part.begin(), part.end(), is_digit);
  };
  std::string plain(text.substr(0, text.starts_with('-') ? 1 : 0));
  text.remove_prefix(plain.size());
  const std::string word = lower_case(text.substr(0, 9));
  if (word == "nan" || word == "inf" || word == "infinity") {
    plain += word;
  } else {
    const std::string_view mantissa = text.substr(0, text.find_first_of("eE"));
    const std::string_view whole = mantissa.substr(0, mantissa.find('.'));
    const std::string_view fraction = mantissa.substr(std::min(whole.size() + 1, mantissa.size()));
    std::string_view power = mantissa.size() < text.size() ? text.substr(mantissa.size() + 1) : "0";
    const long sign = power.starts_with('-') ? -1 : 1;
    power.remove_prefix(power.find_first_of("+-") == 0 ? 1 : 0);
    if ((whole.empty() && fraction.empty()) || power.empty() || !all_digits(whole) || !all_digits(fraction) ||
        !all_digits(power)) {
      return std::nullopt;
    }
    long exponent = huge;
    std::from_chars(power.data(), power.data() + power.size(), exponent);
    plain.append(whole).append(fraction).append("e");
    plain += std::to_string(sign * std::min(exponent, huge) - static_cast<long>(fraction.size()));
  }
  if constexpr (std::same_as<Real, float>) {
    return std::strtof(plain.c_str(), nullptr);
  } else if constexpr (std::same_as<Real, double>) {
    return std::strtod(plain.c_str(), nullptr);
  } else {
    return std::strtold(plain.c_str(), nullptr);
  }
}

}  // namespace ono::detail
