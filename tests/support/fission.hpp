#pragma once

// The fission problem: a smooth hump on a circle breaks up into solitons and radiation.

#include <cmath>
#include <cstddef>

#include <ono/io/read_samples.hpp>

namespace fission {

inline constexpr double half_length = 50;
inline constexpr double end = 50;

inline double initial(double x) {
  return 1.5 * std::exp(-x * x / 36);
}

inline ono::Periodic domain(ono::Index n) {
  return {-half_length, half_length, n};
}

/// The relative error of u(x) at t = `end`, over the 128 points of the reference solution.
template <class F>
double error(const F& u) {
  static const ono::Samples reference = ono::read_samples(ONO_TEST_DATA "/fission.csv");
  double squares = 0;
  double reference_squares = 0;
  for (std::size_t j = 0; j < reference.x.size(); ++j) {
    squares += std::pow(u(reference.x[j]) - reference.u[j], 2);
    reference_squares += std::pow(reference.u[j], 2);
  }
  return std::sqrt(squares / reference_squares);
}

template <ono::Scheme S>
double error(const S& scheme, const ono::State& state) {
  return error([&](double x) { return scheme.evaluate(state, x); });
}

}  // namespace fission
