// Background currents, the currents of the waves themselves, and the stress on the bed.

#include <gtest/gtest.h>

#include "tests/sea/support.hpp"

namespace currents_test {

using namespace ono;
using namespace support;
using std::numbers::pi;

Stratification tanh_water() {
  return Stratification::from_buoyancy(
      [](double depth) { return 9.81 / 1025 / 8 / std::pow(std::cosh((depth - 25) / 8), 2); });
}

Stratification uniform_water() {
  return Stratification::from_buoyancy([](double) { return 1e-4; });
}

double jet(double depth) {
  return 0.1 * (1 + std::tanh((25 - depth) / 8));
}

Vectorised flat(double depth) {
  return [=](double) { return depth; };
}

Vector<double> one(double value) {
  return Vector<double>::Constant(1, value);
}

TEST(Currents, OfUniformShearGiveTheExactSpeed) {
  const double exact = 0.2 / (1 - std::exp(-pi / std::sqrt(25 - 0.25)));
  const Mode mode = vertical_mode(uniform_water(), {.bottom = 100, .current = Samples{{0, 100}, {0.2, 0}}});
  EXPECT_NEAR(mode.speed() / exact, 1, 1e-6);
  EXPECT_NEAR(mode.nonlinearity(), -0.00254541628, 1e-8);
  EXPECT_NEAR(mode.dispersion(), 154.1193, 3e-4);
  EXPECT_NEAR(mode.cubic(), 0, 1e-9);
  EXPECT_THAT(mode.warnings(), testing::IsEmpty());
}

// The values are from Chebyshev collocation.
TEST(Currents, ChangeAllCoefficients) {
  const Mode mode = vertical_mode(tanh_water(), {.bottom = 100, .current = jet});
  EXPECT_NEAR(mode.speed() / 0.671457812, 1, 1e-6);
  EXPECT_NEAR(mode.nonlinearity() / -0.0173810236, 1, 3e-6);
  EXPECT_NEAR(mode.dispersion() / 252.964047, 1, 3e-6);
  EXPECT_NEAR(mode.cubic() / -8.34102551e-4, 1, 1e-5);
  EXPECT_NEAR((mode.speed() - mode.phase_speed(5e-4)) / 25e-8 / mode.dispersion(), 1, 1e-3);
}

TEST(Currents, ThatAreUniformOnlyMoveTheFrame) {
  const Mode still = vertical_mode(tanh_water(), {.bottom = 100, .number = 2});
  const Mode moving = vertical_mode(tanh_water(), {.bottom = 100, .number = 2, .current = flat(-0.7)});
  EXPECT_NEAR(moving.speed(), still.speed() - 0.7, 1e-9);
  EXPECT_NEAR(moving.cubic(), still.cubic(), 1e-9);
  EXPECT_NEAR(moving.phase_speed(0.1), still.phase_speed(0.1) - 0.7, 1e-9);
  EXPECT_NEAR(moving.benjamin_ono().dispersion, still.benjamin_ono().dispersion, 1e-7);
  EXPECT_THAT(
      [] {
        predict(tanh_water(), flat(100), flat(0), {.from = 0, .to = 9, .places = {9}, .current = flat(-0.7)});
      },
      is_refused("holds the waves back"));
}

// Two layers have (c − U₁)²/h₁ + (c − U₂)²/h₂ = g'.
TEST(Currents, ThatAreTooStrongAreRefusedOrWarnedOf) {
  const auto with = [](double upper) {
    return vertical_mode(interface_at(25),
                         {.bottom = 100, .current = [=](double depth) { return depth < 25 ? upper : 0; }});
  };
  const double c = with(0.5).speed();
  EXPECT_NEAR((c - 0.5) * (c - 0.5) / 25 + c * c / 75, 0.02, 1e-9);
  EXPECT_THAT([&] { with(1.3); }, is_refused("critical layer"));
  const auto sharp = [](double depth) { return 0.1 * std::tanh((60 - depth) / 3); };
  EXPECT_THAT(vertical_mode(tanh_water(), {.bottom = 100, .current = sharp}).warnings(), has("Richardson"));
}

TEST(SolitaryWaves, SolveTheirEquation) {
  const Mode mode = vertical_mode(tanh_water(), {.bottom = 100});
  const InternalSolitaryWave wave = mode.solitary_wave(-20);
  const double h = 1e-3 * wave.width();
  for (const double x : {0.0, 50.0, 170.0}) {
    const double u = wave(x);
    EXPECT_NEAR((mode.speed() - wave.speed()) * u + mode.nonlinearity() * u * u / 2 +
                    mode.cubic() * u * u * u / 3 +
                    mode.dispersion() * (wave(x + h) - 2 * u + wave(x - h)) / (h * h),
                0, 1e-6);
  }
  EXPECT_DOUBLE_EQ(wave(7 * wave.speed(), 7), -20);
  EXPECT_THAT([&] { mode.solitary_wave(5); }, is_refused("troughs"));
  EXPECT_THAT([&] { mode.solitary_wave(-40); }, is_refused("do not reach -29.5"));
}

// The fully nonlinear values are those of the Dubreil-Jacotin–Long equation.
TEST(SlowFields, AtTheCrestAreNearThoseOfTheFullEquations) {
  const Mode mode = vertical_mode(tanh_water(), {.bottom = 100});
  const InternalSolitaryWave wave = mode.solitary_wave(-11.98);
  const Prediction far = predict(tanh_water(), flat(100), [&](double t) { return wave(mode.speed() * t); },
                                 {.from = -3000, .to = 3000, .places = {100}, .tolerance = 1e-5});
  const Fields crest = far.fields(0, one(0), Vector<double>{{0.0, mode.reference_depth() + 11.98, 100.0}});
  EXPECT_NEAR(crest.current(0, 0) / 0.2312, 1, 0.04);
  EXPECT_NEAR(crest.current(0, 2) / -0.1217, 1, 0.04);
  EXPECT_NEAR(crest.displacement(0, 1), -11.98, 1e-3);
  EXPECT_NEAR(far.reference_depth(100), mode.reference_depth(), 0.05);
}

TEST(SlowFields, KeepTheVolumeAndCarryTheFlux) {
  const auto ripple = [](double t) { return 0.01 * std::sin(t / 2000); };
  const Prediction far = predict(uniform_water(), flat(100), ripple,
                                 {.from = 0, .to = 4000 * pi, .places = {10}, .tolerance = 1e-6});
  const double c = 1 / pi;
  const Fields at = far.fields(0, one(1000), one(20));
  EXPECT_NEAR(at.current(0, 0) / (-ripple(1000) * c * pi / 100 * std::cos(pi / 5)), 1, 2e-3);
  EXPECT_NEAR(at.vertical_current(0, 0) / (0.01 / 2000 * std::cos(0.5) * std::sin(pi / 5)), 1, 2e-3);
  EXPECT_NEAR(
      far.energy_flux(0, one(1000))[0] / (1025 * c * c * c * pi * pi / 200 * std::pow(ripple(1000), 2)), 1,
      1e-4);

  // Under the lid, a high wave in a current leaves the whole transport as it was.
  const auto trough = [](double t) { return -10 * std::exp(-t * t / 4e5); };
  const Prediction sheared = predict(tanh_water(), Samples{{0, 3000}, {100, 80}}, trough,
                                     {.from = -3000, .to = 3000, .places = {3000}, .current = jet});
  const Vector<double> depths = Vector<double>::LinSpaced(400, 0.1, 79.9);
  const Fields passing =
      sheared.fields(3000, Vector<double>::LinSpaced(9, -900, 300).array() + sheared.delay(3000), depths);
  EXPECT_LT(passing.displacement.minCoeff(), -9);
  EXPECT_LT((passing.current.rowwise().mean().array() - depths.unaryExpr(&jet).mean()).abs().maxCoeff(),
            2e-5);
  EXPECT_THAT([&] { sheared.fields(3000, one(0), one(81)); }, is_refused("bottom at 80"));
}

// The energy that passes falls by the work ρ C_d |u|³ of the stress, with the textbook's u = cA/h₂.
TEST(SlowPredict, TheBedTakesTheWorkOfItsStress) {
  const double c = two_layers(0.02, 30, 30).speed;
  const auto tide = [](double t) { return std::sin(2 * pi * t / 40000); };
  const auto mean_flux = [&](double drag) {
    const Prediction far =
        predict(interface_at(30), flat(60), tide,
                {.from = 0, .to = 40000, .places = {5000}, .tolerance = 1e-7, .bottom_drag = drag});
    return far.energy_flux(5000, far.times(5000)).mean();
  };
  const double work = 1025 * 0.0025 * std::pow(c / 30, 3) * 4 / (3 * pi) * 5000;
  EXPECT_NEAR((mean_flux(0) - mean_flux(0.0025)) / work, 1, 0.01);
}

// The crest of the second mode goes from one lobe to the other on the way. The water must not notice.
TEST(SlowPredict, AHigherModeKeepsItsSignInTheWater) {
  const auto water = Stratification::from_layers({30, 40, 100}, {1024, 1025, 1026});
  const Prediction far =
      predict(water, Samples{{0, 1000}, {140, 85}}, [](double t) { return 1e-3 * std::exp(-t * t / 1e8); },
              {.from = -5e4, .to = 5e4, .places = {1000}, .mode = 2});
  EXPECT_NEAR(far.section(1000).speed, vertical_mode(water, {.bottom = 85, .number = 2}).speed(), 1e-6);
  EXPECT_NE(far.reference_depth(0), far.reference_depth(1000));
  EXPECT_NEAR(far.fields(1000, one(far.delay(1000)), one(30)).displacement(0, 0) /
                  far.fields(0, one(0), one(30)).displacement(0, 0),
              1, 0.5);
}

TEST(SlowPredict, WarnsOfRotationAndOfItsOwnTiming) {
  const auto tide = [](double period, double mean, double latitude) {
    return predict(interface_at(30), flat(150),
                   [=](double t) { return mean + std::sin(2 * pi * t / period); },
                   {.from = 0, .to = period, .places = {2000}, .latitude = latitude})
        .warnings();
  };
  EXPECT_THAT(tide(86164, 0, 45), has("inertial"));
  EXPECT_THAT(tide(44712, -0.45, 20), testing::ElementsAre(testing::HasSubstr("mean of -0.45")));
  EXPECT_THAT(tide(44712, 0, 20), testing::IsEmpty());
  const auto trough = [](double t) { return -10 * std::exp(-t * t / 9e4); };
  EXPECT_THAT(
      predict(interface_at(25), flat(100), trough, {.from = -1500, .to = 1500, .places = {5e4}}).warnings(),
      has("too early"));
}

TEST(SlowPredict, ARefusalHasAPlaceAndWhatWasFound) {
  const auto trough = [](double t) { return -8 * std::exp(-t * t / 9e5); };
  PredictOptions options{.from = -5000, .to = 5000, .places = {500, 4e5}, .max_work = 6e4};
  try {
    predict(interface_at(25), flat(100), trough, options);
    ADD_FAILURE();
  } catch (const PredictionError& error) {
    ASSERT_GT(error.place(), 600);
    EXPECT_LT(error.place(), 4e5);
    options = {.from = -5000, .to = 5000, .places = {500, error.place()}};
    const Prediction whole = predict(interface_at(25), flat(100), trough, options);
    for (const double x : options.places) {
      EXPECT_NEAR(error.prediction()(x, whole.delay(x)), whole(x, whole.delay(x)), 0.05);
    }
  }
}

TEST(Predict, RefusesASpikeThatDwarfsTheWaves) {
  ono::Samples record;
  for (int j = 0; j < 200; ++j) {
    record.x.push_back(60.0 * j);
    record.u.push_back(j == 70 ? 57 : 5 * std::sin(j / 10.0));
  }
  const auto water = ono::Stratification::from_buoyancy(support::lamb_yan);
  EXPECT_THAT([&] { ono::predict(water, [](double) { return 300.0; }, record, {.places = {1e4}}); },
              support::is_refused("spike of 57 m at t = 4200"));
}

}  // namespace currents_test
