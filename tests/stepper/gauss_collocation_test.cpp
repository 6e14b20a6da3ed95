#include <vector>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace gauss_collocation_test {
using namespace support;

static_assert(std::same_as<ono::CrankNicolson, ono::GaussCollocation<1>>);

template <class Stepper>
class SlowGaussCollocation : public testing::Test {};

using Steppers = testing::Types<ono::GaussCollocation<1>, ono::GaussCollocation<2>, ono::GaussCollocation<3>,
                                ono::GaussCollocation<4>, ono::GaussCollocation<5>, ono::GaussCollocation<6>>;
TYPED_TEST_SUITE(SlowGaussCollocation, Steppers, );

// Few modes keep the problem from being stiff, so that the order shows before rounding does. The reference
// is the same semi-discrete system in many short steps.
TYPED_TEST(SlowGaussCollocation, HasTwiceAsManyOrdersAsStages) {
  const ono::Periodic circle{0, 2 * pi, 7};
  const auto data = [](double x) {
    return 0.5 * std::cos(x) + 0.3 * std::sin(2 * x) + 0.4 * std::cos(3 * x);
  };
  const double end = 4;
  Spectral fine(circle);
  auto reference = fine.project(data);
  fine.advance(reference, {.until = end, .max_step = end / 1024});

  ono::Galerkin<ono::Fourier, TypeParam> scheme(circle);
  const double fewest = TypeParam::stages <= 2 ? 256 : 128 / TypeParam::stages;
  const std::vector<double> counts{fewest, 2 * fewest};
  std::vector<double> errors;
  for (const double count : counts) {
    auto state = scheme.project(data);
    scheme.advance(state, {.until = end, .max_step = end / count});
    errors.push_back(difference(state, reference));
  }
  EXPECT_NEAR(ono::fitted_order(counts, errors), 2 * TypeParam::stages, 0.25);
}

TYPED_TEST(SlowGaussCollocation, ConservesMomentumAndIsReversible) {
  ono::Galerkin<ono::Fourier, TypeParam> scheme(wave_domain(48));
  const auto start = scheme.project([](double x) { return 2 * gaussian(x / 3); });
  auto state = start;
  scheme.advance(state, {.until = 10, .max_step = 0.25});
  EXPECT_NEAR(scheme.invariants(state).momentum / scheme.invariants(start).momentum, 1, 1e-13);
  scheme.advance(state, {.until = 0, .max_step = 0.25});
  EXPECT_LT(difference(state, start), 1e-13);
}

TEST(SlowStages, AgreeAcrossSolversAndHilbertPoliciesOnAWeightedLine) {
  using Stepper = ono::GaussCollocation<3>;
  const ono::TruncatedLine line{-20, 20, 48};
  const ono::Soliton soliton{0.4, 10};
  const ono::AdvanceOptions options{.until = 5, .max_step = 0.5};
  ono::Galerkin<ono::Hermite3, Stepper, ono::QuadratureHilbert> dense(line);
  ono::Galerkin<ono::Hermite3, Stepper, ono::Anderson> anderson(line);
  ono::Galerkin<ono::Hermite3, Stepper, ono::Picard> picard(line);
  ono::Galerkin<ono::Hermite3, Stepper, ono::Newton> newton(line);
  const auto expected = run(dense, soliton, options);
  EXPECT_LT(difference(run(anderson, soliton, options), expected), 1e-10);
  EXPECT_LT(difference(run(picard, soliton, options), expected), 1e-10);
  EXPECT_LT(difference(run(newton, soliton, options), expected), 1e-10);

  // Crank–Nicolson tends to the same solution, at its own order.
  Paper paper(line);
  const auto limit = run(anderson, soliton, {.until = 0.1, .max_step = 0.005});
  const auto error = [&](double dt) {
    return difference(run(paper, soliton, {.until = 0.1, .max_step = dt}), limit);
  };
  EXPECT_NEAR(error(0.001) / error(0.0005), 4, 0.05);
}

}  // namespace gauss_collocation_test
