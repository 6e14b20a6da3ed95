#include "tests/support/cases.hpp"
#include "tests/support/schemes.hpp"

namespace pseudospectral_test {
using namespace support;

using Aliased = ono::Galerkin<ono::Fourier, ono::GaussCollocation<4>, ono::Pseudospectral>;

// On 16 points the square of cos 6x has cos 12x, which looks like cos 4x.
TEST(Pseudospectral, AliasesOnTheGridAndSaysSo) {
  const ono::Periodic circle{0, 2 * pi, 16};
  const auto fourth_mode = [](auto scheme) {
    auto state = scheme.project([](double x) { return std::cos(6 * x); });
    scheme.step(state, 1e-7);
    return state.coefficients[7 + 3] / 1e-7;
  };
  EXPECT_NEAR(fourth_mode(Aliased(circle)), 1, 1e-6);
  EXPECT_NEAR(fourth_mode(Spectral(circle)), 0, 1e-6);
  EXPECT_EQ(Aliased(circle).set_up().at("quadrature"), "Pseudospectral");
}

TEST(Pseudospectral, IsAsAccurateOnResolvedWaves) {
  for (const ono::Index n : {192, 189, 194}) {
    Aliased scheme(wave_domain(n));
    EXPECT_LT(error_of_run(scheme, wave, {.until = 10, .max_step = 0.05}), 1e-11) << n;
  }
  ono::Galerkin<ono::Rational, ono::GaussCollocation<4>, ono::Pseudospectral> line(ono::WholeLine{0, 6, 256});
  EXPECT_LT(error_of_run(line, ono::Soliton{0.5, -2}, {.until = 8, .max_step = 0.05}), 1e-11);
}

}  // namespace pseudospectral_test
