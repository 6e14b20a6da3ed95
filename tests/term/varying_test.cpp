#include "tests/support/schemes.hpp"
#include "tests/support/terms.hpp"

namespace varying_test {
using namespace support;

// With both coefficients times a(t), the solution is the plain one at the time ∫a.
template <class S, class Exact, class Domain>
void expect_changed_time(const Exact& exact, const Domain& domain, double accuracy) {
  const std::vector<std::pair<Function, double>> cases{
      {[](double t) { return 1 + t; }, 4},
      {[](double t) { return 1.5 - t; }, 1},
      {[](double t) { return 1 + std::abs(t - 0.7); }, 3.09}};
  for (const auto& [a, integral] : cases) {
    S scheme(domain, no_source, ono::Varying{a, a});
    auto state = scheme.project(exact.at(0));
    scheme.advance(state, finely<S>(2));
    EXPECT_LT(ono::error_norms(scheme, state, exact.at(integral)).relative_l2, accuracy) << integral;
  }
}

TEST(SlowVarying, IsAChangeOfTimeIfBothAreTheSame) {
  expect_changed_time<SpectralWithTerms>(wave, wave_domain(128), 2e-9);
  expect_changed_time<ExponentialWithTerms>(wave, wave_domain(128), 2e-9);
  expect_changed_time<AdamsWithTerms>(wave, wave_domain(128), 1e-6);
  expect_changed_time<LineWithTerms>(ono::Soliton{0.5}, ono::WholeLine{0, 4, 128}, 2e-9);
  expect_changed_time<CubicWithTerms>(wave, wave_domain(128), 2e-5);
}

TEST(SlowVarying, DoesNotShortenTheExponentialStepsOfFastWaves) {
  ExponentialWithTerms scheme(ono::Periodic{0, 2 * pi, 128}, no_source,
                              ono::Varying{.dispersion = [](double t) { return 2 + std::cos(t); }});
  auto state = scheme.project([](double x) { return 1e-12 * std::cos(30 * x); });
  EXPECT_LT(scheme.advance(state, {.until = 10, .tolerance = 1e-8}).steps, 30);
  EXPECT_LT(error_of(scheme, state,
                     [](double x) { return 1e-12 * std::cos(30 * x + 900 * (20 + std::sin(10.0))); }),
            1e-7);
}

// Q₂ of a soliton is in proportion to its height times β/α.
TEST(SlowVarying, SlowlyMakesASolitonsHeightFollowTheirRatio) {
  const auto rise = [](double t) { return (1 - std::cos(pi * t / 200)) / 2; };
  ExponentialWithTerms scheme(
      ono::Periodic{-100, 100, 1536}, no_source,
      ono::Varying{[&](double t) { return 1 + 0.1 * rise(t); }, [&](double t) { return 1 - 0.1 * rise(t); }});
  auto state = scheme.project(ono::Soliton{0.5}.at(0));
  const double momentum = scheme.invariants(state).momentum;
  scheme.advance(state, {.until = 200, .tolerance = 1e-4});
  EXPECT_NEAR(scheme.sample(state).maxCoeff() / (2 * 1.1 / 0.9), 1, 0.015);
  EXPECT_NEAR(scheme.invariants(state).momentum / momentum, 1, 1e-3);
}

TEST(SlowVarying, IsNotJumpedOverEither) {
  const auto burst = [](double t) { return gaussian((t - 41.3) / 0.1) / (0.1 * std::sqrt(pi)); };
  SpectralWithTerms scheme(wave_domain(96), no_source, ono::Varying{burst, burst});
  EXPECT_LT(error_of(scheme, run(scheme, wave, {.until = 100, .tolerance = 1e-6}), wave.at(1)), 1e-5);
}

TEST(Varying, EntersTheCflConditionAtTheTimeOfTheState) {
  ono::Galerkin<ono::Fourier, ono::AdvectiveCfl, ono::Varying> scheme(
      ono::Periodic{0, 2 * pi, 16}, ono::AdvectiveCfl{.courant = 0.5},
      ono::Varying{[](double t) { return 1 + t; }});
  ono::State state = scheme.project([](double x) { return std::cos(x); });
  for (const double time : {9.0, 0.0, 3.0}) {
    state.time = time;
    EXPECT_NEAR(scheme.longest_step(state), 0.5 * (2 * pi / 16) / (1 + time), 1e-14);
  }
}

}  // namespace varying_test
