#include <vector>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace conservation_test {
using namespace support;

template <class Domain>
void expect_conservation(const Domain& domain) {
  Plain scheme(domain);
  auto state = scheme.project(wave.at(0));
  const auto before = scheme.invariants(state);
  EXPECT_EQ(scheme.advance(state, {.until = 500, .max_step = 0.05}).steps, 10000);
  const auto after = scheme.invariants(state);
  EXPECT_NEAR(after.mass / before.mass, 1, 1e-11);
  EXPECT_NEAR(after.momentum / before.momentum, 1, 1e-11);
}

TEST(SlowConservation, HoldsOverTenThousandStepsOnACircle) {
  expect_conservation(wave_domain(64));
}

TEST(SlowConservation, HoldsOverTenThousandStepsOnALine) {
  expect_conservation(ono::TruncatedLine{-15, 15, 64});
}

TEST(CrankNicolson, ForwardsThenBackwardsReturnsToTheStart) {
  Paper weighted(ono::TruncatedLine{-15, 15, 24});
  Paper periodic(wave_domain(24));
  for (Paper* scheme : {&weighted, &periodic}) {
    const auto start = scheme->project(wave.at(0));
    auto state = start;
    scheme->advance(state, {.until = 2, .max_step = 0.2});
    EXPECT_GT(difference(state, start), 0.1);
    scheme->advance(state, {.until = 0, .max_step = 0.2});
    EXPECT_LT(difference(state, start), 1e-13);
  }
}

TEST(SlowCrankNicolson, IsOfSecondOrderInTime) {
  Paper scheme(wave_domain(256));
  const std::vector<double> steps{20, 40, 80};
  std::vector<double> errors;
  errors.reserve(steps.size());
  for (const double count : steps) {
    errors.push_back(error_of_run(scheme, wave, {.until = 4, .max_step = 4 / count}));
  }
  EXPECT_THAT(ono::convergence_rates(steps, errors), testing::Each(testing::DoubleNear(2, 0.02)));
}

TEST(Invariants, OfASolitonOnALongLineAreTheKnownOnes) {
  const double c = 0.7;
  const double reach = 200;
  const Paper scheme(ono::TruncatedLine{-reach, reach, 1600});
  const auto q = scheme.invariants(scheme.project(ono::Soliton{c, 0}.at(0)));
  EXPECT_NEAR(q.mass, 8 * std::atan(c * reach), 1e-10);
  EXPECT_NEAR(q.momentum, 4 * pi * c, 1e-5);
  EXPECT_NEAR(q.energy, 4 * pi * c * c, 1e-4);
}

}  // namespace conservation_test
