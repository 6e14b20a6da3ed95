#pragma once

#include <ono/solve.hpp>

#include "tests/support/cases.hpp"

namespace support {

/// The L² norm of the difference on [a, b].
inline double distance(const Function& u, const Function& v, double a, double b) {
  constexpr int count = 600;
  double squares = 0;
  for (int j = 0; j < count; ++j) {
    const double x = a + (b - a) * (j + 0.5) / count;
    squares += std::pow(u(x) - v(x), 2);
  }
  return std::sqrt(squares * (b - a) / count);
}

inline const Function zero = [](double) { return 0; };

inline double relative_distance(const Function& u, const Function& exact, double a, double b) {
  return distance(u, exact, a, b) / distance(exact, zero, a, b);
}

/// `floor` is the error of the reference itself.
inline void expect_kept(const ono::Solution& u, double error, double floor = 1e-13) {
  EXPECT_LT(error, 3 * u.tolerance() + floor);
  EXPECT_LT(error, 3 * u.error() + floor);
  EXPECT_LE(u.error(), u.tolerance());
}

}  // namespace support
