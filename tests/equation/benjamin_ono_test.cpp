#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace benjamin_ono_test {
using namespace support;

constexpr ono::BenjaminOno physical{.speed = 0.7, .nonlinearity = -2, .dispersion = 1.5};

/// If v solves the plain equation, then (β/α) v(x − ct, βt) solves the physical one.
template <class S, class U>
void expect_rescaled(S scheme, const U& v, double tolerance) {
  const auto u = [&](double t) {
    return [&v, t](double x) {
      return physical.dispersion / physical.nonlinearity * v(x - physical.speed * t, physical.dispersion * t);
    };
  };
  auto state = scheme.project(u(0));
  const auto before = scheme.invariants(state);
  scheme.advance(state, {.until = 2, .max_step = 0.01});
  EXPECT_LT(ono::trapezoid_error_norms(scheme, state, u(2), -15, 15, 200).relative_l2, tolerance);
  EXPECT_NEAR(scheme.invariants(state).energy / before.energy, 1, tolerance);
}

TEST(SlowBenjaminOno, TakesPhysicalCoefficientsOnEveryDomain) {
  expect_rescaled(Spectral(wave_domain(128), physical), wave, 1e-10);
  expect_rescaled(Paper(wave_domain(128), physical), wave, 1e-4);
  expect_rescaled(Line(ono::WholeLine{1, 3, 128}, physical), ono::Soliton{0.5}, 1e-10);
  expect_rescaled(Paper(ono::TruncatedLine{-100, 100, 800}, physical), ono::Soliton{0.5}, 1e-4);
}

// No exact solution is known, so three unrelated discretisations are held against each other.
TEST(SlowGeneralisedBenjaminOno, AgreesAcrossTheDomainsAndKeepsItsInvariants) {
  using Cubic = ono::GeneralisedBenjaminOno<3>;
  const auto solve = [](auto scheme) {
    auto state = scheme.project([](double x) { return 1.5 * x * gaussian(x / 1.5); });
    const auto before = scheme.invariants(state);
    scheme.advance(state, {.until = 0.5, .max_step = 0.001});
    EXPECT_NEAR(scheme.invariants(state).energy / before.energy, 1, 1e-5);
    return scheme.evaluate(state, {-2.0, -0.5, 0.0, 1.0});
  };
  const auto expected = solve(ono::Galerkin<ono::Rational, Cubic>(ono::WholeLine{0, 5, 512}));
  EXPECT_LT((solve(ono::Galerkin<ono::Fourier, Cubic>(ono::Periodic{-60, 60, 1024})) - expected).norm(),
            2e-5);
  EXPECT_LT((solve(ono::Galerkin<ono::Hermite3, Cubic>(ono::TruncatedLine{-30, 30, 600})) - expected).norm(),
            2e-5);
  EXPECT_GT((solve(Line(ono::WholeLine{0, 5, 512})) - expected).norm(), 0.1);
}

}  // namespace benjamin_ono_test
