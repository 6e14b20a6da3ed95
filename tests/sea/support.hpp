#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>
#include <string>
#include <vector>

#include <gmock/gmock.h>

#include <ono/sea.hpp>

namespace support {

inline const auto lamb_yan = [](double depth) { return 9.81 * 3.3955 / 50000 * std::exp(-depth / 50); };

/// The coefficients of two layers, as textbooks give them.
inline ono::ExtendedKdV two_layers(double gravity, double upper, double lower) {
  const double c = std::sqrt(gravity * upper * lower / (upper + lower));
  return {-3 * c * (upper * upper + lower * lower + 6 * upper * lower) / (8 * std::pow(upper * lower, 2)), c,
          1.5 * c * (upper - lower) / (upper * lower), c * upper * lower / 6};
}

/// Layers whose mean density makes the reduced gravity 0.02 m/s².
inline ono::Stratification interface_at(double depth) {
  constexpr double half = 0.01 * 1025 / 9.81;
  return ono::Stratification::from_layers({depth, depth}, {1025 - half, 1025 + half});
}

inline auto has(const std::string& text) {
  return testing::Contains(testing::HasSubstr(text));
}

inline auto is_refused(const std::string& text) {
  return testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr(text));
}

}  // namespace support
