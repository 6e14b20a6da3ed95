// `from_values` and `rate`, for a host that has its own arrays and its own integrator.

#include <list>
#include <vector>

#include "tests/support/cases.hpp"
#include "tests/support/schemes.hpp"

namespace host_values_test {
using namespace support;

TEST(FromValues, UndoesSampleToRoundingOnTheSpectralElements) {
  const auto expect_undone = [](const auto& scheme) {
    const auto state = scheme.project([](double x) { return box(x - 0.3); }, {-0.7, 1.3});
    EXPECT_LT(difference(scheme.from_values(scheme.sample(state)), state), 1e-14) << scheme.size();
  };
  for (const ono::Index n : {4, 7, 64, 97, 202}) {
    expect_undone(Spectral(wave_domain(n)));
    expect_undone(Line(ono::WholeLine{1, 3, n}));
  }
}

TEST(FromValues, ConvergesAtTheOrderOfAFiniteElement) {
  const auto error = [](const auto& scheme) {
    const ono::Vector<double> grid = scheme.grid();
    const std::list<double> values = [&] {
      std::list<double> all;
      std::transform(grid.begin(), grid.end(), std::back_inserter(all), wave.at(0));
      return all;
    }();
    const auto state = scheme.project(wave.at(0));
    EXPECT_LT(difference(scheme.from_values(scheme.sample(state)), state), 1e-9);
    return ono::error_norms(scheme, scheme.from_values(values), wave.at(0)).relative_l2;
  };
  EXPECT_GT(error(Paper(wave_domain(128))) / error(Paper(wave_domain(512))), std::pow(4, 2.9));
  EXPECT_GT(error(Paper(ono::TruncatedLine{-15, 15, 75})) / error(Paper(ono::TruncatedLine{-15, 15, 301})),
            std::pow(4, 2.9));
}

TEST(FromValues, RefusesAWrongSizeOrANan) {
  const Spectral scheme(wave_domain(4));
  EXPECT_THAT([&] { scheme.from_values(std::vector<float>(5)); }, refuses("5 values, but the grid has 4"));
  EXPECT_THAT([&] { scheme.from_values({0, 1, support::nan, 0}); }, refuses("at index 2 is nan"));
}

TEST(Rate, OfATravellingWaveIsItsSlope) {
  const auto error = [](const auto& scheme, const auto& exact) {
    const auto slope = scheme.rate(scheme.project(exact.at(0)));
    const auto expected = [&](double x) { return (exact(x, 1e-5) - exact(x, -1e-5)) / 2e-5; };
    return ono::trapezoid_error_norms(scheme, slope, expected, -10, 10, 200).relative_l2;
  };
  EXPECT_LT(error(Spectral(wave_domain(192)), wave), 1e-9);
  EXPECT_LT(error(Line(ono::WholeLine{0, 3, 128}), ono::Soliton{0.5, 1}), 1e-9);
  // Two derivatives of cubics are of order 2.
  EXPECT_GT(error(Paper(wave_domain(512)), wave) / error(Paper(wave_domain(2048)), wave), 15);
}

TEST(Rate, OfTheWeightedSchemeIsTheLimitOfItsSteps) {
  Paper scheme(ono::TruncatedLine{-10, 10, 12});
  const auto start = scheme.project(ono::Soliton{0.5}.at(0));
  auto state = start;
  scheme.step(state, 1e-7);
  state.coefficients = (state.coefficients - start.coefficients) / 1e-7;
  EXPECT_LT(difference(state, scheme.rate(start)), 1e-6);
}

}  // namespace host_values_test
