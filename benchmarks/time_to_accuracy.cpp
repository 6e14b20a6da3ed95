// The time of Gauss collocation to an accuracy, beside a baseline's. `speedup` is its time over ours.

#include <algorithm>
#include <vector>

#include "benchmarks/two_solitons.hpp"

namespace time_to_accuracy {
using measure::measured_plans;
using runs::Choice;
using runs::quickest;
using runs::Run;
using two_solitons::Over;

void compare(benchmark::State& state, const Choice& ours, const Choice& theirs, double accuracy, int rounds) {
  const auto times = measure::best_of(rounds, {ours.timed(), theirs.timed()});
  measure::report(state, times[0], std::max(ours.run.error(), theirs.run.error()), accuracy);
  state.counters["speedup"] = times[1] / times[0];
  state.SetLabel(measure::text("ours: ", ours.label(), "; baseline: ", theirs.label()));
}

const suite::Problem& fission = suite::problems().front();

Choice fission_by_etdrk4(double accuracy, const std::vector<int>& sizes) {
  std::vector<Run> candidates;
  candidates.reserve(sizes.size());
  for (const int n : sizes) {
    candidates.push_back(runs::by_script<baseline::Etdrk4>(fission, n));
  }
  return quickest(candidates, accuracy);
}

void fission_to(benchmark::State& state, double accuracy, const std::vector<int>& sizes) {
  std::vector<Run> ours;
  for (const int n : sizes) {
    for (const double share : {0.2, 0.1, 0.05, 0.03, 0.01}) {
      const ono::Anderson solver{.tolerance = share * accuracy};
      ours.push_back(runs::by_ono<ono::GaussCollocation<8>>(fission, n, {}, measured_plans, solver));
      ours.push_back(runs::by_ono<ono::GaussCollocation<6>>(fission, n, {}, measured_plans, solver));
    }
  }
  compare(state, quickest(ours, accuracy), fission_by_etdrk4(accuracy, sizes), accuracy, 30);
}

BENCHMARK_CAPTURE(fission_to, 6_digits, 1e-6, {384, 320, 288, 280, 256})->Apply(measure::self_timed);
BENCHMARK_CAPTURE(fission_to, 9_digits, 1e-9, {512, 480, 448, 420, 400, 384})->Apply(measure::self_timed);
BENCHMARK_CAPTURE(fission_to, 11_digits, 1e-11, {640, 576, 560, 512, 500, 480})->Apply(measure::self_timed);

void fission_by_four_stages(benchmark::State& state) {
  constexpr double accuracy = 1e-11;
  const std::vector<int> sizes{640, 576, 560, 512, 500, 480};
  std::vector<Run> ours;
  ours.reserve(sizes.size());
  for (const int n : sizes) {
    ours.push_back(runs::by_ono<ono::GaussCollocation<4>>(fission, n, {}, measured_plans, ono::Anderson{}));
  }
  compare(state, quickest(ours, accuracy), fission_by_etdrk4(accuracy, sizes), accuracy, 20);
}

BENCHMARK(fission_by_four_stages)->Apply(measure::self_timed);

constexpr double six_digits = 1e-6;

Choice solitons_by_ono(Over over) {
  std::vector<Run> ours;
  for (const ono::Index n : {1704, 1534, 1364}) {
    ours.push_back(
        two_solitons::by_ono<ono::Rational, 6>(ono::WholeLine{0, 55, n}, 0.003 * six_digits, over));
  }
  return quickest(ours, six_digits);
}

void two_solitons_in_the_window(benchmark::State& state) {
  std::vector<Run> theirs;
  for (const int n : {16384, 12288, 8192}) {
    for (const double spacing : {0.3, 0.35}) {
      theirs.push_back(two_solitons::by_script<baseline::Adams<6>>(n * spacing / 2, n, Over::window));
      theirs.push_back(two_solitons::by_script<baseline::Adams<5>>(n * spacing / 2, n, Over::window));
    }
  }
  compare(state, solitons_by_ono(Over::window), quickest(theirs, six_digits), six_digits, 3);
}

BENCHMARK(two_solitons_in_the_window)->Apply(measure::self_timed);

// One baseline run takes too long for the search, so its settings are fixed. The tails alone need a
// half-length of 22,800, and these settings leave its error just within the accuracy.
void two_solitons_on_the_line(benchmark::State& state) {
  compare(state, solitons_by_ono(Over::line),
          {two_solitons::by_script<baseline::Etdrk4>(24500, 131072), 11000}, six_digits, 1);
}

BENCHMARK(two_solitons_on_the_line)->Apply(measure::self_timed);

}  // namespace time_to_accuracy
