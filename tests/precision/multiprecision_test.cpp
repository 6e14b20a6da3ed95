#include <ono/precision/multiprecision.hpp>

#include "tests/support/precision.hpp"

namespace multiprecision_test {
using namespace support;

using Quad = ono::Precision<boost::multiprecision::cpp_bin_float_quad>;

TEST(SlowPrecision, OfQuadrupleDeliversItsDigitsWithFiniteElements) {
  using Elements = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Unweighted, Quad>;
  expect_every_digit<Elements>(wave_domain(37), 3e-3);
  expect_every_digit<Elements>(ono::TruncatedLine{-15, 15, 32}, 1e-2);
}

TEST(SlowPrecision, OfQuadrupleFollowsASolitonBeyondDouble) {
  ono::Galerkin<ono::Rational, ono::GaussCollocation<4>, ono::Newton, Quad> scheme(ono::WholeLine{0, 2, 48});
  EXPECT_LT(error_of_run(scheme, ono::Soliton{0.5}, {.until = 0.02, .max_step = 0.002}), 1e-25);

  // ‖u‖² = 8πc, and ‖D^{1/2} u‖² = 4πc², of which the tails beyond ±1000 hold a millionth.
  auto state = scheme.project(ono::Soliton{0.5}.at(0));
  EXPECT_NEAR(static_cast<double>(scheme.weighted_norm(state)), std::sqrt(4 * pi), 1e-15);
  ono::LocalSmoothing smoothing(scheme, state, 1000);
  scheme.advance(state, {.until = 0.001}, smoothing);
  EXPECT_NEAR(static_cast<double>(smoothing.sum()) / 0.001, pi, 1e-5);
}

TEST(SlowPrecision, OfQuadrupleServesTheExponentialStepper) {
  const ono::PeriodicWave gentle{.speed = 0.21, .period = 30};
  ono::Galerkin<ono::Fourier, ono::ExponentialGauss<8>, Quad> scheme(wave_domain(48));
  EXPECT_LT(error_of_run(scheme, gentle, {.until = 2, .tolerance = 1e-26}), 1e-25);
}

}  // namespace multiprecision_test
