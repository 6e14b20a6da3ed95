// Problems that are hard to solve or hard to refuse. Each must end within seconds, in the way that its row
// expects. The seconds stand beside a yardstick of the same run: one FFTW transform of 4096 points and its
// inverse.

#include <map>
#include <random>

#include <ono/sea.hpp>
#include <ono/solve.hpp>

#include "benchmarks/measure.hpp"

namespace slow_tail {

using std::numbers::pi;

/// Does the work, and returns its estimate of the error over its tolerance.
using Call = std::function<double()>;

/// The words that a refusal must have, for the rows that are to be refused.
const std::map<std::string, std::string> refusals{{"slow_tail/KdV until 1e7", "unknowns"},
                                                  {"slow_tail/KdV until 1e6", "max_work"},
                                                  {"slow_tail/a hump on a vast circle", "unknowns"},
                                                  {"slow_tail/drag backwards in time", "blowing up"},
                                                  {"slow_tail/next to no dispersion", "max_work"},
                                                  {"slow_tail/a blow-up just before the end", "blowing up"},
                                                  {"slow_tail/a spike of 97 m", "has a spike"}};

void add(const std::string& name, const Call& call) {
  const auto cell = [=](benchmark::State& state) {
    const measure::PeakMemory memory;
    double estimate = 0;
    std::string refusal;
    const double seconds = measure::seconds([&] {
      try {
        estimate = call();
      } catch (const std::exception& error) {
        refusal = error.what();
      }
    });
    state.SetLabel(refusal);
    measure::report(state, seconds, estimate, 1);
    if (refusals.contains(name) ? refusal.find(refusals.at(name)) == std::string::npos : !refusal.empty()) {
      state.SkipWithError(refusal.empty() ? "it was not refused" : refusal.c_str());
    }
    state.counters["megabytes"] = memory.bytes() / 1e6;
    const baseline::Transform fft(4096);
    state.counters["yardsticks"] = seconds / measure::best_of(3, {measure::bare_pair(fft)})[0];
  };
  benchmark::RegisterBenchmark(name.c_str(), cell)->Apply(measure::self_timed);
}

template <class Region, class... Equation>
void add(const std::string& name, Region region, const std::function<double(double)>& data, double until,
         double tolerance, Equation... equation) {
  add("slow_tail/" + name, [=] {
    return ono::solve(region, data, {.until = until, .tolerance = tolerance}, equation...).error() /
           tolerance;
  });
}

void add_problems_of_solve() {
  constexpr ono::Line window{-20, 20};
  const auto hump = [](double x) { return std::exp(-x * x / 4); };
  const auto still = [](double) { return 0.0; };
  const auto bore = [](double x) { return (1 - std::tanh(x)) / 2; };
  const auto sine = [](double x) { return std::sin(x); };
  const auto step = [](double x) { return x < 0 ? 1.0 : 0.0; };
  // Of u_t + 6 u² u_x + u_xxx = 0.
  const auto breather = [](double x) {
    const double ratio = 0.5 * std::sin(x) / std::cosh(x / 2);
    return (std::cos(x) - 0.5 * std::sin(x) * std::tanh(x / 2)) / std::cosh(x / 2) / (1 + ratio * ratio);
  };
  const ono::Forcing patch([](double x, double) { return std::abs(x) <= 1 ? 0.1 : 0; });
  const ono::Forcing source([=](double x, double) { return 0.1 * hump(x); });

  add("KdV until 1e7", window, hump, 1e7, 1e-6, ono::KdV{});
  add("KdV until 1e6", window, hump, 1e6, 1e-6, ono::KdV{});
  add("a hump on a vast circle", ono::Circle{-1e7, 1e7}, hump, 1, 1e-6, ono::KdV{});
  add("drag backwards in time", window, hump, -5, 1e-6, ono::KdV{}, ono::Drag{1});
  add("next to no dispersion", ono::Circle{0, 2 * pi}, sine, 5, 1e-6, ono::KdV{.dispersion = 1e-14});
  add("a sharp step", window, step, 5, 1e-2, ono::KdV{});
  add("a source with jumps", window, still, 5, 1e-4, ono::KdV{}, patch);
  add("a breather", window, breather, 100, 1e-2, ono::ExtendedKdV{.cubic = 6, .nonlinearity = 0});
  add("a source with damping of order 1", window, still, 5, 1e-6, ono::BenjaminOno{}, source,
      ono::Damping{0.1, 1});
  add("a source with damping of order 1/2", window, still, 5, 1e-6, ono::KdV{}, source,
      ono::Damping{0.1, 0.5});
  add("a bore with damping of order 1", window, bore, 5, 1e-4, ono::KdV{}, ono::Damping{0.1, 1});
  add(
      "a blow-up just before the end", ono::Circle{-20, 20}, [](double x) { return 2 * std::exp(-x * x); },
      0.29, 1e-6, ono::GeneralisedBenjaminOno<4>{});
}

constexpr double tidal_period = 44712;
constexpr double day = 86400;
constexpr double far = 1e5;

double slope(double x) {
  return 400 - 320 * x / far;
}

/// Of two tides, so that a record of them does not repeat.
double tides(double t) {
  return 15 * std::sin(2 * pi * t / tidal_period) + 5 * std::sin(2 * pi * t / (day / 2) + 1);
}

ono::Samples sampled(double from, double to, int count, const std::function<double(double)>& f) {
  std::vector<double> x;
  std::vector<double> values;
  for (int j = 0; j < count; ++j) {
    x.push_back(from + (to - from) * j / (count - 1));
    values.push_back(f(x.back()));
  }
  return {x, values};
}

void add_prediction(const std::string& name, const ono::FunctionOrSamples& bottom,
                    const ono::FunctionOrSamples& record, ono::PredictOptions options) {
  options.places = {far};
  add(name, [=] {
    const auto water = ono::Stratification::from_buoyancy(
        [](double depth) { return 0.02 / 30 / std::pow(std::cosh((depth - 50) / 15), 2) + 1e-6; });
    const ono::Prediction found = ono::predict(water, bottom, record, options);
    return found.error() / found.tolerance();
  });
}

void add_predictions() {
  const auto tide = [](double t) { return 20 * std::sin(2 * pi * t / tidal_period); };
  const ono::PredictOptions one_tide{.from = 0, .to = tidal_period, .latitude = 35, .drag = 0.0025};
  add_prediction("slow_tail/a tide without drag", slope, tide, {.from = 0, .to = tidal_period});
  add_prediction("slow_tail/a tide with the drag of the bed", slope, tide,
                 {.from = 0, .to = tidal_period, .latitude = 35, .bottom_drag = 0.0025});

  std::mt19937 random(1);
  std::normal_distribution<double> noise;
  add_prediction("slow_tail/3000 noisy soundings",
                 sampled(0, far, 3000, [&](double x) { return slope(x) + noise(random); }), tide, one_tide);
  for (const int days : {2, 7, 14}) {
    add_prediction(measure::text("long_record/", days, " days"), slope,
                   sampled(0, days * day, days * 1440 + 1, tides), {.latitude = 35, .drag = 0.0025});
  }
  ono::Samples spiked = sampled(0, day, 1441, tides);
  spiked.u[700] = 97;  // Exactly 99 would be refused at once, as a fill value.
  add_prediction("slow_tail/a spike of 97 m", slope, spiked, {.latitude = 35, .drag = 0.0025});
}

const bool added = (add_problems_of_solve(), add_predictions(), true);

}  // namespace slow_tail
