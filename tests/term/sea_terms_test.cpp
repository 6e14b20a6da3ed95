#include "tests/support/support.hpp"

namespace sea_terms_of_schemes_test {
using namespace ono;
using std::numbers::pi;

template <class Element, class Stepper, class... More>
using WithSeaTerms = Galerkin<Element, Stepper, ExtendedKdV, Drag, Varying, More...>;

template <class S>
void expect_drag_and_cubic() {
  const auto data = [](double x) { return 2 + std::sin(x); };
  S still(Periodic{0, 2 * pi, 64}, ExtendedKdV{0, 0, 0, 0}, Drag{0.3},
          Varying{.drag = [](double t) { return t; }});
  State state = still.project(data);
  still.advance(state, {.until = 2, .tolerance = 1e-7});
  EXPECT_LT(error_norms(still, state, [&](double x) { return data(x) / (1 + 0.6 * data(x)); }).relative_l2,
            2e-6);

  // The two factors turn these coefficients into those of the wave.
  const GardnerSoliton wave{.cubic = -0.5, .speed = 0.3};
  S scheme(Periodic{-40, 40, 256}, ExtendedKdV{2, 0, 0.5},
           Varying{.nonlinearity = [](double) { return 2; }, .cubic = [](double) { return -0.25; }});
  state = scheme.project(wave.at(0));
  scheme.advance(state, {.until = 3, .tolerance = 1e-7});
  EXPECT_LT(error_norms(scheme, state, wave.at(3)).relative_l2, 2e-5);
}

template <class S>
void expect_rotation() {
  for (const bool varies : {false, true}) {
    const std::function<double(double)> factor = [](double t) { return t; };
    S scheme(Periodic{0, pi, 16}, ExtendedKdV{0, 0, 0, 0.1}, Rotation{0.8},
             Varying{.rotation = varies ? factor : nullptr});
    State state = scheme.project([](double x) { return 3 + std::cos(2 * x); });
    scheme.advance(state, {.until = 3, .tolerance = 1e-8});
    const double phase = -0.8 * 3 + 0.4 * (varies ? 4.5 : 3);
    EXPECT_LT(error_norms(scheme, state, [=](double x) { return 3 + std::cos(2 * x - phase); }).relative_l2,
              1e-7);
  }
}

TEST(SlowSeaTerms, ActOnTheSchemes) {
  using Exponential = WithSeaTerms<Fourier, ExponentialGauss<4>, Rotation>;
  using Collocation = WithSeaTerms<Fourier, CrankNicolson, Rotation>;
  expect_drag_and_cubic<Exponential>();
  expect_drag_and_cubic<WithSeaTerms<Hermite3, CrankNicolson>>();
  expect_rotation<Exponential>();
  expect_rotation<Collocation>();
}

}  // namespace sea_terms_of_schemes_test
