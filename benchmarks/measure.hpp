#pragma once

// Every figure is a ratio of two times from one run. The two sides take turns and each keeps its best, so
// that a noisy machine treats them alike.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <fstream>
#include <functional>
#include <limits>
#include <sstream>
#include <vector>

#include <benchmark/benchmark.h>
#include <malloc.h>

#include <ono/ono.hpp>

#include "benchmarks/script.hpp"

namespace measure {

/// Does some work and returns the seconds that count.
using Timed = std::function<double()>;

inline constexpr ono::Fftw measured_plans{.measure = true};

inline double seconds(const std::function<void()>& work) {
  const auto start = std::chrono::steady_clock::now();
  work();
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
}

inline std::vector<double> best_of(int rounds, const std::vector<Timed>& sides) {
  std::vector<double> best(sides.size(), std::numeric_limits<double>::infinity());
  for (int round = 0; round < rounds; ++round) {
    std::transform(sides.begin(), sides.end(), best.begin(), best.begin(),
                   [](const Timed& side, double so_far) { return std::min(side(), so_far); });
  }
  return best;
}

/// The most resident memory that the process has taken since this was made. It needs Linux.
class PeakMemory {
 public:
  PeakMemory() {
    malloc_trim(0);
    std::ofstream("/proc/self/clear_refs") << 5;  // Forgets the peak so far.
    before_ = status_bytes("VmRSS:");
  }

  double bytes() const { return status_bytes("VmHWM:") - before_; }

 private:
  static double status_bytes(const std::string& name) {
    std::ifstream status("/proc/self/status");
    double kibibytes = std::numeric_limits<double>::quiet_NaN();
    for (std::string word; status >> word && word != name;) {
    }
    status >> kibibytes;
    return 1024 * kibibytes;
  }

  double before_ = 0;
};

/// Benchmarks here time themselves, once.
inline void self_timed(benchmark::internal::Benchmark* benchmark) {
  benchmark->UseManualTime()->Iterations(1)->Unit(benchmark::kMillisecond);
}

/// Shows our time, unless the result was wrong.
inline void report(benchmark::State& state, double time, double error, double allowed_error) {
  while (state.KeepRunning()) {
    state.SetIterationTime(time);
  }
  state.counters["error"] = error;
  if (!(error <= allowed_error)) {
    state.SkipWithError("the timed run missed its accuracy");
  }
}

template <class... Parts>
std::string text(const Parts&... parts) {
  std::ostringstream stream;
  stream.precision(3);
  (stream << ... << parts);
  return stream.str();
}

/// Enough repeats of work of size n to take a few milliseconds.
inline int repeats(ono::Index n) {
  return static_cast<int>(std::max<ono::Index>(1, 32768 / n));
}

/// The time of one transform and its inverse.
inline Timed bare_pair(const baseline::Transform& fft) {
  return [&fft, count = 8 * repeats(fft.values.size())] {
    const auto work = [&] {
      for (int k = 0; k < count; ++k) {
        fftw_execute(fft.forward.get());
        fftw_execute(fft.backward.get());
      }
    };
    return seconds(work) / count;
  };
}

/// Short runs of a soliton, with the paper's step, on a mesh of any size.
template <ono::Scheme S>
class SolitonRun {
 public:
  SolitonRun(S scheme, int steps, double papers_steps = 1)
      : scheme_(std::move(scheme)),
        state_(scheme_.project(soliton.at(0))),
        dt_(papers_steps * 0.5 * scheme_.spacing() / (4 * soliton.speed)) {
    constexpr int warm_up = 7;  // Factors the matrices and fills the stepper's memory.
    take(warm_up);
    steps_ = steps;
  }

  double seconds_per_step() {
    return seconds([this] { take(steps_); }) / steps_;
  }

  double seconds_per_iteration() {
    const double time = seconds_per_step();
    return time * steps_ / static_cast<double>(iterations_);
  }

  /// The error near the crest.
  double error() const {
    const double crest = soliton.speed * state_.time;
    return ono::trapezoid_error_norms(scheme_, state_, soliton.at(state_.time), crest - 5, crest + 5, 50).max;
  }

 private:
  static constexpr ono::Soliton soliton{0.6, 0};

  void take(int steps) {
    iterations_ = 0;
    for (int step = 0; step < steps; ++step) {
      iterations_ += scheme_.step(state_, dt_).iterations;
    }
  }

  S scheme_;
  ono::State state_;
  double dt_;
  int steps_ = 0;
  std::int64_t iterations_ = 0;
};

}  // namespace measure
