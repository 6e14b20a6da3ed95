#include "tests/support/precision.hpp"

namespace built_in_test {
using namespace support;

TEST(SlowPrecision, OfFloatRunsThePapersScheme) {
  using Single = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Precision<float>>;
  expect_every_digit<Single>(wave_domain(47), 1e-3);

  const ono::TruncatedLine line{-100, 100, 1024};
  const ono::Soliton soliton{0.5, -10};
  Single single(line);
  Paper full(line);
  EXPECT_NEAR(single.evaluate(run(single, soliton, {.until = 20}), 1),
              full.evaluate(run(full, soliton, {.until = 20}), 1), 1e-4);
}

TEST(SlowPrecision, OfLongDoubleDeliversItsDigits) {
  using Extended = ono::Precision<long double>;
  using Elements = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Unweighted, Extended>;
  expect_every_digit<Elements>(wave_domain(47), 1e-3);
  expect_every_digit<Elements>(ono::TruncatedLine{-15, 15, 48}, 1e-2);

  ono::Galerkin<ono::Fourier, ono::GaussCollocation<4>, Extended> spectral(wave_domain(240));
  EXPECT_LT(error_of_run(spectral, wave, {.until = 0.5, .max_step = 0.01}), 1e-17);
}

TEST(SlowPrecision, OfEitherKindServesTheExponentialStepper) {
  ono::Galerkin<ono::Fourier, ono::ExponentialGauss<5>, ono::Precision<long double>> extended(
      wave_domain(240));
  EXPECT_LT(error_of_run(extended, wave, {.until = 0.5, .tolerance = 1e-18}), 1e-17);
  ono::Galerkin<ono::Fourier, ono::ExponentialGauss<5>, ono::Precision<float>> single(wave_domain(96));
  EXPECT_LT(error_of_run(single, wave, {.until = 5, .tolerance = 1e-5}), 1e-4);
}

}  // namespace built_in_test
