// The time to an accuracy on the suite, beside the baselines'. Each counter is their time over ours.

#include <algorithm>
#include <vector>

#include "benchmarks/runs.hpp"

namespace against_scripts {
using measure::measured_plans;
using runs::by_ono;
using runs::by_script;
using runs::Choice;
using runs::Run;
using suite::Problem;

constexpr ono::Pseudospectral aliased;

std::vector<int> sizes_to_search(const Problem& problem, double accuracy) {
  return suite::sizes(problem, 0.7 * accuracy, 6);
}

template <class... Codes>
Choice best_script(const Problem& problem, double accuracy) {
  std::vector<Run> candidates;
  const std::vector<int> sizes = sizes_to_search(problem, accuracy);
  // The finest are the surest to succeed, and their time cuts the search of the others short.
  std::for_each(sizes.rbegin(), sizes.rend(),
                [&](int n) { (candidates.push_back(by_script<Codes>(problem, n)), ...); });
  return runs::quickest(candidates, accuracy);
}

template <int... orders>
void add_adams(std::vector<Run>& candidates, const Problem& problem, int n) {
  (candidates.push_back(by_ono<ono::ExponentialAdams<orders>>(problem, n, {}, aliased, measured_plans)), ...);
}

Choice our_best(const Problem& problem, double accuracy) {
  const std::vector<int> sizes = sizes_to_search(problem, accuracy);
  Choice best;
  for (const int n : sizes) {
    for (const double share : {8.0, 4.0, 2.0, 1.0, 0.5}) {
      const Run run = by_ono<ono::ExponentialGauss<6>>(problem, n, share * accuracy, aliased, measured_plans);
      const double seconds = measure::best_of(2, {run.timed(1)}).front();
      best = run.error() <= accuracy && seconds < best.seconds ? Choice{run, 1, seconds} : best;
    }
  }
  std::vector<Run> candidates{best.run};
  for (const int n : sizes) {
    add_adams<5, 4, 6, 3, 7, 8>(candidates, problem, n);
  }
  return runs::quickest(candidates, accuracy);
}

// The one choice of policies that is given only n and a tolerance. That n is the first that holds the
// solution to a tenth of the accuracy, among the lengths that the manual recommends.
template <class Fft>
Run by_tolerance(const Problem& problem, double accuracy, const Fft& fft) {
  const std::vector<int> sizes = suite::sizes(problem, accuracy / 10, 2);
  return by_ono<ono::ExponentialGauss<6>>(problem, sizes[sizes[0] % 7 == 0 ? 1 : 0], accuracy, aliased, fft);
}

void cell(benchmark::State& state, const Problem& problem, double accuracy) {
  using baseline::Adams;
  const Choice adams =
      best_script<Adams<5>, Adams<6>, Adams<4>, Adams<7>, Adams<8>, Adams<3>>(problem, accuracy);
  const Choice etdrk4 = best_script<baseline::Etdrk4>(problem, accuracy);
  const Choice best = our_best(problem, accuracy);
  const Run plain = by_tolerance(problem, accuracy, measured_plans);
  const Run without_fftw = by_tolerance(problem, accuracy, ono::EigenFft{});
  const auto times =
      measure::best_of(adams.seconds < 0.01 ? 40 : 6,
                       {plain.timed(1), without_fftw.timed(1), best.timed(), adams.timed(), etdrk4.timed()});
  // A tolerance promises ten times itself.
  measure::report(state, times[0],
                  std::max({plain.error() / 10, without_fftw.error() / 10, best.run.error(),
                            adams.run.error(), etdrk4.run.error()}),
                  accuracy);
  state.counters["tolerances"] = plain.error() / accuracy;
  state.counters["tolerance_only"] = times[3] / times[0];
  state.counters["without_fftw"] = times[0] / times[1];
  state.counters["best"] = times[3] / times[2];
  state.counters["tolerance_only_etdrk4"] = times[4] / times[0];
  state.counters["best_etdrk4"] = times[4] / times[2];
  state.SetLabel(
      measure::text(plain.label, "; best: ", best.label(), "; ", adams.label(), "; ", etdrk4.label()));
}

const bool added = [] {
  for (const Problem& problem : suite::problems()) {
    for (const double accuracy : {1e-3, 1e-6, 1e-9}) {
      benchmark::RegisterBenchmark(
          measure::text("suite/", problem.name, "/", accuracy).c_str(),
          [&problem, accuracy](benchmark::State& state) { cell(state, problem, accuracy); })
          ->Apply(measure::self_timed);
    }
  }
  return true;
}();

}  // namespace against_scripts
