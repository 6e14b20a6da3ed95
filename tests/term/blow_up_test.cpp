#include "tests/support/cases.hpp"
#include "tests/support/schemes.hpp"

namespace blow_up_test {
using namespace support;

/// The last time that can be trusted, from the diagnosis of a run that has stopped or ended.
template <class S>
double trusted_time(S scheme, const Function& data, const ono::AdvanceOptions& options) {
  auto state = scheme.project(data);
  long steps = 0;
  try {
    scheme.advance(state, options, [&](const ono::State&) { return ++steps < 30000; });
  } catch (const ono::ConvergenceError& error) {
    EXPECT_THAT(error.what(), testing::HasSubstr("can be trusted only until t = "));
  }
  const ono::Diagnosis diagnosis = ono::diagnose(scheme, state);
  EXPECT_LT(steps, 30000);
  EXPECT_TRUE(diagnosis.resolution_lost);
  EXPECT_FALSE(diagnosis.trustworthy());
  return diagnosis.resolved_until;
}

// Without dispersion, sin x breaks at t = 1.
TEST(SlowBlowUp, OfAShockIsDated) {
  constexpr ono::BenjaminOno burgers{.dispersion = 0};
  const ono::Periodic circle{0, 2 * pi, 256};
  const Function data = [](double x) { return std::sin(x); };
  for (const ono::AdvanceOptions options :
       {ono::AdvanceOptions{.until = 1000, .tolerance = 1e-8}, {.until = 20}, {.until = 2}}) {
    EXPECT_NEAR(trusted_time(Spectral(circle, burgers), data, options), 0.93, 0.1);
    EXPECT_NEAR(trusted_time(Exponential(circle, burgers), data, options), 0.93, 0.1);
  }
}

// Twice the ground state's mass. Up to the time that is trusted, a finer run agrees.
TEST(SlowBlowUp, OfTheCubicEquationIsDated) {
  using Cubic = ono::Galerkin<ono::Fourier, ono::ExponentialGauss<4>, ono::GeneralisedBenjaminOno<3>>;
  const Function data = [](double x) { return 3.5 * gaussian(x); };
  for (const ono::AdvanceOptions options :
       {ono::AdvanceOptions{.until = 100, .tolerance = 1e-6}, {.until = 100}}) {
    const double coarse = trusted_time(Cubic(ono::Periodic{-5, 5, 512}), data, options);
    EXPECT_GT(trusted_time(Cubic(ono::Periodic{-5, 5, 1024}), data, options), coarse);
    const auto mode = [&](ono::Index n) {
      Cubic scheme(ono::Periodic{-5, 5, n});
      auto state = scheme.project(data);
      scheme.advance(state, {.until = coarse, .tolerance = 1e-6});
      return scheme.spectrum(state)[40];
    };
    EXPECT_NEAR(mode(512) / mode(1024), 1, 1e-3);
  }
}

TEST(BlowUp, IsNotReportedForAResolvedRun) {
  Spectral scheme(wave_domain(96));
  const ono::Diagnosis diagnosis = ono::diagnose(scheme, run(scheme, wave, {.until = 5}));
  EXPECT_FALSE(diagnosis.resolution_lost);
  EXPECT_EQ(diagnosis.resolved_until, 5);
}

}  // namespace blow_up_test
