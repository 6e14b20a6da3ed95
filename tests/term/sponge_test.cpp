#include <cmath>

#include <gmock/gmock.h>

#include <ono/ono.hpp>
#include <ono/solve.hpp>

namespace sponge {

using Open = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::CutoffWeight, ono::Absorbing>;
using Closed = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::CutoffWeight>;
const ono::CutoffWeight weight{.radius = 4};

double box(double x) {
  return std::abs(x) < 1 ? 2 : 0;
}

TEST(SlowSponge, MakesAShortLineAsAccurateAsALongOne) {
  const auto exact = ono::solve(ono::Line{-4, 4}, box, {.until = 0.25});
  const auto run = [&](auto scheme) {
    auto state = scheme.project(box, {-1, 1});
    scheme.advance(state, {.until = 0.25, .max_step = std::pow(scheme.spacing(), 2) / 4});
    return std::pair(ono::local_error_norms(scheme, state, exact, -4, 4).relative_l2,
                     ono::diagnose(scheme, state).wrapped_at.has_value());
  };
  const double on_long_line = run(Closed(ono::TruncatedLine{-24, 24, 1152}, weight)).first;
  const auto [open, open_wraps] = run(Open(ono::TruncatedLine{-8, 8, 384}, weight));
  const auto [closed, closed_wraps] = run(Closed(ono::TruncatedLine{-8, 8, 384}, weight));
  EXPECT_LT(open, 1.1 * on_long_line);
  EXPECT_GT(closed, 3 * on_long_line);
  EXPECT_FALSE(open_wraps);
  EXPECT_TRUE(closed_wraps);
}

// Lengths are in units of 100 and times in units of 1000, with the default steps. The layer is
// sixteen widths of the soliton; a thinner one turns more of it back.
TEST(Sponge, TakesASolitonThatLeavesInPhysicalUnits) {
  ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Absorbing> scheme(
      ono::TruncatedLine{-21000, 5250, 1120},
      ono::BenjaminOno{.speed = 0.2, .nonlinearity = 0.1, .dispersion = 10});
  auto state = scheme.project([](double x) { return ono::Soliton{.speed = 0.5}(x / 100, 0); });
  const double before = scheme.invariants(state).momentum;
  scheme.advance(state, {.until = 2000});
  EXPECT_NEAR(scheme.invariants(state).momentum, before, 1e-3 * before);
  scheme.advance(state, {.until = 25000});
  EXPECT_LT(scheme.invariants(state).momentum, 2e-3 * before);
}

TEST(Wrapping, IsNamedAndTheResolutionIsNotBlamed) {
  // KdV is local, so its soliton passes the seam unharmed.
  ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Unweighted, ono::KdV> scheme(
      ono::TruncatedLine{-60, 60, 768});
  auto state = scheme.project(ono::KdVSoliton{1, 20}.at(0));
  scheme.advance(state, {.until = 5});
  EXPECT_TRUE(ono::diagnose(scheme, state).trustworthy());
  scheme.advance(state, {.until = 85});
  const ono::Diagnosis found = ono::diagnose(scheme, state);
  EXPECT_LT(found.at_ends, ono::Diagnosis::at_ends_limit);
  EXPECT_THAT(found.wrapped_at, testing::Optional(testing::AllOf(testing::Gt(5), testing::Lt(40))));
  EXPECT_TRUE(found.reaches_ends());
  EXPECT_FALSE(found.under_resolved());
}

TEST(Wrapping, IsNamedWhenItStopsTheRun) {
  ono::CrankNicolsonGalerkin<ono::Hermite3> scheme(ono::TruncatedLine{-40, 40, 512});
  auto state = scheme.project(ono::Soliton{.speed = 1, .position = 20}.at(0));
  EXPECT_THAT([&] { scheme.advance(state, {.until = 45}); },
              testing::ThrowsMessage<ono::ConvergenceError>(testing::HasSubstr("wrap round")));
}

}  // namespace sponge
