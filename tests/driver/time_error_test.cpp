// Errors in time that are easy to miss: small waves, fast waves, and a solver that stops early.

#include "examples/paper.hpp"
#include "tests/support/cases.hpp"
#include "tests/support/schemes.hpp"

namespace time_error_test {
using namespace support;

/// Benjamin–Ono on a circle about zero, against the explicit formula.
template <class S>
void expect_within(double bound, const Function& data, double period, ono::Index n,
                   const ono::AdvanceOptions& options, ono::Index modes = 256) {
  S scheme(ono::Periodic{-period / 2, period / 2, n});
  auto state = scheme.project(data);
  scheme.advance(state, options);
  const ono::ExplicitFormula formula(ono::Periodic{-period / 2, period / 2, modes}, data);
  EXPECT_LT(error_of(scheme, state, formula.at(options.until)), bound);
  EXPECT_LT(ono::diagnose(scheme, state).time_error, bound);
}

template <class S>
void expect_small_fast_waves_followed() {
  const auto expect = [](const Function& data, double period, ono::Index n, double until, double tolerance) {
    expect_within<S>(10 * tolerance, data, period, n, {.until = until, .tolerance = tolerance});
  };
  expect([](double x) { return 1e-3 * gaussian(x); }, 100, 512, 50, 3e-3);
  expect([](double x) { return 1e-4 * std::cos(10 * x); }, 2 * pi, 64, 100, 1e-4);
  expect([](double x) { return 1e-6 * std::cos(30 * x); }, 2 * pi, 128, 300, 1e-6);
  expect([](double x) { return 0.01 * gaussian(x / 6) * std::cos(4 * x); }, 100, 512, 50, 1e-2);
}

TEST(SlowTimeError, OfSmallFastWavesIsWithinTheTolerance) {
  expect_small_fast_waves_followed<Spectral>();
  expect_small_fast_waves_followed<Exponential>();
}

// The ripple turns ten million radians. To first order in the swell it keeps its size and its frequency.
TEST(SlowTimeError, OfARippleOnAKdVSwellIsWithinTheTolerance) {
  const ono::Periodic circle{-pi, pi, 256};
  const auto data = [](double x) { return 0.1 * std::cos(x) + 0.005 * std::cos(100 * x); };
  ono::Galerkin<ono::Fourier, ono::ExponentialGauss<8>, ono::KdV> exponential(circle);
  ono::Galerkin<ono::Fourier, ono::GaussCollocation<4>, ono::KdV> gauss(circle);
  auto first = exponential.project(data);
  auto second = first;
  const ono::AdvanceOptions options{.until = 0.05, .tolerance = 1e-4};
  exponential.advance(first, options);
  gauss.advance(second, options);
  EXPECT_LT(difference(first, second), 1e-3);

  first = exponential.project(data);
  second = exponential.project([](double x) { return 0.1 * std::cos(x); });
  exponential.advance(first, {.until = 10, .tolerance = 1e-4});
  exponential.advance(second, {.until = 10, .max_step = 0.01});
  const auto expected = [&](double x) {
    return exponential.evaluate(second, x) + 0.005 * std::cos(100 * x + 1e7);
  };
  EXPECT_LT(error_of(exponential, first, expected), 1e-3);
}

TEST(SlowDefaultStep, IsShortenedForSmallOrShortWaves) {
  expect_within<Paper>(0.02, [](double x) { return std::sin(pi * x) * gaussian(x); }, 40, 256, {.until = 5});
  expect_within<Paper>(0.02, [](double x) { return 0.01 * gaussian(x); }, 100, 1024, {.until = 10});
  expect_within<Spectral>(0.02, [](double x) { return 1e-6 * gaussian(x); }, 100, 512, {.until = 30});
  expect_within<Exponential>(0.02, [](double x) { return -gaussian(x); }, 40, 256, {.until = 10});
}

TEST(SlowDefaultStep, StaysThePapersForSolitonsAndForRoughData) {
  const auto steps = [](const auto& domain, const Function& data, double until) {
    Paper scheme(domain);
    auto state = scheme.project(data, {-1, 1});
    const double peak = scheme.sample(state)(Eigen::seq(0, Eigen::last, 2)).cwiseAbs().maxCoeff();
    const double papers = std::ceil(until / (0.5 * scheme.spacing() / peak));
    return static_cast<double>(scheme.advance(state, {.until = until}).steps) / papers;
  };
  EXPECT_EQ(steps(paper::domain(1024), paper::two_solitons.at(0), 180), 1);
  for (const ono::Index n : {64, 256, 1024}) {
    EXPECT_LT(steps(ono::Periodic{-pi, pi, n}, box, 1), 1.5) << n;
    EXPECT_LT(steps(ono::TruncatedLine{-24, 24, 2 * n}, box, 2), 1.5) << n;
  }
}

TEST(SlowTimeError, OfAnExplicitStepIsReportedButTheStepIsObeyed) {
  Paper scheme(ono::Periodic{-50, 50, 512});
  auto state = scheme.project([](double x) { return 0.01 * gaussian(x); });
  EXPECT_EQ(scheme.advance(state, {.until = 10, .max_step = 5}).steps, 2);
  const ono::Diagnosis diagnosis = ono::diagnose(scheme, state);
  EXPECT_TRUE(diagnosis.steps_too_long());
  EXPECT_FALSE(diagnosis.trustworthy());
}

/// Against the same mesh with short steps of high order, which leaves the error in time alone.
template <class S, class Fine, class Domain>
void expect_promises_on(const Domain& domain) {
  const std::vector<Function> data{ono::Soliton{0.5, -5}.at(0), [](double x) { return -gaussian(x / 2); },
                                   [](double x) { return 1e-5 * gaussian(x / 3) * std::cos(x); }};
  S scheme(domain);
  Fine fine(domain);
  for (const Function& initial : data) {
    const auto start = scheme.project(initial);
    auto reference = start;
    fine.advance(reference, {.until = 4, .max_step = 0.01});
    const auto error_after = [&](const ono::AdvanceOptions& options) {
      auto state = start;
      scheme.advance(state, options);
      const double error = error_of(scheme, state, [&](double x) { return fine.evaluate(reference, x); });
      return std::pair(error, ono::diagnose(scheme, state).time_error);
    };
    for (const double tolerance : {1e-2, 1e-3, 1e-4}) {
      EXPECT_LT(error_after({.until = 4, .tolerance = tolerance}).first, 10 * tolerance);
    }
    for (const double step : {0.8, 0.4, 0.1}) {
      if (const auto [error, estimate] = error_after({.until = 4, .max_step = step}); error > 1e-4) {
        EXPECT_NEAR(std::log10(estimate / error), 0, 1) << step;
      }
    }
  }
}

TEST(SlowTimeError, IsUnderControlOnEverySpace) {
  using Fine = ono::Galerkin<ono::Hermite3, ono::GaussCollocation<3>>;
  expect_promises_on<Paper, Fine>(ono::TruncatedLine{-40, 40, 160});
  expect_promises_on<Paper, Fine>(ono::Periodic{-40, 40, 160});
  expect_promises_on<Fine, Fine>(ono::TruncatedLine{-40, 40, 160});
  expect_promises_on<ono::Galerkin<ono::Rational>, Line>(ono::WholeLine{0, 10, 256});
  expect_promises_on<Line, Line>(ono::WholeLine{0, 10, 256});
}

TEST(SlowTimeError, IncludesWhatALooseSolverLeaves) {
  Spectral loose(wave_domain(96), ono::Anderson{.tolerance = 1e-3});
  const auto state = run(loose, wave, {.until = 100, .max_step = 0.5});
  const double error = ono::error_norms(loose, state, wave.at(100)).relative_l2;
  EXPECT_GT(error, 1e-4);
  EXPECT_NEAR(std::log10(ono::diagnose(loose, state).time_error / error), 0, 1);
  EXPECT_LT(error_of_run(loose, wave, {.until = 20, .tolerance = 1e-6}), 1e-5);
}

TEST(SlowTimeError, CostsLittleToEstimate) {
  Paper scheme(wave_domain(64));
  auto state = scheme.project(wave.at(0));
  const ono::Report fixed = scheme.advance(state, {.until = 50, .max_step = 0.1});
  EXPECT_LT(fixed.evaluations, fixed.iterations + fixed.steps / 5);
  const ono::Report adaptive = scheme.advance(state, {.until = 100, .tolerance = 1e-3});
  EXPECT_LT(adaptive.evaluations * fixed.steps, fixed.evaluations * adaptive.steps);
}

}  // namespace time_error_test
