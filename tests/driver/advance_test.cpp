#include <vector>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace advance_test {
using namespace support;

class Advance : public testing::Test {
 protected:
  Paper scheme{wave_domain(8)};
  ono::State state = scheme.project(wave.at(0));
};

TEST_F(Advance, TakesTheStepsThatWereMeantAndEndsExactly) {
  EXPECT_EQ(scheme.advance(state, {.until = 2, .max_step = 0.005}).steps, 400);
  EXPECT_EQ(state.time, 2);
  state.time = 0;
  EXPECT_EQ(scheme.advance(state, {.until = 1, .max_step = 0.1}).steps, 10);
  EXPECT_EQ(scheme.advance(state, {.until = 1.3, .max_step = 0.1}).steps, 3);
  EXPECT_EQ(scheme.advance(state, {.until = 1.601, .max_step = 0.1}).steps, 4);
  EXPECT_EQ(scheme.advance(state, {.until = -0.399, .max_step = 0.5}).steps, 4);
  EXPECT_EQ(state.time, -0.399);
}

TEST_F(Advance, TakesThePapersStepByDefault) {
  const double step = 0.5 * scheme.spacing() / scheme.evaluate(state, 0.0);
  EXPECT_EQ(scheme.advance(state, {.until = 6.5 * step}).steps, 7);
}

TEST_F(Advance, NeverLengthensTheDefaultStep) {
  Paper fine(wave_domain(256));
  state = fine.project([](double x) { return -gaussian(x / 3); });
  const double step = 0.5 * fine.spacing() / -fine.evaluate(state, 0.0);
  EXPECT_EQ(fine.advance(state, {.until = 79.5 * step}).steps, 80);
  ASSERT_LT(fine.sample(state).cwiseAbs().maxCoeff(), 0.9);
  EXPECT_EQ(fine.advance(state, {.until = 99 * step}).steps, 20);
}

TEST_F(Advance, TreatsAnEditedStateAsAFreshOne) {
  using Options = ono::AdvanceOptions;
  const auto edits = {+[](ono::State& s) { s.coefficients /= 150; },
                      +[](ono::State& s) { s.coefficients *= -1; },
                      +[](ono::State& s) { s.coefficients[15] += 1e-3; }, +[](ono::State& s) { s.time = 1; },
                      +[](ono::State& s) { std::swap(s.coefficients[0], s.coefficients[8]); }};
  for (const Options& options : {Options{.until = 9}, Options{.until = 9, .tolerance = 1e-2}}) {
    for (const auto edit : edits) {
      auto edited = state;
      scheme.advance(edited, options, [](const auto& now) { return now.time < 3; });
      EXPECT_GT(ono::diagnose(scheme, edited).time_error, 0);
      edit(edited);
      EXPECT_EQ(ono::diagnose(scheme, edited).time_error, 0);
      auto fresh = state;
      fresh.time = edited.time;
      fresh.coefficients = edited.coefficients;
      EXPECT_EQ(scheme.advance(edited, options).iterations, scheme.advance(fresh, options).iterations);
      EXPECT_TRUE(same_bits(edited, fresh));
    }
  }
}

TEST_F(Advance, StartsAfreshIfTheObserverEditsTheState) {
  auto expected = state;
  scheme.advance(expected, {.until = 0.5, .max_step = 0.25});
  expected.coefficients /= 2;
  scheme.advance(expected, {.until = 1, .max_step = 0.25});
  scheme.advance(state, {.until = 1, .max_step = 0.25},
                 [&](const ono::State& now) { state.coefficients /= now.time == 0.5 ? 2 : 1; });
  EXPECT_TRUE(same_bits(state, expected));
}

TEST_F(Advance, RefusesAnObserverThatStepsTheStateItWatches) {
  auto first = state;
  scheme.step(first, 0.25);
  const auto nested = [&](auto reenter) {
    return [this, reenter] { scheme.advance(state, {.until = 1, .max_step = 0.25}, reenter); };
  };
  EXPECT_THAT(nested([&](const auto&) { scheme.step(state, 0.1); }),
              refuses("on the state that it is watching"));
  EXPECT_TRUE(same_bits(state, first));
  EXPECT_THAT(nested([&](const auto&) { scheme.advance(state, {.until = 5}); }), refuses("step a copy"));
  EXPECT_EQ(scheme.advance(state, {.until = 1, .max_step = 0.25}).steps, 2);
}

TEST_F(Advance, RefusesAStepThatCannotChangeTheTime) {
  state.time = 1e17;
  const auto start = state;
  EXPECT_THAT([&] { scheme.step(state, 0.1); }, refuses("a step of 0.1 cannot change t = 1e+17"));
  EXPECT_THAT(([&] { scheme.advance(state, {.until = 1e17 + 64, .max_step = 0.1}); }),
              refuses("cannot change t"));
  EXPECT_THAT(([&] { scheme.advance(state, {.until = 1e17 + 64, .tolerance = 1e-3}); }),
              refuses<ono::ConvergenceError>("cannot change t"));
  EXPECT_TRUE(same_bits(state, start));
}

TEST_F(Advance, MovesTheSolutionAsFarAsTheTimeWhereThatIsRounded) {
  auto late = state;
  late.time = 1e15;
  scheme.step(late, 0.1);
  scheme.step(state, 0.125);
  EXPECT_EQ(late.time, 1e15 + 0.125);
  EXPECT_EQ(late.coefficients, state.coefficients);
}

TEST_F(Advance, ToThePresentTimeDoesNothing) {
  const auto start = state;
  const ono::Report report = scheme.advance(state, {.until = 0}, [](const ono::State&) { FAIL(); });
  EXPECT_EQ(report.steps, 0);
  EXPECT_TRUE(same_bits(state, start));
}

TEST_F(Advance, KeepsZeroDataZero) {
  state = scheme.project([](double) { return 0; });
  scheme.advance(state, {.until = 3});
  scheme.advance(state, {.until = 5, .tolerance = 1e-6});
  EXPECT_EQ(state.time, 5);
  EXPECT_EQ(state.coefficients.norm(), 0);
}

TEST_F(Advance, TreatsTinyDataLinearly) {
  const auto scaled = [this](double amplitude) {
    auto tiny = state;
    tiny.coefficients *= amplitude;
    scheme.advance(tiny, {.until = 1, .max_step = 0.25});
    tiny.coefficients /= amplitude;
    return tiny;
  };
  EXPECT_LT(difference(scaled(1e-200), scaled(1e-20)), 1e-13);
}

TEST_F(Advance, ShowsTheObserverEachStep) {
  std::vector<double> times;
  const ono::Report report = scheme.advance(state, {.until = 1, .max_step = 0.25},
                                            [&](const ono::State& now) { times.push_back(now.time); });
  EXPECT_THAT(times, testing::ElementsAre(0.25, 0.5, 0.75, 1));
  EXPECT_FALSE(report.stopped);
  EXPECT_GT(report.iterations, report.steps);
}

TEST_F(Advance, StoppedByItsObserverContinuesBitForBit) {
  using Options = ono::AdvanceOptions;
  for (const Options& options :
       {Options{.until = 7}, Options{.until = 7, .max_step = 0.9}, Options{.until = 7, .tolerance = 1e-2}}) {
    auto whole = state;
    const ono::Report total = scheme.advance(whole, options);

    auto stopped = state;
    const ono::Report first = scheme.advance(stopped, options, [](const auto& now) { return now.time < 2; });
    EXPECT_TRUE(first.stopped);
    EXPECT_LT(stopped.time, 7);

    Paper fresh(wave_domain(8));
    EXPECT_EQ(first.steps + fresh.advance(stopped, options).steps, total.steps);
    EXPECT_TRUE(same_bits(stopped, whole));
  }
}

TEST_F(Advance, LetsTheObserverUseTheScheme) {
  auto watched = state;
  const ono::AdvanceOptions options{.until = 1, .max_step = 0.25};
  const ono::Report report = scheme.advance(watched, options, [&](const ono::State& now) {
    auto probe = now;
    scheme.step(probe, 0.01);
    EXPECT_GT(scheme.invariants(probe).momentum, 0);
  });
  EXPECT_EQ(report.iterations, scheme.advance(state, options).iterations);
  EXPECT_TRUE(same_bits(watched, state));
}

TEST_F(Advance, EqualsALoopOverStep) {
  auto looped = state;
  for (int n = 0; n < 4; ++n) {
    scheme.step(looped, 0.25);
  }
  scheme.advance(state, {.until = 1, .max_step = 0.25});
  EXPECT_TRUE(same_bits(looped, state));
}

}  // namespace advance_test
