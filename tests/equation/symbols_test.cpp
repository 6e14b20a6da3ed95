#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace symbols_test {
using namespace support;

template <class Equation>
using SpectralFor = ono::Galerkin<ono::Fourier, ono::GaussCollocation<2>, Equation>;

template <class Equation>
using SplinesFor = ono::Galerkin<ono::BSpline<5>, Equation>;

/// The error of a wave of small amplitude, against one that travels at this speed.
template <class S>
double error_of_small_wave(S scheme, double k, double speed) {
  const auto linear = [=](double t) {
    return [=](double x) { return 1e-12 * std::cos(k * (x - speed * t)); };
  };
  auto state = scheme.project(linear(0));
  scheme.advance(state, {.until = 0.1, .max_step = 1e-4});
  return ono::error_norms(scheme, state, linear(0.1)).relative_l2;
}

template <class Equation>
void expect_phase_speed(const Equation& equation, double k, double speed) {
  const ono::Periodic circle{0, 2 * pi / k, 32};
  EXPECT_LT(error_of_small_wave(SpectralFor<Equation>(circle, equation), k, speed), 1e-9);
  // Crank–Nicolson turns the phase by ω³ Δt² t / 12 too little, which is 7e-8 for KdV.
  EXPECT_LT(error_of_small_wave(SplinesFor<Equation>(circle, equation), k, speed), 1e-7);
}

TEST(SlowEquations, HaveTheirDispersionRelations) {
  const double k = 2;
  const double c = 0.4;
  const double beta = 1.3;
  expect_phase_speed(ono::BenjaminOno{.speed = c, .dispersion = beta}, k, c - beta * k);
  expect_phase_speed(ono::KdV{.speed = c, .dispersion = beta}, k, c - beta * k * k);
  expect_phase_speed(ono::FractionalKdV{.order = 0.5, .speed = c, .dispersion = beta}, k,
                     c - beta * std::sqrt(k));
  expect_phase_speed(ono::Benjamin{.capillarity = 0.2, .speed = c, .dispersion = beta}, k,
                     c - beta * k + 0.2 * k * k);
  for (const double depth : {0.1, 0.7}) {
    expect_phase_speed(ono::IntermediateLongWave{.depth = depth, .speed = c, .dispersion = beta}, k,
                       c - beta * (k / std::tanh(depth * k) - 1 / depth));
  }
}

/// The soliton keeps its shape, and the run keeps all three invariants.
template <class S, class U>
void expect_soliton(S scheme, const U& soliton, double tolerance) {
  const auto before = scheme.invariants(scheme.project(soliton.at(0)));
  const auto state = run(scheme, soliton, {.until = 4, .max_step = 0.01});
  EXPECT_LT(ono::error_norms(scheme, state, soliton.at(4)).relative_l2, tolerance);
  const auto after = scheme.invariants(state);
  EXPECT_NEAR(after.mass / before.mass, 1, 1e-12);
  EXPECT_NEAR(after.momentum / before.momentum, 1, 1e-12);
  EXPECT_NEAR(after.energy / before.energy, 1, tolerance);
}

TEST(SlowEquations, CarryTheirSolitons) {
  const ono::IntermediateLongWave equation{.depth = 1.5};
  const ono::IntermediateLongWaveSoliton soliton{.depth = 1.5, .wavenumber = 1, .position = -1};
  const ono::Periodic circle{-30, 30, 256};
  expect_soliton(SpectralFor<ono::IntermediateLongWave>(circle, equation), soliton, 1e-8);
  expect_soliton(ono::Galerkin<ono::Hermite3, ono::IntermediateLongWave>(circle, equation), soliton, 1e-4);
  expect_soliton(SpectralFor<ono::KdV>(circle), ono::KdVSoliton{0.8, -1}, 1e-8);
  expect_soliton(SplinesFor<ono::KdV>(circle), ono::KdVSoliton{0.8, -1}, 1e-4);
}

TEST(SlowKdV, HasTheKnownEnergyForItsSoliton) {
  // ∫ (u³/3 − u_x²) = (96/5 − 24/5) c^{5/2}.
  const ono::Periodic circle{-40, 40, 256};
  const double energy = 72.0 / 5 * std::pow(0.8, 2.5);
  const SpectralFor<ono::KdV> spectral(circle);
  const SplinesFor<ono::KdV> splines(circle);
  EXPECT_NEAR(spectral.invariants(spectral.project(ono::KdVSoliton{0.8}.at(0))).energy, energy, 1e-11);
  EXPECT_NEAR(splines.invariants(splines.project(ono::KdVSoliton{0.8}.at(0))).energy, energy, 1e-8);
}

TEST(SlowIntermediateLongWave, TendsToBenjaminOnoLikeOneOverTheDepth) {
  const auto error = [](double depth) {
    SpectralFor<ono::IntermediateLongWave> scheme(wave_domain(128), ono::IntermediateLongWave{depth});
    return error_of_run(scheme, wave, {.until = 5, .max_step = 0.02});
  };
  EXPECT_NEAR(error(1e2) / error(1e4), 100, 1);
  EXPECT_LT(error(1e8), 1e-7);
}

/// Gardner's equation, u_t + (u²/2 + u³/3)_x + u_xxx = 0, written as a user would.
struct Gardner {
  static constexpr int flux_degree = 3;
  double flux(double u) const { return u * u / 2 + u * u * u / 3; }
  double symbol(double k) const { return k * k; }
};

TEST(SlowUsersEquation, CarriesItsSoliton) {
  const double c = 0.5;
  const auto soliton = [c](double t) {
    return
        [=](double x) { return 6 * c / (1 + std::sqrt(1 + 6 * c) * std::cosh(std::sqrt(c) * (x - c * t))); };
  };
  const auto error = [&](auto scheme) {
    auto state = scheme.project(soliton(0));
    scheme.advance(state, {.until = 2, .max_step = 0.01});
    return ono::error_norms(scheme, state, soliton(2)).relative_l2;
  };
  const ono::Periodic circle{-40, 40, 384};
  EXPECT_LT(error(SpectralFor<Gardner>(circle)), 1e-8);
  EXPECT_LT(error(SplinesFor<Gardner>(circle)), 1e-5);
}

TEST(Equations, RefuseBadCoefficients) {
  EXPECT_THAT([] { ono::IntermediateLongWave{.depth = 0}.validate(); }, refuses("the depth is 0"));
  EXPECT_THAT([] { ono::FractionalKdV{.order = 3}.validate(); }, refuses("must be in (0, 2]"));
  EXPECT_THAT([] { Spectral(wave_domain(8), ono::BenjaminOno{.speed = infinity}); }, refuses("speed is inf"));
}

}  // namespace symbols_test
