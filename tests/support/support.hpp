#pragma once

#include <cmath>
#include <numbers>
#include <stdexcept>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include <ono/core/state.hpp>

namespace support {

inline constexpr double pi = std::numbers::pi;
inline constexpr double nan = std::numeric_limits<double>::quiet_NaN();
inline constexpr double infinity = std::numeric_limits<double>::infinity();

/// Matches a callable that throws `Error` with these words in its message.
template <class Error = std::invalid_argument>
auto refuses(const std::string& words) {
  return testing::ThrowsMessage<Error>(testing::HasSubstr(words));
}

/// The exception that a callable throws.
template <class Error, class Action>
Error caught(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error;
  }
  throw std::logic_error("nothing was thrown");
}

/// The distance between the coefficients of two states, relative to those of the second.
template <class Real>
double difference(const ono::BasicState<Real>& a, const ono::BasicState<Real>& b) {
  return static_cast<double>((a.coefficients - b.coefficients).norm() / b.coefficients.norm());
}

inline bool same_bits(const ono::State& a, const ono::State& b) {
  return a.time == b.time && a.coefficients == b.coefficients;
}

inline double gaussian(double x) {
  return std::exp(-x * x);
}

/// The data on which the reference values for rough data are based, with the period 2π.
inline double box(double x) {
  return std::abs(x) < 1 ? 2 : 0;
}

}  // namespace support
