#include <cmath>
#include <stdexcept>
#include <vector>

#include <gmock/gmock.h>

#include <ono/ono.hpp>
#include <ono/solve.hpp>

namespace on_a_line {

using Fractional =
    ono::CrankNicolsonGalerkin<ono::Hermite3, ono::CutoffWeight, ono::FractionalKdV, ono::Absorbing>;
const ono::CutoffWeight weight{.radius = 4};

double hump(double x) {
  return 2 * std::exp(-x * x / 2);
}

// Hermite cubics lose one order for an odd derivative (Dupont, 1973).
TEST(KdVOnALine, FollowsItsSolitonAtTheThirdOrder) {
  const ono::KdVSoliton soliton{.speed = 1};
  const std::vector<int> counts{50, 100, 200};
  std::vector<double> errors;
  for (const int count : counts) {
    ono::Galerkin<ono::Hermite3, ono::GaussCollocation<2>, ono::CutoffWeight, ono::KdV> scheme(
        ono::TruncatedLine{-25, 25, count}, weight);
    auto state = scheme.project(soliton.at(0));
    scheme.advance(state, {.until = 2, .max_step = 0.02});
    errors.push_back(ono::error_norms(scheme, state, soliton.at(2)).relative_l2);
  }
  EXPECT_NEAR(ono::fitted_order(counts, errors), 3, 0.2);
  EXPECT_LT(errors.back(), 1e-4);
}

TEST(ExtendedKdVOnALine, FollowsItsSolitonWithSplines) {
  const ono::GardnerSoliton soliton{.cubic = -0.2, .speed = 0.5};
  ono::CrankNicolsonGalerkin<ono::BSpline<3>, ono::ExtendedKdV> scheme(ono::TruncatedLine{-40, 40, 400},
                                                                       ono::ExtendedKdV{.cubic = -0.2});
  auto state = scheme.project(soliton.at(0));
  scheme.advance(state, {.until = 4, .max_step = 0.02});
  EXPECT_LT(ono::error_norms(scheme, state, soliton.at(4)).relative_l2, 2e-5);
}

TEST(FractionalKdVOnALine, AgreesWithSolveAtEveryOrder) {
  for (const double order : {1.0, 1.0 + 1e-9, 1.3, 1.7, 2 - 1e-9, 2.0}) {
    const ono::FractionalKdV equation{.order = order, .speed = 0.3, .dispersion = 0.8};
    Fractional scheme(ono::TruncatedLine{-40, 40, 640}, weight, equation);
    auto state = scheme.project(hump);
    scheme.advance(state, {.until = 0.5, .max_step = 0.0025});
    const auto exact = ono::solve(ono::Line{-5, 5}, hump, {.until = 0.5}, equation);
    EXPECT_LT(ono::local_error_norms(scheme, state, exact, -5, 5).relative_l2, 1e-4) << order;
  }
}

TEST(FractionalKdVOnALine, ConservesMomentumWithoutAWeight) {
  ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Unweighted, ono::FractionalKdV> scheme(
      ono::TruncatedLine{-8, 8, 64});
  auto state = scheme.project(hump);
  const double before = scheme.invariants(state).momentum;
  scheme.advance(state, {.until = 10, .max_step = 0.05});
  EXPECT_NEAR(scheme.invariants(state).momentum, before, 1e-11);
}

TEST(FractionalKdVOnALine, RefusesAnOrderBelowOne) {
  EXPECT_THAT(([] {
                Fractional(ono::TruncatedLine{-8, 8, 64}, weight, ono::FractionalKdV{.order = 0.5});
              }),
              testing::ThrowsMessage<std::invalid_argument>(testing::HasSubstr("from 1 to 2")));
}

TEST(SlowKdVOnALine, ConvergesToSolveForABox) {
  const auto box = [](double x) { return std::abs(x) < 1 ? 2.0 : 0.0; };
  const auto exact = ono::solve(ono::Line{-4, 4}, box, {.until = 0.25, .tolerance = 1e-4}, ono::KdV{});
  std::vector<double> errors;
  for (const int count : {64, 256}) {
    Fractional scheme(ono::TruncatedLine{-8, 8, count}, weight, ono::FractionalKdV{.order = 2});
    auto state = scheme.project(box, {-1, 1});
    scheme.advance(state, {.until = 0.25, .max_step = std::pow(scheme.spacing(), 3) / 4});
    errors.push_back(ono::local_error_norms(scheme, state, exact, -4, 4).relative_l2);
  }
  EXPECT_LT(errors[1], errors[0] / 4);
  EXPECT_LT(errors[1], 0.01);
}

TEST(FractionalKdVOnALine, TakesLongStepsOnAFineMesh) {
  for (const double order : {1.9, 2.0}) {
    std::vector<double> crests;
    for (const int count : {400, 3200}) {
      Fractional scheme(ono::TruncatedLine{-15, 15, count}, weight, ono::FractionalKdV{.order = order});
      auto state = scheme.project(hump);
      scheme.advance(state, {.until = 0.3, .max_step = 0.1});
      crests.push_back(scheme.evaluate(state, 0.0));
    }
    EXPECT_NEAR(crests[0], crests[1], 1e-5);
  }
}

}  // namespace on_a_line
