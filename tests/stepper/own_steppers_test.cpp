#include <cmath>
#include <stdexcept>
#include <vector>

#include <gmock/gmock.h>

#include <ono/io/checkpoint.hpp>
#include <ono/ono.hpp>

#include "tests/support/files.hpp"

namespace own_steppers {

using testing::HasSubstr;
using testing::ThrowsMessage;

/// The θ-method, with the nonlinear term by so many rounds of iteration.
struct Theta {
  static constexpr int order = 2;
  double theta = 0.5;
  int rounds = 14;

  template <class System>
  void step(System& system, typename System::Vector& u, double t, double dt) const {
    using Vector = typename System::Vector;
    const Vector start = u;
    const Vector known = system.mass(u) - (1 - theta) * dt * system.dispersion(u);
    for (int round = 0; round < rounds; ++round) {
      u = system.solve(theta * dt, known + dt * system.flux(t + dt / 2, (start + u) / 2));
    }
  }
};

struct Euler {
  static constexpr int order = 1;

  template <class System>
  void step(System& system, typename System::Vector& u, double t, double dt) const {
    u += dt * system.solve(0, system.flux(t, u) - system.dispersion(u));
  }
};

struct Lawson {
  static constexpr int order = 1;

  template <class System>
  void step(System& system, typename System::Vector& u, double t, double dt) const {
    u = system.propagate(dt, u + dt * system.flux(t, u));
  }
};

struct Shrinks {
  static constexpr int order = 1;

  template <class System>
  void step(System&, typename System::Vector& u, double, double) const {
    u.resize(3);
  }
};

double hump(double x) {
  return std::exp(-x * x);
}

template <class Element, class... Options, class Domain, class... Arguments>
double distance_from_crank_nicolson(const Domain& domain, const Arguments&... arguments) {
  ono::Galerkin<Element, Theta, Options...> mine(domain, arguments...);
  ono::CrankNicolsonGalerkin<Element, Options...> theirs(domain, arguments...);
  auto u = mine.project(hump);
  auto v = theirs.project(hump);
  mine.advance(u, {.until = 0.2, .max_step = 0.01});
  theirs.advance(v, {.until = 0.2, .max_step = 0.01});
  return (u.coefficients - v.coefficients).norm() / v.coefficients.norm();
}

TEST(OwnStepper, GivesCrankNicolsonWithAWeightOnALine) {
  EXPECT_LT((distance_from_crank_nicolson<ono::Hermite3, ono::CutoffWeight, ono::Absorbing>(
                ono::TruncatedLine{-8, 8, 64}, ono::CutoffWeight{.radius = 2})),
            1e-12);
}

TEST(OwnStepper, GivesCrankNicolsonOnTheWholeLine) {
  EXPECT_LT(distance_from_crank_nicolson<ono::Rational>(ono::WholeLine{0, 3, 64}), 1e-12);
}

// Without the nonlinear term, u = exp(−νt) cos(x + bt) for a dispersion b.
TEST(OwnStepper, PropagatesWithTheAddedTerms) {
  ono::Galerkin<ono::Fourier, Lawson, ono::Damping, ono::Varying> scheme(
      ono::Periodic{0, 2 * std::numbers::pi, 16}, ono::Damping{0.3},
      ono::Varying{.nonlinearity = [](double) { return 0; }, .dispersion = [](double) { return 2; }});
  auto state = scheme.project([](double x) { return std::cos(x); });
  scheme.advance(state, {.until = 1, .max_step = 0.25});
  EXPECT_NEAR(scheme.evaluate(state, 0.4), std::exp(-0.3) * std::cos(2.4), 1e-13);
}

TEST(OwnStepper, HasItsErrorEstimated) {
  const ono::PeriodicWave wave{.speed = 0.5, .period = 30};
  ono::Galerkin<ono::Fourier, Lawson> scheme(ono::Periodic{-15, 15, 128});
  for (const double step : {0.01, 0.001}) {
    auto state = scheme.project(wave.at(0));
    scheme.advance(state, {.until = 10, .max_step = step});
    const double ratio =
        ono::diagnose(scheme, state).time_error / ono::error_norms(scheme, state, wave.at(10)).relative_l2;
    EXPECT_GT(ratio, 0.1);
    EXPECT_LT(ratio, 10);
  }
}

TEST(OwnStepper, CarriesOnBitForBitFromAStopOrACheckpoint) {
  ono::Galerkin<ono::Fourier, Lawson> scheme(ono::Periodic{-8, 8, 64});
  auto whole = scheme.project(hump);
  auto part = whole;
  scheme.advance(whole, {.until = 1});
  ASSERT_TRUE(
      scheme.advance(part, {.until = 1}, [](const ono::State& now) { return now.time < 0.3; }).stopped);
  ono::save_checkpoint(support::scratch_path(), scheme, part);
  scheme.advance(part, {.until = 1});
  EXPECT_EQ(part.coefficients, whole.coefficients);

  ono::Galerkin<ono::Fourier, Lawson> other(ono::Periodic{-8, 8, 64});
  auto resumed = ono::load_checkpoint(support::scratch_path(), other);
  std::filesystem::remove(support::scratch_path());
  other.advance(resumed, {.until = 1});
  EXPECT_EQ(resumed.coefficients, whole.coefficients);
}

TEST(OwnStepper, ThrowsWhenItIsUnstableAndKeepsTheLastGoodState) {
  ono::Galerkin<ono::Fourier, Euler> scheme(ono::Periodic{-8, 8, 64});
  auto state = scheme.project(hump);
  EXPECT_THROW(scheme.advance(state, {.until = 100, .max_step = 0.1}), ono::ConvergenceError);
  EXPECT_TRUE(state.coefficients.allFinite());
}

TEST(OwnStepper, IsRefusedAToleranceAndAWrongSize) {
  ono::Galerkin<ono::Fourier, Shrinks> scheme(ono::Periodic{-8, 8, 64});
  auto state = scheme.project(hump);
  EXPECT_THAT(([&] { scheme.advance(state, {.until = 1, .tolerance = 1e-3}); }),
              ThrowsMessage<std::invalid_argument>(HasSubstr("only fixed steps")));
  EXPECT_THAT([&] { scheme.step(state, 0.1); },
              ThrowsMessage<std::invalid_argument>(HasSubstr("leaves 3 numbers")));
  EXPECT_EQ(state.coefficients.size(), 64);
}

}  // namespace own_steppers
