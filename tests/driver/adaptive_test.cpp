#include "tests/support/fission.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace adaptive_test {
using namespace support;

template <class S>
void expect_error_near(double tolerance) {
  S scheme(fission::domain(512));
  auto state = scheme.project(fission::initial);
  scheme.advance(state, {.until = fission::end, .tolerance = tolerance});
  EXPECT_EQ(state.time, fission::end);
  EXPECT_LT(fission::error(scheme, state), 10 * tolerance);
  EXPECT_GT(fission::error(scheme, state), tolerance / 30);
}

TEST(SlowAdaptiveSteps, LeaveAnErrorNearTheToleranceOnFission) {
  for (const double tolerance : {1e-4, 1e-5, 1e-6, 1e-7, 1e-8, 1e-9, 1e-10}) {
    SCOPED_TRACE(tolerance);
    expect_error_near<Spectral>(tolerance);
    expect_error_near<ono::Galerkin<ono::Fourier, ono::GaussCollocation<3>>>(tolerance);
  }
  expect_error_near<ono::Galerkin<ono::Fourier>>(1e-4);
}

TEST(AdaptiveSteps, StopAtTimesThatAlmostCoincide) {
  Spectral scheme(wave_domain(32));
  auto state = run(scheme, wave, {.until = 1, .tolerance = 1e-8});
  scheme.advance(state, {.until = 1 + 1e-15, .tolerance = 1e-8});
  EXPECT_EQ(state.time, 1 + 1e-15);
  EXPECT_LT(scheme.advance(state, {.until = 2, .tolerance = 1e-8}).steps, 10);
  EXPECT_LT(difference(state, run(scheme, wave, {.until = 2, .max_step = 0.1})), 1e-7);
}

TEST(AdaptiveSteps, RecoverFromAFirstCallOfAlmostNoLength) {
  Spectral scheme(wave_domain(16));
  auto state = run(scheme, wave, {.until = 1e-16, .tolerance = 1e-4});
  EXPECT_LT(scheme.advance(state, {.until = 2, .tolerance = 1e-4}).steps, 10);
}

TEST(AdaptiveSteps, GoBackwardsAndRespectMaxStep) {
  Spectral scheme(wave_domain(96));
  auto state = scheme.project(wave.at(0));
  double previous = 0;
  scheme.advance(state, {.until = -1, .max_step = 0.125, .tolerance = 1e-3}, [&](const ono::State& now) {
    EXPECT_LE(previous - now.time, 0.125 + 1e-15);
    previous = now.time;
  });
  EXPECT_LT(ono::error_norms(scheme, state, wave.at(-1)).relative_l2, 1e-3);
}

TEST(SlowAdaptiveSteps, RetryAStepThatFailsToConverge) {
  ono::Galerkin<ono::Fourier, ono::GaussCollocation<4>> scheme(wave_domain(96),
                                                               ono::Anderson{.max_iterations = 2});
  auto state = scheme.project(wave.at(0));
  EXPECT_THROW(scheme.advance(state, {.until = 2}), ono::ConvergenceError);
  EXPECT_GT(scheme.advance(state, {.until = 2, .tolerance = 1e-6}).rejected, 0);
  EXPECT_LT(ono::error_norms(scheme, state, wave.at(2)).relative_l2, 3e-5);
}

TEST(SlowAdaptiveSteps, TreatAToleranceBelowRoundingAsRounding) {
  Spectral scheme(wave_domain(192));
  EXPECT_LT(error_of_run(scheme, wave, {.until = 5, .tolerance = 1e-30}), 1e-12);
}

/// Solves every step until a number of them are used up.
struct TiringSolver {
  int* steps_left;

  ono::SolverResult solve(ono::FixedPointProblem<double>& problem, ono::Vector<double>& x) const {
    return (*steps_left)-- > 0 ? ono::Anderson{}.solve(problem, x) : ono::SolverResult{};
  }
};

TEST(AdaptiveSteps, ThatShrinkWithoutEndThrowWithTheTimeReached) {
  int steps_left = 10;
  ono::Galerkin<ono::Fourier, TiringSolver> scheme(wave_domain(16), TiringSolver{&steps_left});
  auto state = scheme.project(wave.at(0));
  auto last_good = state;
  const auto error = caught<ono::ConvergenceError>([&] {
    scheme.advance(state, {.until = 100, .tolerance = 0.1}, [&](const ono::State& now) { last_good = now; });
  });
  EXPECT_THAT(error.what(), testing::HasSubstr("the step has shrunk to"));
  EXPECT_GT(state.time, 0);
  EXPECT_EQ(error.time(), state.time);
  EXPECT_TRUE(same_bits(state, last_good));
}

}  // namespace adaptive_test
