// The parts of `solve` that decide something, each by itself.

#include <gmock/gmock.h>

#include <ono/detail/problem/from_policies.hpp>
#include <ono/detail/solve/circle_geometry.hpp>
#include <ono/detail/solve/line/filter.hpp>
#include <ono/detail/solve/line/line_geometry.hpp>
#include <ono/detail/solve/steps/amplitude_drift.hpp>
#include <ono/detail/solve/steps/mode_growth.hpp>
#include <ono/detail/solve/steps/step_limits.hpp>
#include <ono/ono.hpp>

namespace parts_test {

using namespace ono::detail;

const auto box = [](double x) { return std::abs(x) < 1 ? 2.0 : 0.0; };

TEST(Work, RefusesAPredictionOnlyOnceItIsTrusted) {
  Work work{1e6};
  EXPECT_NO_THROW(work.require(5e6));
  EXPECT_THROW(work.require(5e6, 0), Refused);
  work.spent = 1e5;
  EXPECT_THROW(work.require(5e6), Refused);
  EXPECT_NO_THROW(work.require(8e5));
}

TEST(AmplitudeDrift, LastsUnlessItsSignChanges) {
  AmplitudeDrift steady;
  AmplitudeDrift undone;
  for (int j = 0; j < 1000; ++j) {
    steady.add(1e-9);
    undone.add(j % 20 < 10 ? 1e-9 : -1e-9);
  }
  EXPECT_EQ(steady.lasting(), 1);
  EXPECT_LT(undone.lasting(), 0.1);
}

TEST(StepLog, KeepsAFollowingStepShorterThanAllThatItOverlaps) {
  const StepLog log{{0, 1}, {2, 0.1}, {3, 1}};
  EXPECT_EQ(step_behind(log, 2, 0, 1, 9), 0.5);
  EXPECT_NEAR(step_behind(log, 2, 1.8, 1, 9), 0.2, 1e-15);
  EXPECT_EQ(step_behind(log, 2, 2.5, 1, 9), 0.05);
}

TEST(ModeGrowth, LooksAheadAndTellsAnInstabilityFromASteepeningWave) {
  const Problem problem = problem_of(
      ono::Circle{0, 1}, [](double) { return 1; }, checked_options({.until = 1}, 1e-6));
  const ProblemScales scales(problem, std::make_unique<CircleGeometry>(problem));
  ModeGrowth growth(scales, 60);
  EXPECT_FALSE(growth.needs_more(0.1, 1));
  EXPECT_TRUE(growth.needs_more(0.5, 1));
  for (const double ratio : {0.5, 1.1}) {
    PassPlan plan{.circle = {0, 1}, .size = 60, .unresolved = 1e-8, .courant = 2, .stepper = {}};
    growth.grow(plan, 72,
                tabulate<std::complex<double>>(30, [=](ono::Index k) { return std::pow(ratio, k); }), 0.5);
    EXPECT_GE(plan.size, 72);
    EXPECT_EQ(plan.courant, ratio < 1 ? 2 : 1);
  }
}

TEST(LineGrids, AreTwoCirclesThatHoldTheWindowAndGrow) {
  const Problem problem =
      problem_of(ono::Line{-30, 10}, ono::Soliton{1}.at(0), checked_options({.until = 5}, 1e-4));
  const ProblemScales scales(problem, std::make_unique<LineGeometry>(problem));
  const std::unique_ptr<Grids> grids = scales.geometry->grids(scales, 1e-4);
  const Interval coarse = grids->circle(false);
  EXPECT_TRUE(coarse.contains(-30) && coarse.contains(10));
  EXPECT_GE(grids->circle(true).length(), 1.2 * coarse.length());
  grids->lengthen(32, 1);  // The error of Benjamin–Ono goes as the fifth power.
  EXPECT_NEAR(grids->circle(false).length() / coarse.length(), 2, 1e-9);
}

// A filtered step is (1/π) ∫ F(k) sin(kx)/k dk + 1/2.
TEST(Filter, GivesDataAndSourcesTheSameLongWavesAndNoShortOnes) {
  const Problem problem = problem_of(ono::Line{-5, 5}, box, checked_options({.until = 1}, 1e-8),
                                     ono::Forcing{[](double x, double t) { return box(x) * (1 + t); }});
  const ProblemScales scales(problem, std::make_unique<LineGeometry>(problem));
  const Problem filtered = filtered_problem(scales, jumps_of_source(scales), 10);
  for (const double x : {-7.0, -1.1, 0.0, 0.97, 2.0}) {
    double exact = 0;
    for (double k = 5e-4; k < 14; k += 1e-3) {
      exact += 4e-3 / std::numbers::pi * std::exp(-std::pow(k / 10, 12)) * std::sin(k) / k * std::cos(k * x);
    }
    EXPECT_NEAR(filtered.data(x), exact, 1e-9);
    EXPECT_NEAR(filtered.terms.source(x, 0.5, 0), 1.5 * exact, 1e-9);
  }
}

TEST(Filter, LeavesAJumpThatMovesAlone) {
  const Problem problem = problem_of(ono::Line{-5, 5}, box, checked_options({.until = 1}, 1e-3),
                                     ono::Forcing{[](double x, double t) { return box(x - t); }});
  EXPECT_THAT(jumps_of_source(ProblemScales(problem, std::make_unique<LineGeometry>(problem))),
              testing::IsEmpty());
}

}  // namespace parts_test
