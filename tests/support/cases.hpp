#pragma once

// Seeded problems on a circle whose solutions are known without stepping in time.

#include <complex>
#include <functional>
#include <numeric>
#include <random>
#include <sstream>
#include <string>
#include <vector>

#include <ono/exact/explicit_formula.hpp>
#include <ono/ono.hpp>

#include "tests/support/support.hpp"

namespace support {

using Function = std::function<double(double)>;

struct Case {
  std::string name;
  ono::FractionalKdV equation;  // Of order 1 or 2, so that one type of scheme serves both equations.
  ono::Periodic domain;
  double until;
  Function initial;
  Function exact;
};

/// The solution of the equation without its flux, from the sums of n samples.
inline Function linear_flow(const Function& data, const ono::Periodic& circle, double order, double time) {
  const double period = circle.b - circle.a;
  const auto n = static_cast<int>(circle.elements);
  std::vector<std::complex<double>> modes(static_cast<std::size_t>(n / 2));
  for (int j = 0; j < n; ++j) {
    const double x = circle.a + period * j / n;
    const double value = data(x) / n;
    for (int k = 0; k < n / 2; ++k) {
      const double kappa = 2 * pi * k / period;
      modes[static_cast<std::size_t>(k)] +=
          value * std::polar(1.0, std::pow(kappa, order + 1) * time - kappa * x);
    }
  }
  return [modes, period](double x) {
    const std::complex<double> z = std::polar(1.0, 2 * pi * x / period);
    const auto sum = std::accumulate(modes.rbegin(), modes.rend(), std::complex<double>(),
                                     [z](auto so_far, auto mode) { return so_far * z + mode; });
    return 2 * sum.real() - modes[0].real();
  };
}

class CaseMaker {
 public:
  explicit CaseMaker(unsigned seed) : random_(seed) {}

  /// In turn: humps of both signs, packets and a packet on a hump for Benjamin–Ono; solitons and the linear
  /// flow for both equations.
  Case next() {
    switch (made_++ % 8) {
      case 0:
        return by_formula(between(0.3, 3), between(1.5, 3), 0, between(1, 8));
      case 1:
        return by_formula(-between(1e-4, 10), between(1, 2), 0, between(0.3, 2));
      case 2:
        return by_formula(between(1e-8, 1), between(2, 4), between(1, 4), between(0.5, 20));
      case 3:
        return by_formula(between(0.1, 2), 3, 0, between(1, 4), between(1e-5, 1e-2));
      case 4:
        return periodic_wave(between(0.3, 0.6), between(3, 100));
      case 5:
        return kdv_soliton(between(1, 3.3), between(0.5, 10));
      default:
        return linear(made_ % 8 == 0 ? 1 : 2, between(1, 3), between(0.1, 2), between(0.2, 10));
    }
  }

  /// Uniform in the logarithm. The standard distributions differ between libraries.
  double between(double low, double high) {
    return low * std::pow(high / low, static_cast<double>(random_()) / std::mt19937::max());
  }

 private:
  static constexpr ono::Periodic circle{-20, 20, 384};

  template <class... Values>
  static std::string name_of(const Values&... values) {
    std::ostringstream text;
    ((text << values << ' '), ...);
    return text.str();
  }

  static Function packet(double height, double width, double wavenumber, double ripple = 0) {
    return [=](double x) {
      return height * gaussian(x / width) * std::cos(wavenumber * x) +
             ripple * gaussian(x / 2) * std::cos(6 * x);
    };
  }

  static Case by_formula(double height, double width, double wavenumber, double until, double ripple = 0) {
    const Function data = packet(height, width, wavenumber, ripple);
    const ono::ExplicitFormula formula(ono::Periodic{circle.a, circle.b, 256}, data);
    return {name_of("formula", height, width, wavenumber, until, ripple),
            {1},
            circle,
            until,
            data,
            formula.at(until)};
  }

  static Case periodic_wave(double speed, double until) {
    const ono::PeriodicWave exact{.speed = speed, .period = 30};
    return {name_of("wave", speed, until), {1}, {-15, 15, 192}, until, exact.at(0), exact.at(until)};
  }

  static Case kdv_soliton(double speed, double until) {
    const auto at = [speed](double time) {
      return [=](double x) { return ono::KdVSoliton{speed}(std::remainder(x - speed * time, 50), 0); };
    };
    return {name_of("soliton", speed, until), {2}, {-25, 25, 384}, until, at(0), at(until)};
  }

  static Case linear(double order, double width, double wavenumber, double until) {
    const Function data = packet(1e-8, width, wavenumber);
    return {name_of("linear", order, width, wavenumber, until), {order}, {-20, 20, 192}, until, data,
            linear_flow(data, {-20, 20, 192}, order, until)};
  }

  std::mt19937 random_;
  int made_ = 0;
};

/// The same cases for every test of a program.
inline const std::vector<Case>& cases() {
  static const std::vector<Case> all = [] {
    CaseMaker maker(2018);
    std::vector<Case> made(24);
    std::generate(made.begin(), made.end(), [&] { return maker.next(); });
    return made;
  }();
  return all;
}

/// The L² error over that norm of the data.
template <ono::Scheme S>
double error_of(const S& scheme, const ono::State& state, const Function& exact) {
  const ono::State expected = scheme.project(exact);
  ono::State error = expected;
  error.coefficients -= state.coefficients;
  return scheme.weighted_norm(error) / scheme.weighted_norm(expected);
}

/// For fixed steps, wherever the error is between 1e-4 and 0.3.
template <ono::Scheme S>
void expect_errors_diagnosed() {
  int judged = 0;
  for (const Case& problem : cases()) {
    S scheme(problem.domain, problem.equation);
    const auto start = scheme.project(problem.initial);
    for (double steps = 1, error = 1; error > 1e-4 && steps < 1000; steps *= 2) {
      auto state = start;
      try {
        scheme.advance(state, {.until = problem.until, .max_step = problem.until / steps});
      } catch (const ono::ConvergenceError&) {
        continue;
      }
      error = error_of(scheme, state, problem.exact);
      if (error > 1e-4 && error < 0.3) {
        ++judged;
        EXPECT_NEAR(std::log10(ono::diagnose(scheme, state).time_error / error), 0, 1)
            << problem.name << "in " << steps << " steps";
      }
    }
  }
  EXPECT_GT(judged, 8);
}

}  // namespace support
