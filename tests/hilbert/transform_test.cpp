#include <complex>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace transform_test {
using namespace support;

double lorentzian(double x) {
  return 1 / (1 + x * x);
}

/// D^{1/2} of the Lorentzian, from its transform π exp(−|k|).
double half_derivative_of_lorentzian(double x) {
  return std::sqrt(pi) / 2 * std::pow(std::complex(1.0, -x), -1.5).real();
}

template <class S>
void expect_symbols_on_a_circle(ono::Index n, double tolerance) {
  const S scheme(ono::Periodic{-pi, pi, n});
  const auto state = scheme.project([](double x) { return 1 + std::cos(x) + std::sin(2 * x); });
  for (const double x : {-pi, -1.0, 0.0, 0.4, 3.1, 20.0}) {
    EXPECT_NEAR(scheme.hilbert(state, x), std::sin(x) - std::cos(2 * x), tolerance);
    EXPECT_NEAR(scheme.half_derivative(state, x), std::cos(x) + std::sqrt(2) * std::sin(2 * x),
                10 * tolerance);
  }
  EXPECT_NEAR(scheme.half_derivative_norm(state, -pi, pi), std::sqrt(3 * pi), tolerance);
  const auto primitive = [](double x) {
    return 1.5 * x + (std::sin(2 * x) - std::sin(4 * x)) / 4 -
           4 * std::sqrt(2) / 3 * std::pow(std::cos(x), 3);
  };
  EXPECT_NEAR(std::pow(scheme.half_derivative_norm(state, 2.1, 4), 2), primitive(4) - primitive(2.1),
              tolerance);
}

TEST(HilbertTransform, TakesCosineToSine) {
  expect_symbols_on_a_circle<Paper>(128, 1e-6);
  expect_symbols_on_a_circle<Spectral>(9, 1e-13);
}

TEST(SlowHilbertTransform, OnALineTendsToTheWholeLines) {
  const double x = 2;
  double previous = infinity;
  for (const int reach : {10, 20, 40}) {
    const Paper scheme(ono::TruncatedLine{-1.0 * reach, 1.0 * reach, 64L * reach});
    const auto state = scheme.project(lorentzian);
    const double error = std::abs(scheme.hilbert(state, x) - x * lorentzian(x));
    // The missing tails contribute 2x / (3π reach³).
    EXPECT_NEAR(error * std::pow(reach, 3), 2 * x / (3 * pi), 0.02);
    EXPECT_LT(error, previous / 7);
    EXPECT_NEAR(scheme.half_derivative(state, x), half_derivative_of_lorentzian(x), std::pow(reach, -2.5));
    previous = error;
  }
}

TEST(HilbertTransform, IsExactOnTheWholeLine) {
  const Line scheme(ono::WholeLine{0.5, 2, 128});
  const auto state = scheme.project(lorentzian);
  for (const double x : {-1e3, -2.0, 0.0, 0.7, 30.0}) {
    EXPECT_NEAR(scheme.hilbert(state, x), x * lorentzian(x), 1e-13);
    EXPECT_NEAR(scheme.derivative(state, x), -2 * x * std::pow(lorentzian(x), 2), 1e-12);
    EXPECT_NEAR(scheme.half_derivative(state, x), half_derivative_of_lorentzian(x), 1e-12);
  }
  // Over the line, ‖D^{1/2} u‖² = π ∫ k exp(−2k) dk. The tails beyond ±1000 hold 4e-7 of it.
  EXPECT_NEAR(std::pow(scheme.half_derivative_norm(state, -1000, 1000), 2), pi / 4, 1e-6);
}

}  // namespace transform_test
