#include <random>

#include <gtest/gtest.h>

#include "tests/sea/shelf_reference.hpp"
#include "tests/sea/support.hpp"

namespace predict_test {

using namespace ono;
using namespace support;
using ono::Line;  // Other tests have a scheme of that name.
using std::numbers::pi;

const auto trough = [](double t) { return -6 * std::exp(-std::pow((t - 2000) / 350, 2)); };

TEST(SlowPredict, OnAFlatBottomIsTheEquationOfASignal) {
  const ExtendedKdV sea = two_layers(0.02, 25, 75);
  const Prediction far = predict(interface_at(25), [](double) { return 100; }, trough,
                                 {.from = 0, .to = 4000, .places = {2000, 9000}, .tolerance = 1e-6});
  const double c = sea.speed;
  const Solution u = solve(
      Line{-6000, 2000}, [&](double x) { return trough(-x / c); }, {.until = 9000 / c, .tolerance = 1e-8},
      ExtendedKdV{sea.cubic, 0, sea.nonlinearity, sea.dispersion});
  EXPECT_NEAR(far.delay(9000), 9000 / c, 1e-7);
  for (int t = 0; t < 5000; t += 7) {
    EXPECT_NEAR(far(9000, 9000 / c + t), u(-c * t), 6e-5);
  }
  EXPECT_NEAR(far(0, 1900), trough(1900), 1e-5);
  EXPECT_NEAR(far(9000, 0), 0, 1e-5);
  EXPECT_THAT([&] { far(5000, 0); }, is_refused("`places`"));
  EXPECT_THAT([&] { far(2000, 1e6); }, is_refused("`until`"));
  const Prediction all = predict(interface_at(25), [](double) { return 100; }, trough,
                                 {.from = 0, .to = 4000, .places = {9000}, .same_times = true});
  EXPECT_NEAR(all(0, 6000 + 9000 / c), 0, 0.01);
}

TEST(SlowPredict, NoiseAtTheEndsOfARecordIsNoWave) {
  std::mt19937 random(1);
  for (const double slope : {0.0, 2e-4, 1e-3}) {  // The second is level within the noise, and so a bore.
    Samples record;
    for (int t = 0; t < 8000; t += 10) {
      record.x.push_back(t);
      record.u.push_back(trough(t) + slope * t +
                         0.1 * (static_cast<double>(random()) / std::mt19937::max() - 0.5));
    }
    const Prediction far = predict(interface_at(25), [](double) { return 100; }, record, {.places = {100}});
    const auto is_of_fading = [](const std::string& warning) {
      return warning.find("faded") != std::string::npos;
    };
    EXPECT_EQ(std::any_of(far.warnings().begin(), far.warnings().end(), is_of_fading), slope == 1e-3)
        << slope;
  }
}

TEST(SlowPredict, KeepsItsPromiseThroughAChangeOfPolarityWithRotationAndDrag) {
  constexpr double period = 3000;
  constexpr double end = 30000;
  constexpr int steps = 8000;  // The kink of the drag leaves the reference an error of 2e-6 even so.
  const auto bottom = [](double x) { return 80 - 30 * std::tanh((x - 12000) / 6000); };
  const auto tide = [](double t) { return 2 * std::sin(2 * pi * t / period) + 0.5; };
  const Vector<double> times =
      Vector<double>::LinSpaced(ShelfReference::points + 1, 0, -period).head(ShelfReference::points);
  const Vector<double> exact = ShelfReference(bottom, period, 2 * 7.292115e-5 * std::sin(pi / 3), 0.0025)
                                   .carry(times.unaryExpr(tide), end, steps);
  for (const double tolerance : {1e-3, 1e-5}) {
    const Prediction far = predict(
        interface_at(30), bottom, tide,
        {.from = 0, .to = period, .places = {end}, .tolerance = tolerance, .latitude = -60, .drag = 0.0025});
    EXPECT_TRUE(far.is_periodic());
    EXPECT_LT(far.section(0).nonlinearity * far.section(end).nonlinearity, 0);
    const double error = (far.values(end, times.array() + far.delay(end)) - exact).norm() / exact.norm();
    EXPECT_LT(error, 3 * far.error());
    EXPECT_LE(far.error(), tolerance);
  }
}

// The cubic coefficient jumps where the crest of the mode goes from one interface to the other.
TEST(SlowPredict, FollowsACoefficientThatJumps) {
  const auto water = Stratification::from_layers({30, 90, 180}, {1024, 1025, 1026.2});
  const auto bottom = [](double x) { return 144 + 856 * std::exp(-x / 2000); };
  const auto tide = [](double t) { return 3 * std::sin(2 * pi * t / 12000); };
  const Prediction far = predict(water, bottom, tide, {.from = 0, .to = 12000, .places = {3e4}});
  for (double x = 50; x < 3e4; x += 250) {
    const Mode mode = vertical_mode(water, {.bottom = bottom(x)});
    EXPECT_NEAR(far.section(x).cubic, mode.cubic(), 1e-8) << x;
    EXPECT_NEAR(far.section(x).nonlinearity, mode.nonlinearity(), 1e-7) << x;
  }
}

TEST(SlowPredict, ASmallLongWaveKeepsItsFluxOfEnergyBetweenCasts) {
  const auto ripple = [](double t) { return 1e-6 * std::exp(-std::pow(t / 1e5, 2)); };
  const Prediction far = predict({{0, interface_at(40)}, {8000, interface_at(15)}},
                                 Samples{{-100, 3000, 9000}, {-200, -250, -60}}, ripple,
                                 {.from = -6e5, .to = 6e5, .places = {9000}, .tolerance = 1e-6});
  const double gain = std::sqrt(two_layers(0.02, 40, 160 + 50.0 / 31).speed / two_layers(0.02, 15, 45).speed);
  EXPECT_NEAR(far(9000, far.delay(9000)) / 1e-6, gain, 1e-5);
  EXPECT_THAT(far.warnings(), testing::IsEmpty());
}

TEST(SlowPredict, ASolitonOnAGentleSlopeIsAdiabatic) {
  const ExtendedKdV deep = two_layers(0.02, 20, 80);
  const ExtendedKdV shallow = two_layers(0.02, 20, 50);
  const double width = std::sqrt(12 * deep.dispersion / (-3 * deep.nonlinearity)) / deep.speed;
  const Prediction far = predict(interface_at(20), Samples{{0, 2e5}, {100, 70}},
                                 [=](double t) { return -3 / std::pow(std::cosh(t / width), 2); },
                                 {.from = -3000, .to = 3000, .places = {2e5}, .extended = false});
  const double gain = std::sqrt(deep.speed / shallow.speed);
  const auto law = [](const ExtendedKdV& e) { return e.nonlinearity * e.speed * e.speed / e.dispersion; };
  const Vector<double> times = far.times(2e5);
  const double height =
      far.values(2e5, Vector<double>::LinSpaced(20000, times[0], times[times.size() - 1])).minCoeff();
  EXPECT_NEAR(height / (-3 * gain * std::cbrt(gain * law(shallow) / law(deep))), 1, 3e-3);
}

TEST(SlowPredict, WarnsWhereTheRecordOrTheModelIsInDoubt) {
  const auto flat = [](double depth) { return [=](double) { return depth; }; };
  const PredictOptions options{.from = 0, .to = 4000, .places = {3000}};
  EXPECT_THAT(predict(interface_at(25), flat(70), trough, options).warnings(), testing::IsEmpty());
  EXPECT_THAT(predict(interface_at(8), flat(70), trough, options).warnings(), has("too high"));
  EXPECT_THAT(predict(interface_at(50), flat(3000), trough, options).warnings(), has("too short"));
  EXPECT_THAT(predict(
                  interface_at(25), flat(70), [](double t) { return std::sin(t / 400); }, options)
                  .warnings(),
              has("faded out"));
}

TEST(SlowPredict, TellsANoisyPulseFromANoisyTide) {
  std::mt19937 random(1);
  const auto noisy = [&](const auto& f, double spacing, int count, double noise) {
    Samples record;
    for (int j = 0; j < count; ++j) {
      record.x.push_back(spacing * j);
      record.u.push_back(f(spacing * j) + std::normal_distribution(0.0, noise)(random));
    }
    return record;
  };
  const Samples flat{{0, 1000}, {70, 70}};
  for (int trial = 0; trial < 6; ++trial) {
    EXPECT_FALSE(
        predict(interface_at(25), flat, noisy(trough, 20, 200, 0.07), {.places = {100}}).is_periodic());
    const Samples tide = noisy([=](double t) { return std::cos(2 * pi * t / 44712 + trial); }, 621, 72, 0.01);
    const Prediction far =
        predict(interface_at(25), flat, tide, {.from = 0, .to = 44712, .places = {100}, .periodic = true});
    EXPECT_NEAR(far(0, 5 * 44712), std::cos(trial), 0.04);
  }
  const auto just_fits = [](double t) { return -std::pow(std::sin(pi * t / 3000), 2); };
  EXPECT_FALSE(
      predict(interface_at(25), flat, just_fits, {.from = 0, .to = 3000, .places = {100}}).is_periodic());
}

TEST(Predict, RefusesWithThePlaceAndTheCause) {
  const Stratification water = interface_at(25);
  const PredictOptions options{.from = 0, .to = 4000, .places = {1000}};
  EXPECT_THAT(
      [&] {
        predict(water, Samples{{0, 1000}, {100, 20}}, trough, options);
      },
      is_refused("at x = 1000 m, the water is not stratified"));
  EXPECT_THAT(
      [&] {
        predict(water, Samples{{0, 1000}, {100, -20}}, trough, options);
      },
      is_refused("under the surface"));
  EXPECT_THAT(
      [&] {
        predict(water, Samples{{0, 100}, {90, 80}}, trough, options);
      },
      is_refused("known from x = 0 to 100"));
  const Samples bottom{{0, 1000}, {90, 80}};
  EXPECT_THAT([&] { predict(water, bottom, trough, {.places = {10}}); }, is_refused("first and last times"));
  EXPECT_THAT(
      [&] {
        predict(
            water, bottom, [](double t) { return trough(t) - 50; }, options);
      },
      is_refused("subtract that level"));
}

}  // namespace predict_test
