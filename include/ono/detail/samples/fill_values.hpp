#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <vector>

#include <ono/detail/base/numbers.hpp>

namespace ono::detail::sampled {

/// Whether loggers, models or file formats write this number, with either sign, where they have no value.
inline bool is_like_fill_value(double value) {
  constexpr std::array usual{99.0,     99.9,      99.99,  99.999,  999.0,   999.9,    999.99,
                             999.999,  9999.0,    9999.9, 9999.99, 32767.0, 32768.0,  99999.0,
                             999999.0, 9999999.0, 1e10,   1e20,    1e30,    1e32,     1e34,
                             1e35,     1e36,      1e37,   1e38,    9.97e36, 3.4028e38};
  const double size = std::abs(value);
  const double rounding = size < 1e30 ? 1e-7 : 1e-3;  // Of a float, or of a huge number that is cut short.
  return size >= usual.front() && std::any_of(usual.begin(), usual.end(), [=](double fill) {
           return std::abs(size - fill) <= rounding * fill;
         });
}

/// The places of the fill values, ascending. Such a number may be real, so it counts only if it stands out
/// from the values on both sides.
inline std::vector<std::size_t> fill_values_in(const std::vector<double>& values) {
  constexpr double sea_birds = -9.99e-29;
  constexpr double many_steps = 3;  // Of those between the neighbours.
  constexpr double slight = 0.02;   // Of the number. So near, it may be noise.

  constexpr double large = 9999;
  std::vector<std::size_t> found;
  std::vector<std::size_t> suspects;
  std::vector<std::size_t> others;
  for (std::size_t j = 0; j < values.size(); ++j) {
    if (std::abs(values[j] / sea_birds - 1) < 1e-6) {
      found.push_back(j);
    } else if (is_finite(values[j])) {
      (is_like_fill_value(values[j]) ? suspects : others).push_back(j);
    }
  }
  // Data of two values are a box, or two layers.
  const bool is_flat =
      std::all_of(others.begin(), others.end(), [&](auto j) { return values[j] == values[others[0]]; });
  for (auto j = suspects.begin(); j != suspects.end() && !others.empty(); ++j) {
    const auto next = std::lower_bound(others.begin(), others.end(), *j) - others.begin();
    const auto beside = [&](std::ptrdiff_t offset) {
      return values[*(others.begin() + std::clamp<std::ptrdiff_t>(next + offset, 0, std::ssize(others) - 1))];
    };
    const double value = values[*j];
    const double outside =
        std::max(std::min(beside(-1), beside(0)) - value, value - std::max(beside(-1), beside(0)));
    const double step = std::max(std::abs(beside(-1) - beside(-2)), std::abs(beside(1) - beside(0)));
    if (outside > std::max(many_steps * step, slight * std::abs(value)) &&
        !(is_flat && value >= 0 && value < large)) {
      found.push_back(*j);
    }
  }
  std::sort(found.begin(), found.end());
  return found;
}

}  // namespace ono::detail::sampled
