// The time to a given accuracy, beside the baseline's. `speedup` is its time over ours.

#include <algorithm>
#include <optional>
#include <vector>

#include "benchmarks/problems.hpp"

namespace time_to_accuracy {
using problems::Run;

struct Choice {
  Run run;
  long steps = 0;
};

bool reaches(const Run& run, long steps, double accuracy) {
  try {
    run.solve(steps);
  } catch (const ono::ConvergenceError&) {
    return false;
  }
  return run.error() <= accuracy;
}

/// The fewest steps that reach the accuracy, to 2 %, by doubling and then bisection.
std::optional<long> fewest_steps(const Run& run, double accuracy, long most) {
  long enough = 32;
  while (!reaches(run, enough, accuracy)) {
    if ((enough *= 2) > most) {
      return std::nullopt;
    }
  }
  long too_few = enough / 2;
  while (enough - too_few > 1 + enough / 50) {
    const long middle = (enough + too_few) / 2;
    (reaches(run, middle, accuracy) ? enough : too_few) = middle;
  }
  return enough;
}

/// Both sides are tuned by this same search.
Choice quickest(const std::vector<Run>& runs, double accuracy, long most_steps) {
  std::vector<Choice> choices;
  std::vector<measure::Timed> sides;
  for (const Run& run : runs) {
    if (const std::optional<long> steps = fewest_steps(run, accuracy, most_steps)) {
      choices.push_back({run, *steps});
      sides.push_back(run.timed(*steps));
    }
  }
  if (choices.empty()) {
    return {runs.front(), most_steps};  // Its error will show.
  }
  const std::vector<double> times = measure::best_of(10, sides);
  return *(choices.begin() + (std::min_element(times.begin(), times.end()) - times.begin()));
}

void compare(benchmark::State& state, const Choice& ours, const Choice& theirs, double accuracy, int rounds) {
  const auto times = measure::best_of(rounds, {ours.run.timed(ours.steps), theirs.run.timed(theirs.steps)});
  measure::report(state, times[0], std::max(ours.run.error(), theirs.run.error()), accuracy);
  state.counters["speedup"] = times[1] / times[0];
  state.SetLabel(measure::text("ours: ", ours.run.label, " steps=", ours.steps,
                               "; baseline: ", theirs.run.label, " steps=", theirs.steps));
}

void fission_to(benchmark::State& state, double accuracy, const std::vector<int>& sizes) {
  std::vector<Run> ours;
  std::vector<Run> theirs;
  for (const int n : sizes) {
    theirs.push_back(problems::fission_by_baseline(n));
    for (const double share : {0.2, 0.1, 0.05, 0.03, 0.01}) {
      ours.push_back(problems::fission_by_ono<ono::Fourier, 6>(n, share * accuracy));
      ours.push_back(problems::fission_by_ono<ono::Fourier, 8>(n, share * accuracy));
    }
  }
  compare(state, quickest(ours, accuracy, 512), quickest(theirs, accuracy, 65536), accuracy, 30);
}

BENCHMARK_CAPTURE(fission_to, 6_digits, 1e-6, {256, 280, 288, 320, 384})->Apply(measure::self_timed);
BENCHMARK_CAPTURE(fission_to, 9_digits, 1e-9, {384, 400, 420, 448, 480, 512})->Apply(measure::self_timed);
BENCHMARK_CAPTURE(fission_to, 11_digits, 1e-11, {480, 500, 512, 560, 576, 640})->Apply(measure::self_timed);

// One baseline run takes too long for the search, so its settings are fixed. The tails alone need a
// half-length of 22,800, and these settings leave its error just within the accuracy.
void two_solitons_to_6_digits(benchmark::State& state) {
  constexpr double accuracy = 1e-6;
  std::vector<Run> ours;
  for (const ono::Index n : {1364, 1534, 1704}) {
    ours.push_back(problems::solitons_by_ono<ono::Rational, 6>(ono::WholeLine{0, 55, n}, 0.003 * accuracy));
  }
  compare(state, quickest(ours, accuracy, 512), {problems::solitons_by_baseline(24500, 131072), 11000},
          accuracy, 1);
}

BENCHMARK(two_solitons_to_6_digits)->Apply(measure::self_timed);

}  // namespace time_to_accuracy
