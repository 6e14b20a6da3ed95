#include <complex>

#include <ono/exact/explicit_formula.hpp>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace explicit_formula_test {
using namespace support;

TEST(SlowExplicitFormula, FollowsThePeriodicWave) {
  const ono::ExplicitFormula formula(ono::Periodic{-10, 20, 96}, wave.at(0));
  for (const double t : {0.0, 7.0, -100.0}) {
    const auto u = formula.at(t);
    for (const double x : {-14.0, 0.0, 3.3, 40.0}) {
      EXPECT_NEAR(u(x), wave(x, t), 1e-11);
    }
  }
}

TEST(SlowExplicitFormula, GivesTheReferenceValuesForABox) {
  const auto modes = ono::ExplicitFormula(ono::Periodic{-pi, pi, 768}, box, {-1, 1}).coefficients(1);
  EXPECT_NEAR(modes[0].real(), 2 / pi, 1e-14);
  EXPECT_LT(std::abs(modes[1] - std::complex(0.5750558, 0.0750993)), 2e-7);
  EXPECT_LT(std::abs(modes[2] - std::complex(0.1032899, 0.1168136)), 2e-7);
  EXPECT_LT(std::abs(modes[3] - std::complex(-0.0367363, 0.0053588)), 2e-7);
}

TEST(SlowLaxSpectrum, IsConservedByAScheme) {
  const auto hump = [](double x) { return 2 * gaussian(x / 2); };
  Spectral scheme(wave_domain(256));
  auto state = scheme.project(hump);
  scheme.advance(state, {.until = 3, .max_step = 0.02});
  const auto later = [&](double x) { return scheme.evaluate(state, x); };
  const ono::ExplicitFormula before(wave_domain(128), hump);
  const ono::ExplicitFormula after(wave_domain(128), later);
  EXPECT_LT((before.lax_spectrum() - after.lax_spectrum()).head(10).norm(), 1e-10);
  EXPECT_LT(ono::error_norms(scheme, state, before.at(3)).relative_l2, 1e-7);
}

TEST(ExplicitFormula, RefusesTooManyModes) {
  EXPECT_THAT([] { ono::ExplicitFormula(ono::Periodic{0, 1, 4097}, box); }, refuses("its limit is 4096"));
}

}  // namespace explicit_formula_test
