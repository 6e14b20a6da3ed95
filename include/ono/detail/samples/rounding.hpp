#pragma once

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <limits>
#include <numbers>
#include <vector>

#include <ono/detail/base/interval.hpp>
#include <ono/detail/base/letters.hpp>
#include <ono/detail/base/read_number.hpp>

namespace ono::detail::sampled {

using Column = std::vector<double>;

/// The significant digits in the shortest decimal that reads back as the value.
inline int decimal_digits(double value) {
  std::array<char, 32> text{};
  char* end = std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific).ptr;

  return static_cast<int>(std::count_if(text.data(), std::find(text.data(), end, 'e'), is_digit));
}

/// The power of ten of the leading digit of a positive number.
inline int decade(double magnitude) {
  return static_cast<int>(std::floor(std::log10(magnitude)));
}

/// How finely a column was written, as far as its values show.
struct Rounding {
  int digits = 1;   ///< The most significant digits in any value.
  double unit = 0;  ///< The unit in the last place, for the largest value.
};

inline Rounding rounding_of(const Column& values) {
  constexpr double single = std::numeric_limits<float>::epsilon();
  const double largest = range_of(values).reach();
  Rounding rounding;
  bool all_floats = largest < std::numeric_limits<float>::max();
  for (const double value : values) {
    rounding.digits = std::max(rounding.digits, decimal_digits(value));
    all_floats = all_floats && static_cast<double>(static_cast<float>(value)) == value;
  }
  if (largest > 0) {
    rounding.unit = std::pow(10.0, decade(largest) + 1 - rounding.digits);
  }
  if (all_floats || rounding.digits <= std::numeric_limits<float>::max_digits10) {
    rounding.unit = std::max(rounding.unit, 2 * single * largest);
  }
  return rounding;
}

/// The decimal of at most twelve digits within `error` of the value, or else the value.
inline double short_decimal_near(double value, double error) {
  constexpr int most_digits = 12;
  std::array<char, 32> text{};
  for (int digits = 0; digits < most_digits && std::abs(value) > error; ++digits) {
    const char* const end =
        std::to_chars(text.data(), text.data() + text.size(), value, std::chars_format::scientific, digits)
            .ptr;
    const double decimal =
        read_number<double>({text.data(), static_cast<std::size_t>(end - text.data())}).value_or(value);
    if (std::abs(decimal - value) <= error) {
      return decimal;
    }
  }
  return std::abs(value) > error ? value : 0;
}

/// A number that a person might have chosen: a short decimal, or a short decimal times π.
struct RoundNumber {
  double value;
  int digits;
};

/// The round number with the fewest digits within `error` of the value.
inline RoundNumber roundest(double value, double error) {
  constexpr int max_digits = 9;
  if (std::abs(value) <= error) {
    return {0, 0};
  }
  for (int digits = 1; digits < max_digits; ++digits) {
    for (const double factor : {1.0, std::numbers::pi}) {
      // Only the positive powers of ten are exact.
      const int decimals = digits - 1 - decade(std::abs(value) / factor);
      const double up = std::pow(10.0, std::max(decimals, 0));
      const double down = std::pow(10.0, std::max(-decimals, 0));
      const double candidate = std::round(value / factor * up / down) * down / up * factor;
      // Some multiple of π with many digits lies near any number, and few people would choose one.
      constexpr double odds_if_short = 0.02;
      constexpr double odds_if_long = 0.001;
      const bool by_chance =
          factor != 1 && 2 * error * up / down / factor > (digits < 3 ? odds_if_short : odds_if_long);
      if (std::abs(candidate - value) <= error && !by_chance) {
        return {candidate, digits};
      }
    }
  }
  return {value, max_digits};
}

/// Undoes rounding where that is plain: 6.28319 ± 0.00001 is 2π. Other values stay as they are.
inline double restored(double value, double error) {
  const RoundNumber round = roundest(value, error);
  constexpr int few_digits = 3;
  return round.digits <= few_digits ? round.value : value;
}

}  // namespace ono::detail::sampled
