#include "tests/support/fission.hpp"
#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace fourier_test {
using namespace support;

TEST(SlowFourier, MeetsTheFissionReferenceToElevenDigits) {
  for (const ono::Index n : {511, 512}) {
    Spectral scheme(fission::domain(n));
    auto state = scheme.project(fission::initial);
    const auto before = scheme.invariants(state);
    scheme.advance(state, {.until = fission::end, .max_step = 0.04});
    EXPECT_LT(fission::error(scheme, state), 1e-11);
    EXPECT_NEAR(scheme.invariants(state).energy / before.energy, 1, 1e-12);
    EXPECT_TRUE(ono::diagnose(scheme, state).trustworthy());
  }
}

// Any alias of a product would fall back on these modes and change Q₂.
TEST(Fourier, ConservesMomentumWithItsHighestModeFilled) {
  const double rounding_per_step = 2e-14;  // The eigenvectors of four stages have a condition of about 100.
  for (const ono::Index n : {31, 32}) {
    for (const double lower : {0.0, 1.0}) {
      Spectral scheme(ono::Periodic{0, 2 * pi, n});
      auto state = scheme.project(
          [lower](double x) { return std::cos(15 * x) + lower * (std::sin(14 * x) + std::cos(x)); });
      scheme.advance(state, {.until = 0.2, .max_step = 0.01});
      EXPECT_NEAR(scheme.invariants(state).momentum, (1 + 2 * lower) * pi / 2, 20 * rounding_per_step);
    }
  }
}

TEST(Fourier, LeavesItsHighestModeToTheLinearFlow) {
  Spectral scheme(ono::Periodic{0, 2 * pi, 32});
  auto state = scheme.project([](double x) { return std::cos(15 * x); });
  scheme.advance(state, {.until = 0.01, .max_step = 0.0005});
  const auto exact = [](double x) { return std::cos(15 * (x + 15 * 0.01)); };
  EXPECT_LT(ono::error_norms(scheme, state, exact).max, 1e-13);
}

TEST(Fourier, ProjectsWithoutAliasing) {
  const Spectral scheme(ono::Periodic{0, 2 * pi, 8});
  const auto state =
      scheme.project([](double x) { return std::sin(x) + std::cos(9 * x) + std::cos(64 * x); });
  EXPECT_LT(ono::error_norms(scheme, state, [](double x) { return std::sin(x); }).max, 1e-14);
}

}  // namespace fourier_test
