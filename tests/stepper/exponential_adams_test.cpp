#include <vector>

#include <ono/io/checkpoint.hpp>

#include "tests/support/cases.hpp"
#include "tests/support/files.hpp"
#include "tests/support/schemes.hpp"

namespace exponential_adams_test {
using namespace support;

template <class Stepper>
using With = ono::Galerkin<ono::Fourier, Stepper, ono::FractionalKdV>;
using Sixth = With<ono::ExponentialAdams<6>>;
constexpr ono::FractionalKdV benjamin_ono{1};

template <class Stepper>
class SlowExponentialAdams : public testing::Test {};

using Steppers = testing::Types<ono::ExponentialAdams<2>, ono::ExponentialAdams<3>, ono::ExponentialAdams<6>,
                                ono::ExponentialAdams<8>>;
TYPED_TEST_SUITE(SlowExponentialAdams, Steppers, );

// The reference is the same semi-discrete system by another stepper. The uneven steps differ by up to half.
TYPED_TEST(SlowExponentialAdams, HasItsOrderFromTheStartWithEvenOrUnevenSteps) {
  const ono::Periodic circle{0, 2 * pi, 7};
  const auto data = [](double x) {
    return 0.2 + 0.5 * std::cos(x) + 0.3 * std::sin(2 * x) + 0.4 * std::cos(3 * x);
  };
  Spectral fine(circle, ono::BenjaminOno{.speed = 0.7});
  auto reference = fine.project(data);
  fine.advance(reference, {.until = 2, .max_step = 0.004});

  With<TypeParam> scheme(circle, ono::FractionalKdV{.order = 1, .speed = 0.7});
  for (const double unevenness : {0.0, 0.2}) {
    const std::vector<double> counts =
        TypeParam::order < 4 ? std::vector{960.0, 1920.0} : std::vector{120.0, 240.0};
    std::vector<double> errors;
    for (const double count : counts) {
      auto state = scheme.project(data);
      for (int step = 0; step < count; ++step) {
        scheme.step(state, 2 / count * (1 + unevenness * (step % 3 - 1)));
      }
      errors.push_back(difference(state, reference));
    }
    EXPECT_NEAR(ono::fitted_order(counts, errors), TypeParam::order, 0.5) << unevenness;
  }
}

TYPED_TEST(SlowExponentialAdams, IsDiagnosedWithinAFactorOfTen) {
  expect_errors_diagnosed<With<TypeParam>>();
}

TYPED_TEST(SlowExponentialAdams, IsStableWithItsDefaultStep) {
  With<TypeParam> scheme(wave_domain(192), benjamin_ono);
  EXPECT_LT(error_of_run(scheme, wave, {.until = -20}), 0.02);
}

TEST(ExponentialAdams, TakesTwoEvaluationsAStepOverManyShortCalls) {
  Sixth scheme(wave_domain(192), benjamin_ono);
  auto state = scheme.project(wave.at(0));
  CaseMaker random(1);
  std::int64_t steps = 0;
  std::int64_t evaluations = 0;
  while (state.time < 4) {
    const auto report =
        scheme.advance(state, {.until = state.time + random.between(0.005, 0.02), .max_step = 0.002});
    steps += report.steps;
    evaluations += report.evaluations;
  }
  EXPECT_LT(evaluations, 2 * steps + 200);
  EXPECT_LT(error_of(scheme, state, wave.at(state.time)), 1e-9);
}

TEST(ExponentialAdams, SurvivesTinyStepsAndTurningRound) {
  Sixth scheme(wave_domain(192), benjamin_ono);
  auto state = scheme.project(wave.at(0));
  for (const double until : {1.0, 1 + 1e-9, 2.0, 1.5, 1.501, 3.0}) {
    scheme.advance(state, {.until = until, .max_step = 0.01});
  }
  EXPECT_LT(error_of(scheme, state, wave.at(3)), 1e-9);
}

using StoredAdams = InScratchFolder;

TEST_F(StoredAdams, ContinuesBitForBit) {
  const ono::AdvanceOptions options{.until = 4, .max_step = 0.02};
  const auto hump = [](double x) { return 2 * gaussian(x / 2); };
  Sixth scheme(wave_domain(128), benjamin_ono);
  auto whole = scheme.project(hump);
  scheme.advance(whole, options);
  for (const double stop : {0.03, 1.01}) {
    auto state = scheme.project(hump);
    scheme.advance(state, options, [&](const ono::State& now) { return now.time < stop; });
    ono::save_checkpoint(folder / "state", scheme, state);
    Sixth other(wave_domain(128), benjamin_ono);
    state = ono::load_checkpoint(folder / "state", other);
    other.advance(state, options);
    EXPECT_TRUE(same_bits(state, whole));
    EXPECT_EQ(ono::diagnose(other, state).time_error, ono::diagnose(scheme, whole).time_error);
  }
}

TEST(ExponentialAdams, DoesNotUseThePastOfAnotherEquationOrStepper) {
  Sixth scheme(wave_domain(128), benjamin_ono);
  const auto expect_fresh = [&](auto&& other) {
    auto state = run(scheme, wave, {.until = 1, .max_step = 0.02});
    other.advance(state, {.until = 1.2, .max_step = 0.02});
    auto fresh = scheme.project(wave.at(0));
    fresh.time = state.time;
    fresh.coefficients = state.coefficients;
    scheme.advance(state, {.until = 2, .max_step = 0.02});
    scheme.advance(fresh, {.until = 2, .max_step = 0.02});
    EXPECT_LT(difference(state, fresh), 1e-11);
  };
  expect_fresh(Sixth(wave_domain(128), ono::FractionalKdV{.order = 1, .nonlinearity = 0.5}));
  expect_fresh(Sixth(wave_domain(128), ono::FractionalKdV{.order = 1, .dispersion = 2}));
  expect_fresh(Spectral(wave_domain(128)));
}

TEST(ExponentialAdams, ReportsAnUnstableStepAndRefusesATolerance) {
  Sixth scheme(wave_domain(512), ono::FractionalKdV{.order = 1, .dispersion = 0.05});
  auto state = scheme.project(wave.at(0));
  const auto error =
      caught<ono::ConvergenceError>([&] { scheme.advance(state, {.until = 9, .max_step = 0.03}); });
  EXPECT_THAT(error.what(), testing::HasSubstr("unstable"));
  EXPECT_EQ(error.time(), state.time);
  EXPECT_LT(error.suggested_step(), 0.03);
  EXPECT_THAT([&] { scheme.advance(state, {.until = 9, .tolerance = 1e-6}); }, refuses("ExponentialGauss"));
}

TEST(ExponentialAdams, ThrowsBeforeASlowInstabilitySpoilsTheRun) {
  const ono::PeriodicWave wave{.speed = 0.5, .period = 30};
  ono::Galerkin<ono::Fourier, ono::ExponentialAdams<3>> scheme(ono::Periodic{-15, 15, 128});
  double step = 0.02;
  int refusals = 0;
  for (bool is_done = false; !is_done && refusals < 4;) {
    auto state = scheme.project(wave.at(0));
    try {
      refusals == 0 ? scheme.advance(state, {.until = 100})
                    : scheme.advance(state, {.until = 100, .max_step = step});
      is_done = true;
    } catch (const ono::ConvergenceError& error) {
      EXPECT_EQ(error.reason(), ono::StepFailure::unstable);
      step = error.suggested_step();
      ++refusals;
    }
    EXPECT_LT(ono::error_norms(scheme, state, wave.at(state.time)).relative_l2, is_done ? 1e-6 : 3e-3);
  }
  EXPECT_THAT(refusals, testing::AnyOf(1, 2));
}

}  // namespace exponential_adams_test
