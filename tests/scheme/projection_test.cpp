#include <vector>

#include "tests/support/schemes.hpp"
#include "tests/support/support.hpp"

namespace projection_test {
using namespace support;

TEST(Projection, GivesValuesAndSlopesAtOnePointAndAtMany) {
  const Paper scheme(ono::TruncatedLine{-8, 8, 256});
  const auto state = scheme.project(gaussian);
  const std::vector<double> points{-8, -0.7, 0, 0.123, 2, 8};
  const ono::Vector<double> values = scheme.evaluate(state, points);
  const ono::Vector<double> slopes = scheme.derivative(state, points);
  for (ono::Index j = 0; j < values.size(); ++j) {
    const double x = points.at(static_cast<std::size_t>(j));
    EXPECT_NEAR(values[j], gaussian(x), 1e-6);
    EXPECT_NEAR(slopes[j], -2 * x * gaussian(x), 5e-5);
    EXPECT_EQ(values[j], scheme.evaluate(state, x));
  }
}

TEST(Projection, ReproducesAFunctionOfTheSpace) {
  // A C¹ piecewise quadratic, with its joins at nodes.
  const auto bump = [](double x) {
    const double r = std::abs(x);
    return r < 1 ? 2 - r * r : std::pow(std::max(2 - r, 0.0), 2);
  };
  const Paper scheme(ono::Periodic{-4, 4, 8});
  const auto state = scheme.project(bump);
  EXPECT_LT(ono::error_norms(scheme, state, bump).max, 1e-13);
  EXPECT_NEAR(scheme.evaluate(state, 0.5 - 3 * 8), bump(0.5), 1e-13);
}

template <class S, class Domain>
void expect_sample_on_grid(const Domain& domain) {
  const S scheme(domain);
  const auto state = scheme.project([](double x) { return gaussian(x - 1); });
  EXPECT_LT((scheme.sample(state) - scheme.evaluate(state, scheme.grid())).norm(), 1e-13);
  EXPECT_NEAR(scheme.spectrum(state).squaredNorm(), std::sqrt(pi / 2), 1e-3);
}

TEST(Projection, HasItsSamplesAndSpectrumInEverySpace) {
  for (const ono::Index n : {48, 53}) {
    expect_sample_on_grid<Paper>(ono::TruncatedLine{-8, 8, n});
    expect_sample_on_grid<Spectral>(ono::Periodic{-8, 8, n});
    expect_sample_on_grid<Line>(ono::WholeLine{0.5, 3, n});
  }
}

// A projection keeps the integral of the data against any function of the space, such as 1 or cos x.
TEST(Projection, OfAJumpIsAccurateGivenItsPlace) {
  const Plain scheme(ono::Periodic{-pi, pi, 25});
  EXPECT_NEAR(scheme.invariants(scheme.project(box, {-1, 1})).mass, 4, 1e-13);
  EXPECT_NEAR(scheme.invariants(scheme.project(box)).mass, 4, 1e-7);  // Halving finds them less well.

  const Spectral spectral(ono::Periodic{-pi, pi, 25});
  const auto state = spectral.project(box, {-1, 1});
  for (int k = 1; k <= 12; ++k) {
    EXPECT_NEAR(state.coefficients[k - 1], std::cos(k * pi) * 4 * std::sin(k) / (pi * k), 1e-14);
  }
}

TEST(Projection, OfAnIntegrableSingularityIsAccurateGivenItsPlace) {
  const Plain scheme(ono::TruncatedLine{-1, 1, 16});
  for (const double place : {0.0, 0.3}) {
    const auto spike = [place](double x) { return std::pow(std::abs(x - place), -0.25); };
    const double mass = (std::pow(1 + place, 0.75) + std::pow(1 - place, 0.75)) / 0.75;
    const auto state = scheme.project(spike, {place});
    const auto q = scheme.invariants(state);
    EXPECT_NEAR(q.mass, mass, 1e-11);

    // Pythagoras holds for the true projection only.
    const double squares = 2 * (std::sqrt(1 + place) + std::sqrt(1 - place));
    EXPECT_NEAR(2 * q.momentum + std::pow(ono::error_norms(scheme, state, spike, {place}).l2, 2), squares,
                1e-7);
  }
}

TEST(Projection, DoesNotTakeShortWavesForLongOnes) {
  const ono::Periodic circle{0, 2 * std::numbers::pi, 64};
  const ono::Galerkin<ono::Fourier> modes(circle);
  const ono::Galerkin<ono::Hermite3> elements(circle);
  for (const int k : {769, 5000}) {
    const auto wave = [k](double x) { return std::cos(k * x); };
    EXPECT_LT(modes.sample(modes.project(wave)).cwiseAbs().maxCoeff(), 1e-10);
    EXPECT_LT(elements.sample(elements.project(wave)).cwiseAbs().maxCoeff(), 1e-3);
  }
}

TEST(Projection, FindsAJumpThatIsNotDeclared) {
  const ono::Galerkin<ono::Hermite3> scheme(ono::Periodic{0, 1, 16});
  EXPECT_NEAR(scheme.invariants(scheme.project([](double x) { return x < 0.3 ? 1 : 0; })).mass, 0.3, 1e-8);
}

TEST(ErrorNorms, HoldWhatLiesWithinRoundingOfASingularity) {
  const ono::Galerkin<ono::Hermite3> scheme(ono::TruncatedLine{0.3, 1.3, 16});
  const auto zero = scheme.project([](double) { return 0; });
  const auto spike = [](double place, double power) {
    return [=](double x) { return std::pow(std::abs(x - place), -power); };
  };
  EXPECT_NEAR(ono::error_norms(scheme, zero, spike(0.3, 0.49), {0.3, 1.3}).l2, std::sqrt(50), 1e-4);
  EXPECT_NEAR(ono::local_error_norms(scheme, zero, spike(0.8, 0.45), 0.7, 0.9, {0.8}).l2,
              std::sqrt(20 * std::pow(0.1, 0.1)), 1e-5);
  EXPECT_THROW(ono::error_norms(scheme, zero, spike(0.8, 0.5), {0.8}), std::invalid_argument);
}

TEST(ErrorNorms, AreLocalAcrossTheEndOfAPeriod) {
  const ono::Galerkin<ono::Fourier> scheme(ono::Periodic{0, 1, 16});
  const auto one = scheme.project([](double) { return 1; });
  EXPECT_NEAR(ono::local_error_norms(
                  scheme, one, [](double x) { return 1 + x; }, -0.2, 0.1)
                  .l2,
              std::sqrt(0.003), 1e-13);
}

}  // namespace projection_test
