#include "tests/support/schemes.hpp"
#include "tests/support/terms.hpp"

namespace damping_test {
using namespace support;

const Function hump = [](double x) { return gaussian(x / 2); };

template <class S, class Domain>
void expect_rayleigh_decay(const Domain& domain, double accuracy) {
  S scheme(domain, ono::Damping{.rate = 0.3}, no_source);
  auto state = scheme.project(hump);
  const auto before = scheme.invariants(state);
  for (const double until : {1.0, -0.5}) {
    scheme.advance(state, finely<S>(until));
    const auto after = scheme.invariants(state);
    EXPECT_NEAR(after.momentum / before.momentum, std::exp(-0.6 * until), 1e-8);
    EXPECT_NEAR(after.mass / before.mass, std::exp(-0.3 * until), accuracy);
  }
}

TEST(SlowDamping, OfOrderZeroScalesTheInvariantsInBothDirections) {
  expect_rayleigh_decay<CubicWithTerms>(wave_domain(64), 1e-8);
  expect_rayleigh_decay<SpectralWithTerms>(wave_domain(96), 1e-8);
  expect_rayleigh_decay<ExponentialWithTerms>(wave_domain(96), 1e-8);
  expect_rayleigh_decay<AdamsWithTerms>(wave_domain(96), 1e-8);
  expect_rayleigh_decay<LineWithTerms>(ono::WholeLine{0, 5, 256}, 1e-3);
}

/// A small wave decays at the rate ν k^order. The step is a thousand times the decay time of the shortest.
template <class S>
void expect_linear_decay(double accuracy) {
  for (const double order : {0.5, 1.0, 1.7, 2.0, 3.0, 4.0}) {
    S scheme(ono::Periodic{0, 2 * pi, 96}, ono::Damping{0.05, order}, no_source);
    auto state = scheme.project([](double x) { return 1e-12 * std::cos(2 * x); });
    scheme.advance(state, {.until = 1, .max_step = 0.02});
    const double size = 1e-12 * std::exp(-0.05 * std::pow(2, order));
    EXPECT_LT(error_of(scheme, state, [&](double x) { return size * std::cos(2 * x + 4); }), accuracy)
        << order;
  }
}

TEST(SlowDamping, OfAnyOrderHasItsRateAndDoesNotLimitTheStep) {
  expect_linear_decay<CubicWithTerms>(1e-5);
  expect_linear_decay<SpectralWithTerms>(1e-9);
  expect_linear_decay<ExponentialWithTerms>(1e-11);
  expect_linear_decay<AdamsWithTerms>(1e-11);
}

// u = −2ν φ_x/φ solves Burgers' equation if φ solves the heat equation (Cole and Hopf).
TEST(SlowDamping, OfOrderTwoSolvesBurgersEquation) {
  constexpr double nu = 0.5;
  constexpr ono::BenjaminOno burgers{.dispersion = 0};
  const auto exact = [](double t) {
    return [t = t + 1](double x) {
      const double heat = 5 / std::sqrt(t) * std::exp(-x * x / (4 * nu * t));
      return x / t * heat / (1 + heat);
    };
  };
  const auto error = [&]<class S>(std::type_identity<S>, const auto& domain) {
    S scheme(domain, burgers, ono::Damping{nu, 2}, no_source);
    auto state = scheme.project(exact(0));
    scheme.advance(state, finely<S>(1));
    return ono::error_norms(scheme, state, exact(1)).relative_l2;
  };
  EXPECT_LT(error(std::type_identity<SpectralWithTerms>{}, wave_domain(192)), 1e-9);
  EXPECT_LT(error(std::type_identity<ExponentialWithTerms>{}, wave_domain(192)), 1e-9);
  EXPECT_LT(error(std::type_identity<AdamsWithTerms>{}, wave_domain(192)), 1e-9);
  EXPECT_LT(error(std::type_identity<LineWithTerms>{}, ono::WholeLine{0, 5, 256}), 1e-9);
  const auto on_line = [&](ono::Index n) {
    return error(std::type_identity<CubicWithTerms>{}, ono::TruncatedLine{-15, 15, n});
  };
  EXPECT_GT(std::log2(on_line(64) / on_line(128)), 3.5);
}

// dQ₂/dt = −ν ∫ u H u_x, which for the soliton of speed c is −4πνc².
TEST(SlowDamping, OfOrderOneDrainsASolitonOnBothLines) {
  const auto drain = [](const auto& scheme) {
    const auto state = scheme.project(ono::Soliton{1}.at(0));
    const auto slope = scheme.rate(state);
    double sum = 0;
    scheme.for_each_point(
        state, [&](double x, double weight, double u) { sum += weight * u * scheme.evaluate(slope, x); });
    return sum / (-4 * pi * 0.1);
  };
  const ono::Damping damping{0.1, 1};
  EXPECT_NEAR(drain(LineWithTerms(ono::WholeLine{0, 2, 128}, damping, no_source)), 1, 1e-12);
  EXPECT_NEAR(drain(PaperWithTerms(ono::TruncatedLine{-100, 100, 2048}, damping, no_source)), 1, 1e-4);
}

TEST(SlowDamping, IsTheSameWithTheDenseOperator) {
  for (const double order : {0, 1, 2}) {
    const auto run_by = [&](auto scheme) {
      auto state = scheme.project(hump);
      scheme.advance(state, {.until = 1, .max_step = 0.1});
      return state;
    };
    const ono::TruncatedLine line{-10, 10, 24};
    const ono::Damping damping{0.5, order};
    const ono::Varying varying{.dispersion = [](double t) { return 1 + t; }};
    using Dense = WithTerms<ono::Hermite3, ono::CrankNicolson, ono::QuadratureHilbert>;
    EXPECT_LT(difference(run_by(PaperWithTerms(line, damping, no_source, varying)),
                         run_by(Dense(line, damping, no_source, varying))),
              1e-11);
  }
}

TEST(Damping, RefusesWhatDoesNotExist) {
  const auto making = [](auto domain, ono::Damping damping) {
    return [=] { PaperWithTerms(domain, damping, no_source); };
  };
  EXPECT_THAT(making(wave_domain(8), {-1, 0}), refuses("the rate of Damping is -1"));
  EXPECT_THAT(making(wave_domain(8), {1, 4.5}), refuses("between 0 and 4"));
  EXPECT_THAT(making(ono::TruncatedLine{0, 1, 8}, {1, 0.5}), refuses("0, 1 or 2 on a line"));
  PaperWithTerms scheme(wave_domain(16), ono::Damping{0.1, 2}, no_source);
  auto state = scheme.project(hump);
  EXPECT_THAT([&] { scheme.advance(state, {.until = -1}); }, refuses("cannot run backwards"));
  EXPECT_EQ(state.time, 0);
}

}  // namespace damping_test
