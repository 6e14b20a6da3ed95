// A tolerance is kept, without needless steps, and the diagnosis knows the error of fixed steps.

#include <algorithm>
#include <vector>

#include "tests/support/cases.hpp"
#include "tests/support/schemes.hpp"

namespace promise_test {
using namespace support;

template <class Stepper>
class SlowPromise : public testing::Test {
 protected:
  using S = ono::Galerkin<ono::Fourier, Stepper, ono::FractionalKdV>;
};

using Steppers = testing::Types<ono::CrankNicolson, ono::GaussCollocation<2>, ono::GaussCollocation<7>,
                                ono::GaussCollocation<8>, ono::ExponentialGauss<2>, ono::ExponentialGauss<3>,
                                ono::ExponentialGauss<7>, ono::ExponentialGauss<8>>;
TYPED_TEST_SUITE(SlowPromise, Steppers, );

TYPED_TEST(SlowPromise, IsKeptWithoutNeedlessSteps) {
  CaseMaker random(TypeParam::order);
  std::vector<double> ratios;
  for (const Case& problem : cases()) {
    const double tolerance = random.between(std::max(1e-7, std::pow(0.03, TypeParam::order)), 1e-2);
    typename TestFixture::S scheme(problem.domain, problem.equation);
    auto state = scheme.project(problem.initial);
    const auto steps = scheme.advance(state, {.until = problem.until, .tolerance = tolerance}).steps;
    const double ratio = error_of(scheme, state, problem.exact) / tolerance;
    EXPECT_LT(ratio, 10) << problem.name << "to " << tolerance;
    if (steps > 1) {  // No run has fewer.
      ratios.push_back(ratio);
    }
  }
  std::sort(ratios.begin(), ratios.end());
  EXPECT_GT(ratios[ratios.size() / 2], 0.05);
}

TYPED_TEST(SlowPromise, OfTheDiagnosisIsAFactorOfTen) {
  expect_errors_diagnosed<typename TestFixture::S>();
}

TYPED_TEST(SlowPromise, IgnoresAWaveFarSmallerThanTheTolerance) {
  typename TestFixture::S scheme(ono::Periodic{-pi, pi, 256}, ono::FractionalKdV{2});
  const auto steps_with = [&](double ripple) {
    auto state = scheme.project([&](double x) { return std::cos(x) + ripple * std::cos(100 * x); });
    return scheme.advance(state, {.until = 5, .tolerance = 1e-4}).steps;
  };
  EXPECT_LE(steps_with(1e-6), steps_with(0) * 11 / 10 + 1);
}

// The wave a cos x is slower by a²/8, and its harmonics are of the size a/2 beside it.
TEST(SlowTolerance, CountsTheSlowShiftOfAWeakWave) {
  constexpr double a = 0.01;
  const auto check = [](auto scheme) {
    ono::State state = scheme.project([](double x) { return a * std::cos(x); });
    scheme.advance(state, {.until = 2e4, .tolerance = 1e-2});
    EXPECT_LT(
        ono::error_norms(scheme, state, [](double x) { return a * std::cos(x + 2e4 * (1 - a * a / 8)); })
            .relative_l2,
        3e-2);
  };
  const ono::Periodic circle{0, 2 * pi, 16};
  check(ono::Galerkin<ono::Fourier, ono::ExponentialGauss<8>>(circle));
  check(ono::Galerkin<ono::Fourier, ono::GaussCollocation<4>>(circle));
}

}  // namespace promise_test
