#include <gtest/gtest.h>

#include "tests/sea/support.hpp"

namespace solitons_test {

using namespace ono;
using namespace support;
using ono::Line;  // Other tests have a scheme of that name.

TEST(Solitons, OfALorentzianHaveTheRootsOfLaguerreForSpeeds) {
  for (const unsigned n : {1U, 3U, 6U}) {
    const auto waves = solitons_in(
        Line{-60, 60}, [=](double x) { return 4 * n / (1 + (x - 7) * (x - 7)); }, BenjaminOno{});
    ASSERT_EQ(waves.size(), n);
    for (const SolitaryWave& wave : waves) {
      EXPECT_LT(std::laguerre(n, wave.speed - 1e-6) * std::laguerre(n, wave.speed + 1e-6), 0);
      EXPECT_DOUBLE_EQ(wave.height, 4 * wave.speed);
    }
  }
}

TEST(Solitons, OfASechAreExactInPhysicalUnitsAndFromARecord) {
  const KdV sea{0.8, -0.014, 2900};
  const double width = 700;
  const double unit = sea.dispersion / width / width;
  const auto trough = [&](double x) {
    return 36 * unit / sea.nonlinearity / std::pow(std::cosh(x / width), 2);
  };
  Samples record;
  for (int t = 0; t <= 30000; t += 30) {
    record.x.push_back(t);
    record.u.push_back(trough(sea.speed * (12000 - t)));
  }
  for (const auto& waves :
       {solitons_in(Line{-9000, 30000}, trough, sea), solitons_in(TimeWindow{0, 30000}, record, sea)}) {
    ASSERT_EQ(waves.size(), 2U);
    EXPECT_NEAR((waves[0].speed - sea.speed) / unit, 16, 1e-6);
    EXPECT_NEAR(waves[1].height * sea.nonlinearity / unit, 12, 1e-5);
  }
  EXPECT_THAT(solitons_in(
                  Line{-9000, 9000}, [&](double x) { return -trough(x); }, sea),
              testing::IsEmpty());
  EXPECT_THAT(
      [&] {
        solitons_in(
            Line{0, 1}, [](double x) { return std::cos(x); }, sea);
      },
      is_refused("must decay"));
}

TEST(SlowSolitons, MayBeFarApart) {
  for (const double apart : {400, 30000}) {
    const MultiSoliton deep{{1, 0}, {0.6, apart}};
    const auto shallow = [=](double x) { return KdVSoliton{1}(x, 0) + KdVSoliton{0.6, apart}(x, 0); };
    for (const auto& waves : {solitons_in(Line{-50, apart + 50}, deep.at(0)),
                              solitons_in(Line{-50, apart + 50}, shallow, KdV{})}) {
      ASSERT_EQ(waves.size(), 2U);
      EXPECT_NEAR(waves[0].speed, 1, 1e-6);
      EXPECT_NEAR(waves[1].speed, 0.6, 1e-6);
    }
  }
}

TEST(Solitons, CountTheUncertaintyOfSamples) {
  for (const double spacing : {0.2, 0.4, 0.8}) {
    Samples samples;
    for (int j = -75; j <= 75; ++j) {
      samples.x.push_back(j * spacing);
      samples.u.push_back(36 / std::pow(std::cosh(j * spacing), 2));
    }
    const SolitaryWave wave = solitons_in(Line{-9, 9}, samples, KdV{}).at(0);
    EXPECT_LT(std::abs(wave.height - 48), wave.error);
    EXPECT_LT(wave.error, 48 * samples.uncertainty() * 3);
  }
}

template <class Equation>
void expect_as_in_a_long_run(const Equation& equation, double until, double tolerance) {
  const auto lopsided = [](double x) { return 3 * std::exp(-x * x / 25) + std::exp(-(x - 4) * (x - 4) / 2); };
  const auto waves = solitons_in(Line{-20, 20}, lopsided, equation);
  ASSERT_GE(waves.size(), 2U);
  const Solution u = solve(Line{0, waves[0].speed * until + 30}, lopsided,
                           {.until = until, .tolerance = tolerance / 5}, equation);
  for (const SolitaryWave& wave : {waves[0], waves[1]}) {
    const double crest = wave.speed * until;
    EXPECT_NEAR(
        u.values(Vector<double>::LinSpaced(4000, crest - 12, crest + 12), until).maxCoeff() / wave.height, 1,
        tolerance);
  }
}

TEST(SlowSolitons, AreThoseThatALongRunProduces) {
  expect_as_in_a_long_run(KdV{}, 100, 1e-3);
  expect_as_in_a_long_run(BenjaminOno{}, 150, 1e-2);
}

}  // namespace solitons_test
