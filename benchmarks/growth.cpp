// How time and memory grow with the size, for the paper's scheme and for the exponential steppers.

#include <string>

#include "benchmarks/measure.hpp"

namespace growth {

constexpr double allowed_error = 1e-3;  // Mostly that of cutting the tails off.

/// The spacing is that of the paper's N = 2048, whatever the number of elements.
template <class Domain>
struct Cubic {
  template <class Fft>
  static auto run(int n, int steps, const Fft& fft) {
    using S = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::GLQuad<7, 8>>;
    return measure::SolitonRun(S(Domain{-n / 20.48, n / 20.48, n}, fft), steps);
  }
};

/// Gauss steps are as long as a tolerance would make them, so that the solver accelerates.
template <class Stepper>
struct Exponential {
  template <class Fft>
  static auto run(int n, int steps, const Fft& fft) {
    using S = ono::Galerkin<ono::Fourier, Stepper>;
    return measure::SolitonRun(S(ono::Periodic{-n / 8.0, n / 8.0, n}, fft),
                               Stepper::adaptive ? 1 + steps / 16 : steps,
                               Stepper::adaptive ? 4 * Stepper::stages : 0.2);
  }
};

using Gauss = Exponential<ono::ExponentialGauss<8>>;
using Adams = Exponential<ono::ExponentialAdams<6>>;

// `excess` is the growth of our time per unknown from n = 2¹⁰, over that of the bare FFT's.
template <class Work>
void time_growth(benchmark::State& state) {
  const int least = 1 << 10;
  const int n = 1 << state.range(0);
  auto small = Work::run(least, measure::repeats(least), measure::measured_plans);
  auto large = Work::run(n, measure::repeats(n), measure::measured_plans);
  const baseline::Transform small_fft(least);
  const baseline::Transform large_fft(n);
  const auto times =
      measure::best_of(5, {[&] { return large.seconds_per_iteration(); }, measure::bare_pair(large_fft),
                           [&] { return small.seconds_per_iteration(); }, measure::bare_pair(small_fft)});
  measure::report(state, times[0], std::max(small.error(), large.error()), allowed_error);
  state.counters["fft_growth"] = times[1] / times[3] * least / n;
  state.counters["excess"] = (times[0] / times[2]) / (times[1] / times[3]);
}

BENCHMARK(time_growth<Cubic<ono::TruncatedLine>>)->DenseRange(12, 20, 2)->Apply(measure::self_timed);
BENCHMARK(time_growth<Cubic<ono::Periodic>>)->DenseRange(12, 20, 2)->Apply(measure::self_timed);
BENCHMARK(time_growth<Gauss>)->DenseRange(12, 20, 4)->Apply(measure::self_timed);
BENCHMARK(time_growth<Adams>)->DenseRange(12, 20, 4)->Apply(measure::self_timed);

// The peak resident memory of set-up, projection and steps, from Linux's own account.
template <class Work>
void peak_memory(benchmark::State& state) {
  constexpr int n = 1 << 20;
  const measure::PeakMemory memory;
  auto run = Work::run(n, 1, ono::Fftw{});
  const double time = run.seconds_per_step();
  measure::report(state, time, run.error(), allowed_error);
  state.counters["bytes_each"] = memory.bytes() / n;
}

BENCHMARK(peak_memory<Cubic<ono::Periodic>>)->Apply(measure::self_timed);
BENCHMARK(peak_memory<Cubic<ono::TruncatedLine>>)->Apply(measure::self_timed);
BENCHMARK(peak_memory<Gauss>)->Apply(measure::self_timed);
BENCHMARK(peak_memory<Adams>)->Apply(measure::self_timed);

}  // namespace growth
