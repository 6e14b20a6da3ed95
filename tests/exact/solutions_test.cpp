#include <functional>

#include "examples/paper.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace solutions_test {
using namespace support;

using Function = std::function<double(double)>;

/// A central difference of order six.
double slope(const Function& f, double x) {
  const double h = 1e-2;
  const auto odd = [&](int k) { return f(x + k * h) - f(x - k * h); };
  return (45 * odd(1) - 9 * odd(2) + odd(3)) / (60 * h);
}

/// The midpoint rule over (0, reach), which converges fast for an even function that is periodic or decays.
double integral(const Function& f, double reach) {
  const int count = 2000;
  double sum = 0;
  for (int j = 0; j < count; ++j) {
    sum += f((j + 0.5) * reach / count);
  }
  return sum * reach / count;
}

/// ∫ kernel(z) (f(x − z) − f(x + z)) dz over (0, reach).
Function convolved(const Function& f, const Function& kernel, double reach) {
  return
      [=](double x) { return integral([&](double z) { return kernel(z) * (f(x - z) - f(x + z)); }, reach); };
}

/// The Hilbert transform on the line, with z = 10 tan θ.
Function hilbert(const Function& f) {
  return [f](double x) {
    const auto integrand = [&](double theta) {
      const double z = 10 * std::tan(theta);
      return (f(x - z) - f(x + z)) / (pi * std::sin(theta) * std::cos(theta));
    };
    return integral(integrand, pi / 2);
  };
}

/// Checks u_t + u u_x = (L u)_xx, where L is the equation's operator of order zero. No scheme is involved.
template <ono::ExactSolution U>
void expect_no_residual(const U& u, const std::function<Function(Function)>& transform, double t) {
  const Function field = transform(u.at(t));
  for (const double x : {-4.0, -0.6, 0.0, 1.3}) {
    const double u_t = slope([&](double time) { return u(x, time); }, t);
    const double dispersion = slope([&](double y) { return slope(field, y); }, x);
    EXPECT_NEAR(u_t + u(x, t) * slope(u.at(t), x), dispersion, 1e-8) << "x = " << x;
    EXPECT_GT(std::abs(u_t), 1e-4);
  }
}

TEST(SlowExactSolutions, OnTheLineSatisfyTheEquation) {
  expect_no_residual(ono::Soliton{0.8, 0.2}, hilbert, 1);
  expect_no_residual(paper::two_solitons, hilbert, 90);
  expect_no_residual(ono::MultiSoliton{{0.3, 1}, {0.9, -2}, {0.5, 0}}, hilbert, 1);
}

TEST(SlowExactSolutions, OnTheCircleSatisfyTheEquation) {
  const auto kernel = [](double z) { return 1 / (30 * std::tan(pi * z / 30)); };
  expect_no_residual(
      wave, [&](const Function& f) { return convolved(f, kernel, 15); }, 1);
}

TEST(SlowExactSolutions, OfTheRelativesSatisfyTheirEquations) {
  // The multiplier (k coth δk − 1/δ) / ik has the kernel (coth(πz/2δ) − sgn z) / 2δ. Its jump adds
  // h² f'(x) / 24δ to the midpoint rule, which is taken off.
  const double depth = 1.5;
  const double reach = 20;
  const auto kernel = [&](double z) { return (1 / std::tanh(pi * z / (2 * depth)) - 1) / (2 * depth); };
  const auto transform = [&](const Function& f) -> Function {
    return [&, f](double x) {
      return convolved(f, kernel, reach)(x) - std::pow(reach / 2000, 2) * slope(f, x) / (24 * depth);
    };
  };
  expect_no_residual(ono::IntermediateLongWaveSoliton{depth, 0.8, 0.1}, transform, 1);
  expect_no_residual(
      ono::KdVSoliton{0.7, 0.1},
      [](const Function& f) -> Function { return [f](double x) { return -slope(f, x); }; }, 1);
}

TEST(MultiSoliton, IsThePapersFormulaOnceItsMisprintIsMended) {
  const auto printed = [](double x, double t, int power) {
    const double c1 = 0.3;
    const double c2 = 0.6;
    const double l1 = x - c1 * t + 30;
    const double l2 = x - c2 * t + 55;
    const double gap = std::pow(c1 - c2, 2);
    return 4 * c1 * c2 * (c1 * l1 * l1 + c2 * l2 * l2 + std::pow(c1 + c2, power) / (c1 * c2 * gap)) /
           (std::pow(c1 * c2 * l1 * l2 - std::pow(c1 + c2, 2) / gap, 2) + std::pow(c1 * l1 + c2 * l2, 2));
  };
  EXPECT_NEAR(paper::two_solitons(0, 90), 0.471081634643519, 1e-14);
  EXPECT_NEAR(paper::two_solitons.at(0)(-55), 1.219672131147541, 1e-14);
  EXPECT_NEAR(paper::two_solitons(3.0, 100), printed(3, 100, 3), 1e-14);
  EXPECT_GT(std::abs(paper::two_solitons(3.0, 100) - printed(3, 100, 2)), 0.01);
}

TEST(ExactSolutions, RefuseParametersForWhichThereIsNone) {
  EXPECT_THAT([] { ono::KdVSoliton{}(0.0, support::nan); }, refuses("must be finite"));
  EXPECT_THAT([] { ono::Soliton{-1}(0.0, 0); }, refuses("speed is -1"));
  EXPECT_THAT([] { ono::MultiSoliton({{1, 0}, {1, 5}}); }, refuses("all speeds must differ"));
  EXPECT_THAT(([] { ono::PeriodicWave{0.1, 30}(0.0, 0); }), refuses("product above 2π"));
  EXPECT_THAT(([] { ono::IntermediateLongWaveSoliton{2, 2}(0.0, 0); }), refuses("product below π"));
}

}  // namespace solutions_test
