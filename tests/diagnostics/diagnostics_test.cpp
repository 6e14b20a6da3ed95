#include <vector>

#include "examples/paper.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace diagnostics_test {
using namespace support;

TEST(ErrorNorms, AreThoseOfTheDifference) {
  const Spectral scheme(ono::Periodic{0, 2 * pi, 16});
  const auto state = scheme.project([](double x) { return 2 + std::sin(x); });
  const auto two = [](double) { return 2; };
  for (const auto& norms :
       {ono::error_norms(scheme, state, two), ono::trapezoid_error_norms(scheme, state, two, 0, 2 * pi, 8)}) {
    EXPECT_NEAR(norms.l2, std::sqrt(pi), 1e-13);
    EXPECT_NEAR(norms.relative_l2, std::sqrt(0.125), 1e-13);
    EXPECT_NEAR(norms.max, 1, 1e-3);
  }
}

TEST(ConvergenceRates, AreTheExponentsOfAPowerLaw) {
  using testing::DoubleNear;
  EXPECT_THAT(ono::convergence_rates({1, 2, 6}, {36, 9, 3}),
              testing::ElementsAre(DoubleNear(2, 1e-14), DoubleNear(1, 1e-14)));
  EXPECT_NEAR(ono::fitted_order({1, 2, 4}, {64, 5, 1}), 3, 1e-14);
  EXPECT_THAT([] { ono::fitted_order({1}, {1}); }, refuses("at least two"));
  EXPECT_THAT(([] { ono::fitted_order({1, 2}, {1, 0}); }), refuses("an error is 0"));
}

template <class S, class Domain, class U>
ono::Diagnosis diagnosis_of(const Domain& domain, const U& u) {
  const S scheme(domain);
  return ono::diagnose(scheme, scheme.project(u));
}

TEST(Diagnosis, FlagsASolitonNarrowerThanTheMesh) {
  const auto narrow = ono::Soliton{4}.at(0);
  EXPECT_TRUE(diagnosis_of<Paper>(ono::TruncatedLine{-15, 15, 64}, narrow).under_resolved());
  EXPECT_TRUE(diagnosis_of<Paper>(ono::Periodic{-15, 15, 64}, narrow).under_resolved());
  EXPECT_TRUE(diagnosis_of<Spectral>(ono::Periodic{-15, 15, 64}, narrow).under_resolved());
  EXPECT_TRUE(diagnosis_of<Line>(ono::WholeLine{0, 15, 64}, narrow).under_resolved());
  EXPECT_TRUE(diagnosis_of<Paper>(ono::TruncatedLine{-15, 15, 512}, narrow).trustworthy());
}

TEST(Diagnosis, FlagsAWaveAtTheEndsOfATruncatedLineOnly) {
  const auto late = ono::Soliton{0.5, 44}.at(0);
  const ono::Diagnosis diagnosis = diagnosis_of<Paper>(ono::TruncatedLine{-50, 50, 256}, late);
  EXPECT_TRUE(diagnosis.reaches_ends());
  EXPECT_FALSE(diagnosis.trustworthy());
  EXPECT_EQ(diagnosis_of<Paper>(ono::Periodic{-50, 50, 256}, late).at_ends, 0);
  EXPECT_TRUE(diagnosis_of<Paper>(wave_domain(8), [](double) { return 0; }).trustworthy());
}

TEST(Diagnosis, StillBindsAndInitialisesAsTwoFields) {
  ono::Diagnosis diagnosis{0.5, 0.25};
  auto& [unresolved, at_ends] = diagnosis;
  at_ends = 2 * unresolved;
  const auto [first, second] = diagnosis;
  EXPECT_EQ(first, 0.5);
  EXPECT_EQ(second, 1);
  EXPECT_FALSE(diagnosis.steps_too_long());
  EXPECT_FALSE((ono::Diagnosis{.time_error = 0.02}.trustworthy()));
}

TEST(SlowDiagnosis, PassesThePapersResolvedRun) {
  Paper scheme(paper::domain(1024));
  EXPECT_TRUE(ono::diagnose(scheme, run(scheme, paper::two_solitons, {.until = 180})).trustworthy());
}

TEST(LocalSmoothing, SumsTheHalfDerivativeOfTheMeans) {
  // Crank–Nicolson turns this linear wave by 2 atan(ωΔt/2) a step, so each mean is shorter by the cosine of
  // half of that.
  const double amplitude = 1e-9;
  const double k = 2;
  const double dt = 0.1;
  Paper scheme(ono::Periodic{-pi, pi, 64});
  auto state = scheme.project([&](double x) { return amplitude * std::cos(k * x); });
  ono::LocalSmoothing smoothing(scheme, state, pi / 2);
  scheme.advance(state, {.until = 0.5, .max_step = dt}, smoothing);
  const double expected = 0.5 * amplitude * amplitude * k * (pi / 2) / (1 + std::pow(k * k * dt / 2, 2));
  EXPECT_NEAR(smoothing.sum() / expected, 1, 1e-6);
  EXPECT_THAT([&] { ono::LocalSmoothing(scheme, state, 4); }, refuses("longer than the period"));
}

TEST(TimeInterpolant, IsLinearBetweenTheMeans) {
  Paper scheme(wave_domain(16));
  auto state = scheme.project(wave.at(0));
  const double x = 0.7;
  std::vector<double> u{scheme.evaluate(state, x)};
  ono::TimeInterpolant interpolant(scheme, state);
  scheme.advance(state, {.until = 1.5, .max_step = 0.5}, [&](const ono::State& now) {
    interpolant(now);
    u.push_back(scheme.evaluate(now, x));
  });
  EXPECT_NEAR(interpolant(x, 0), u[0], 1e-14);
  EXPECT_NEAR(interpolant(x, 0.125), (3 * u[0] + u[1]) / 4, 1e-14);
  EXPECT_NEAR(interpolant(x, 0.5), (u[0] + 2 * u[1] + u[2]) / 4, 1e-14);
  EXPECT_NEAR(interpolant(x, 0.75), (u[1] + u[2]) / 2, 1e-14);
  EXPECT_NEAR(interpolant(x, 1.5), u[3], 1e-14);
  EXPECT_THAT([&] { interpolant(x, 1.6); }, refuses("outside the run [0, 1.5]"));
}

}  // namespace diagnostics_test
