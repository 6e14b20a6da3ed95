#include "examples/paper.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace rational_test {
using namespace support;

TEST(SlowRational, FollowsThePapersSolitonsToNineDigits) {
  Line scheme(ono::WholeLine{0, 55, 3072});
  const auto state = run(scheme, paper::two_solitons, {.until = 180, .max_step = 0.125});
  EXPECT_LT(ono::error_norms(scheme, state, paper::two_solitons.at(180)).relative_l2, 1e-9);
  EXPECT_TRUE(ono::diagnose(scheme, state).trustworthy());
}

TEST(Rational, HasTheSolitonsInvariantsWithNoTailsCutOff) {
  const double c = 0.7;
  for (const ono::Index n : {128, 131}) {
    Line scheme(ono::WholeLine{1, 2, n});
    const auto state = run(scheme, ono::Soliton{c, 0}, {.until = 0.2, .max_step = 0.05});
    const auto q = scheme.invariants(state);
    EXPECT_NEAR(q.mass, 4 * pi, 1e-10);
    EXPECT_NEAR(q.momentum, 4 * pi * c, 1e-12);
    EXPECT_NEAR(q.energy, 4 * pi * c * c, 1e-11);
    EXPECT_NEAR(scheme.evaluate(state, 1e3) / (ono::Soliton{c, 0}(1e3, 0.2)), 1, 1e-8);
  }
}

TEST(Rational, ProjectsAJumpGivenItsPlace) {
  const Line scheme(ono::WholeLine{0, 1, 16});
  const auto state = scheme.project(box, {-1, 1});
  // The first function is 1 / (1 − ix), with the squared norm π.
  EXPECT_NEAR(state.coefficients[0], 4 * std::atan(1) / pi, 1e-14);
}

TEST(Rational, RefusesDataThatDoNotDecay) {
  const Line scheme(ono::WholeLine{0, 1, 16});
  EXPECT_THAT([&] { scheme.project([](double x) { return 1 + gaussian(x); }); }, refuses("must decay"));
}

}  // namespace rational_test
