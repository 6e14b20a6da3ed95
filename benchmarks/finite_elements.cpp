// The cost of a finite element step, beside the dense operator and beside bare FFTs.

#include <algorithm>
#include <cstdint>
#include <vector>

#include <ono/threads/threads.hpp>

#include "benchmarks/measure.hpp"
#include "examples/paper.hpp"

namespace finite_elements {
using measure::bare_pair;
using measure::measured_plans;
using measure::repeats;
using measure::SolitonRun;

template <class... Options>
using Cubic = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::GLQuad<7, 8>, Options...>;

constexpr double allowed_error = 1e-3;  // Mostly that of cutting the tails off.

/// The spacing is that of the paper's N = 2048, whatever the number of elements.
template <class Domain>
Domain with_elements(ono::Index n) {
  const double half_length = 100.0 * static_cast<double>(n) / 2048;
  return {-half_length, half_length, n};
}

void step_against_dense(benchmark::State& state) {
  SolitonRun fast(Cubic<>(paper::domain(2048), measured_plans), 10);
  SolitonRun dense(Cubic<ono::QuadratureHilbert>(paper::domain(2048)), 2);
  const auto times = measure::best_of(
      10, {[&] { return fast.seconds_per_step(); }, [&] { return dense.seconds_per_step(); }});
  measure::report(state, times[0], std::max(fast.error(), dense.error()), allowed_error);
  state.counters["speedup"] = times[1] / times[0];
}

BENCHMARK(step_against_dense)->Apply(measure::self_timed);

/// Anderson's solver, which first times the body of its own loop.
struct TimingSolver {
  double* seconds;

  ono::SolverResult solve(ono::FixedPointProblem<double>& problem, ono::Vector<double>& x) const {
    constexpr int count = 10;
    ono::Vector<double>& image = problem.workspace(1)[0];
    const auto iterate = [&] {
      for (int k = 0; k < count; ++k) {
        problem.sweep(x, image);
        benchmark::DoNotOptimize((image - x).norm());
        x.swap(image);
      }
    };
    *seconds = measure::seconds(iterate) / count;
    return ono::Anderson{}.solve(problem, x);
  }
};

// An iteration transforms values and slopes, there and back. `whole_step` charges each iteration its share of
// the rest of the step as well, which has the transforms of two more.
void iteration_against_its_ffts(benchmark::State& state) {
  const int n = 4096;
  const auto circle = with_elements<ono::Periodic>(n);
  double seconds = 0;
  SolitonRun timed(Cubic<ono::Unweighted, TimingSolver>(circle, measured_plans, TimingSolver{&seconds}), 4);
  SolitonRun whole(Cubic<ono::Unweighted>(circle, measured_plans), 8);
  const baseline::Transform fft(n);
  const auto iteration = [&] {
    timed.seconds_per_step();
    return seconds;
  };
  const auto times =
      measure::best_of(50, {iteration, bare_pair(fft), [&] { return whole.seconds_per_iteration(); }});
  measure::report(state, times[0], std::max(timed.error(), whole.error()), allowed_error);
  state.counters["slowdown"] = times[0] / (2 * times[1]);
  state.counters["whole_step"] = times[2] / (2 * times[1]);
}

BENCHMARK(iteration_against_its_ffts)->Apply(measure::self_timed);

template <class Domain, class Fft>
void prime_size(benchmark::State& state) {
  Fft fft;
  if constexpr (std::same_as<Fft, ono::Fftw>) {
    fft = measured_plans;
  }
  SolitonRun prime(Cubic<Fft>(with_elements<Domain>(50021), fft), 1);
  SolitonRun power(Cubic<Fft>(with_elements<Domain>(65536), fft), 1);
  const auto times = measure::best_of(
      5, {[&] { return prime.seconds_per_step(); }, [&] { return power.seconds_per_step(); }});
  measure::report(state, times[0], std::max(prime.error(), power.error()), allowed_error);
  state.counters["slowdown"] = times[0] / times[1];
}

BENCHMARK(prime_size<ono::TruncatedLine, ono::Fftw>)->Apply(measure::self_timed);
BENCHMARK(prime_size<ono::Periodic, ono::Fftw>)->Apply(measure::self_timed);
BENCHMARK(prime_size<ono::TruncatedLine, ono::EigenFft>)->Apply(measure::self_timed);
BENCHMARK(prime_size<ono::Periodic, ono::EigenFft>)->Apply(measure::self_timed);

template <class Domain>
void two_threads(benchmark::State& state) {
  const auto domain = with_elements<Domain>(1 << 18);
  SolitonRun two(Cubic<ono::Threads>(domain, measured_plans, ono::Threads{2}), 1);
  SolitonRun one(Cubic<ono::Threads>(domain, measured_plans, ono::Threads{1}), 1);
  const auto times =
      measure::best_of(30, {[&] { return two.seconds_per_step(); }, [&] { return one.seconds_per_step(); }});
  measure::report(state, times[0], std::max(one.error(), two.error()), allowed_error);
  state.counters["speedup"] = times[1] / times[0];
}

BENCHMARK(two_threads<ono::TruncatedLine>)->Apply(measure::self_timed);
BENCHMARK(two_threads<ono::Periodic>)->Apply(measure::self_timed);

}  // namespace finite_elements
