#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "examples/paper.hpp"
#include "tests/support/operators.hpp"
#include "tests/support/schemes.hpp"

namespace weights_test {
using namespace support;

using WithCutoff = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::CutoffWeight>;
using WithFunction = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::FunctionWeight>;

TEST(AffineWeight, IsThePapersOnItsLineAndOneOnACircle) {
  const auto shifted = [](double x) { return gaussian((x - 30) / 8); };
  const double squares = 8 * std::sqrt(pi / 2);
  const Paper line(paper::domain(256));
  const auto u = line.project(shifted);
  EXPECT_NEAR(std::pow(line.weighted_norm(u), 2), (120 + 30) * squares, 1e-7);
  EXPECT_NEAR(line.weighted_inner_product(u, line.project([](double) { return 1; })),
              (120 + 30) * 8 * std::sqrt(pi), 1e-7);

  const Paper circle(ono::Periodic{-100, 100, 256});
  EXPECT_NEAR(std::pow(circle.weighted_norm(circle.project(shifted)), 2), squares, 1e-9);
}

TEST(CutoffWeight, HasThePapersProperties) {
  const double radius = 2;
  const ono::CutoffWeight phi{radius};
  EXPECT_EQ(phi.value(-radius - 1), 1);
  EXPECT_EQ(phi.value(radius + 1), 2 + 2 * radius);
  const auto slope = [&](double x) { return phi.derivative(x); };
  for (int j = -40; j < 40; ++j) {
    const double x = j / 10.0;
    EXPECT_EQ(slope(x) == 1, std::abs(x) <= radius);
    EXPECT_EQ(slope(x) == 0, std::abs(x) >= radius + 1);
    EXPECT_THAT(slope(x), testing::AllOf(testing::Ge(0), testing::Le(1)));
    using Rule = boost::math::quadrature::gauss_kronrod<double, 31>;
    EXPECT_NEAR(phi.value(x + 0.1) - phi.value(x), Rule::integrate(slope, x, x + 0.1, 3), 1e-13);
  }
  // √φ' is smooth because it vanishes faster than any power.
  EXPECT_LT(std::sqrt(slope(radius + 1 - 0.01)), std::pow(0.01, 10));
}

TEST(SlowCutoffWeight, GivesTheErrorsOfAnIndependentImplementation) {
  WithCutoff scheme(paper::domain(512), ono::CutoffWeight{.radius = 80});
  const auto figures = paper::run(scheme);
  EXPECT_NEAR(figures[0].error / 4.57e-3, 1, 0.01);
  EXPECT_NEAR(figures[1].error / 7.19e-3, 1, 0.01);
}

TEST(FunctionWeight, ThatIsAffineRunsLikeAffineWeight) {
  const ono::TruncatedLine line{-10, 10, 20};
  WithFunction given(line, ono::FunctionWeight{[](double x) { return 12 + x; }, [](double) { return 1.0; }});
  Paper built_in(line);
  const ono::Soliton soliton{0.5, 3};
  EXPECT_LT(difference(run(given, soliton, {.until = 1}), run(built_in, soliton, {.until = 1})), 1e-12);
}

// The run is short, because this weight amplifies waves on the scale of the mesh wherever it falls.
TEST(SlowFunctionWeight, ThatIsPeriodicConvergesToThePeriodicWave) {
  const auto error = [](ono::Index elements) {
    WithFunction scheme(wave_domain(elements), wavy);
    return error_of_run(scheme, wave, {.until = 0.25, .max_step = 0.001});
  };
  EXPECT_GT(ono::fitted_order({32, 64, 256}, {error(32), error(64), error(256)}), 2.8);
}

TEST(SlowAffineWeight, KeepsTheSchemeStableForEitherSignOfTheDispersion) {
  const ono::Soliton soliton{0.5};
  for (const double sign : {1.0, -1.0}) {
    Paper scheme(ono::TruncatedLine{-50, 50, 256},
                 ono::BenjaminOno{.nonlinearity = sign, .dispersion = sign});
    const auto state = run(scheme, soliton, {.until = 20, .max_step = 0.02});
    EXPECT_LT(ono::error_norms(scheme, state, soliton.at(20 * sign)).relative_l2, 3e-3);
  }
}

TEST(Weights, AreRefusedUnlessPositivePeriodicAndConsistent) {
  const ono::TruncatedLine line{-5, 5, 16};
  const ono::Periodic circle{-5, 5, 16};
  const auto affine = [](double offset, double slope) {
    return ono::FunctionWeight{[offset](double x) { return offset + x; }, [slope](double) { return slope; }};
  };
  EXPECT_THAT([&] { WithFunction(line, affine(4, 1)); }, refuses("must be positive"));
  EXPECT_THAT([&] { WithFunction(line, affine(support::nan, 1)); }, refuses("must be positive and finite"));
  EXPECT_THAT([&] { WithFunction(line, affine(9, -1)); }, refuses("does not match the slope"));
  EXPECT_THAT([&] { WithFunction(circle, affine(9, 1)); }, refuses("must be periodic"));
  EXPECT_THAT([&] { WithCutoff(circle, ono::CutoffWeight{2}); }, refuses("must be periodic"));
  EXPECT_THAT([&] { const WithCutoff scheme(line); }, refuses("pass CutoffWeight{.radius = R}"));
  EXPECT_THAT([&] { const WithFunction scheme(line); }, refuses("needs two functions"));
}

TEST(Weights, WithKinksAreAsAccurateAsSmoothOnes) {
  const ono::FunctionWeight kinked{[](double x) { return 3 + std::clamp(x, -2.0, 2.0); },
                                   [](double x) { return std::abs(x) < 2 ? 1 : 0; }};
  ono::CrankNicolsonGalerkin<ono::Hermite3, ono::FunctionWeight> scheme(ono::TruncatedLine{-100, 100, 1024},
                                                                        kinked);
  const ono::Soliton soliton{.speed = 0.5};
  auto state = scheme.project(soliton.at(0));
  scheme.advance(state, {.until = 4, .max_step = 0.02});
  EXPECT_LT(ono::local_error_norms(scheme, state, soliton.at(4), -50, 50).relative_l2, 3e-5);
}

}  // namespace weights_test
