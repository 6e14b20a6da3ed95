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

TEST_F(Advance, KeepsTheDefaultStepOfTheDataButNotOfACallThatFailed) {
  const auto steps = scheme.advance(state, {.until = 10}).steps;
  state.coefficients *= 1e12;
  EXPECT_THAT([&] { scheme.advance(state, {.until = 20}); }, refuses("the limit is"));
  state.coefficients *= 1e-13;
  EXPECT_EQ(scheme.advance(state, {.until = 20}).steps, steps);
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
