// What the sea's layer costs, against a plain run of `solve`.

#include <ono/sea.hpp>

#include "benchmarks/measure.hpp"

namespace sea {

double n_squared(double depth) {
  return 0.02 / 30 / std::pow(std::cosh((depth - 50) / 15), 2) + 1e-6;
}

/// The unit: Zabusky and Kruskal's problem to 1e-9.
double unit_run() {
  return measure::seconds([] {
    ono::solve(
        ono::Circle{0, 2}, [](double x) { return std::cos(std::numbers::pi * x); },
        {.until = 3.6 / std::numbers::pi, .tolerance = 1e-9}, ono::KdV{.dispersion = 4.84e-4});
  });
}

void mode_of_smooth_water(benchmark::State& state) {
  const auto water = ono::Stratification::from_buoyancy([](double) { return 1e-4; });
  const auto times = measure::best_of(
      5, {[] {
            return measure::seconds(
                [] { ono::vertical_mode(ono::Stratification::from_buoyancy(n_squared), {.bottom = 400}); });
          },
          unit_run});
  state.counters["unit_runs"] = times[0] / times[1];
  measure::report(state, times[0],
                  std::abs(ono::vertical_mode(water, {.bottom = 100}).speed() * std::numbers::pi - 1), 1e-6);
}

/// A tide of 20 m, from 400 m of water to 80 m in 100 km, through a change of polarity.
void tide_over_a_shelf(benchmark::State& state, double latitude, double drag) {
  constexpr double period = 44712;
  constexpr double end = 1e5;
  const auto predict = [&](double tolerance) {
    return ono::predict(
        ono::Stratification::from_buoyancy(n_squared), [](double x) { return 400 - 320 * x / end; },
        [](double t) { return 20 * std::sin(2 * std::numbers::pi * t / period); },
        {.from = 0,
         .to = period,
         .places = {end},
         .tolerance = tolerance,
         .latitude = latitude,
         .drag = drag});
  };
  const auto times =
      measure::best_of(3, {[&] { return measure::seconds([&] { predict(1e-3); }); }, unit_run});
  const ono::Prediction finer = predict(3e-5);
  const ono::Vector<double> t = finer.times(end);
  const double size = finer.values(0, t).norm() * finer.section(end).gain;
  state.counters["unit_runs"] = times[0] / times[1];
  measure::report(state, times[0], (predict(1e-3).values(end, t) - finer.values(end, t)).norm() / size, 3e-3);
}

void mode_in_a_current(benchmark::State& state) {
  const auto water = ono::Stratification::from_buoyancy([](double) { return 1e-4; });
  const ono::ModeOptions options{.bottom = 100,
                                 .current = [](double depth) { return 0.002 * (100 - depth); }};
  const auto times = measure::best_of(
      5, {[&] { return measure::seconds([&] { ono::vertical_mode(water, options); }); }, unit_run});
  const double exact = 0.2 / (1 - std::exp(-std::numbers::pi / std::sqrt(24.75)));
  state.counters["unit_runs"] = times[0] / times[1];
  measure::report(state, times[0], std::abs(ono::vertical_mode(water, options).speed() / exact - 1), 1e-6);
}

/// A wave so low that all of the time is the set-up, and then its currents at 1000 times and 100 depths.
void low_wave_over_a_slope(benchmark::State& state, bool of_fields) {
  const auto predict = [] {
    return ono::predict(
        ono::Stratification::from_buoyancy(n_squared), [](double x) { return 400 - x / 100; },
        [](double t) { return 1e-3 * std::exp(-t * t / 1e8); }, {.from = -5e4, .to = 5e4, .places = {3e4}});
  };
  const ono::Prediction shelf = predict();
  const ono::Vector<double> t = ono::Vector<double>::LinSpaced(1000, -4e4, 4e4).array() + shelf.delay(3e4);
  const ono::Vector<double> depths = ono::Vector<double>::LinSpaced(100, 0, 100);
  const auto work = [&] { of_fields ? void(shelf.fields(3e4, t, depths)) : void(predict()); };
  const auto times = measure::best_of(5, {[&] { return measure::seconds(work); }, unit_run});
  state.counters["unit_runs"] = times[0] / times[1];
  measure::report(
      state, times[0],
      std::abs(shelf.fields(3e4, t, depths).displacement.maxCoeff() / shelf.section(3e4).gain / 1e-3 - 1),
      3e-3);
}

BENCHMARK(mode_in_a_current)->Apply(measure::self_timed);
BENCHMARK_CAPTURE(low_wave_over_a_slope, set_up, false)->Apply(measure::self_timed);
BENCHMARK_CAPTURE(low_wave_over_a_slope, fields, true)->Apply(measure::self_timed);
BENCHMARK(mode_of_smooth_water)->Apply(measure::self_timed);
BENCHMARK_CAPTURE(tide_over_a_shelf, plain, 0, 0)->Apply(measure::self_timed);
BENCHMARK_CAPTURE(tide_over_a_shelf, with_rotation_and_drag, 35, 0.0025)->Apply(measure::self_timed);

}  // namespace sea
