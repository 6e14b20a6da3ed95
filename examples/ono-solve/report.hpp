#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>

#include <unistd.h>

#include <ono/diagnostics/diagnose.hpp>

#include "any_scheme.hpp"

namespace solve {

class Stopwatch {
 public:
  double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

  /// Whether this long has passed. If so, it starts again.
  bool lap(double length) {
    const bool passed = seconds() >= length;
    start_ = passed ? Clock::now() : start_;
    return passed;
  }

 private:
  using Clock = std::chrono::steady_clock;
  Clock::time_point start_ = Clock::now();
};

/// One line on a terminal, with the time left.
class Progress {
 public:
  Progress(double from, double until, bool wanted)
      : from_(from), until_(until), visible_(wanted && isatty(STDERR_FILENO) != 0) {}

  ~Progress() {
    if (visible_) {
      std::fputs("\r\033[K", stderr);
    }
  }

  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(double time) {
    if (visible_ && since_shown_.lap(0.1)) {
      const long left = std::lround(running_.seconds() * (until_ - time) / (time - from_));
      std::fprintf(stderr, "\rt = %.4g of %g (%.0f%%), %ld:%02ld:%02ld left\033[K", time, until_,
                   100 * time / until_, left / 3600, left / 60 % 60, left % 60);
    }
  }

 private:
  double from_;
  double until_;
  bool visible_;
  Stopwatch running_;
  Stopwatch since_shown_;
};

/// Keeps the worst diagnosis of the states that it is shown.
class Warnings {
 public:
  void inspect(const AnyScheme& scheme, const ono::State& state) {
    const ono::Diagnosis now = ono::diagnose(scheme, state);
    worst_ = {std::max(worst_.unresolved, now.unresolved), std::max(worst_.at_ends, now.at_ends),
              std::max(worst_.time_error, now.time_error)};
  }

  /// `step` is the mean length of the steps, and `order` that of the stepper.
  void print(bool truncated, double step, int order) const {
    if (worst_.under_resolved()) {
      std::fprintf(
          stderr,
          "ono-solve: warning: the run is under-resolved: the finest modes hold up to %.2g%% of "
          "the norm; raise --resolution, or smooth the data%s\n",
          100 * worst_.unresolved,
          truncated ? ". The ends of a line shed short waves too, so first widen --left and --right" : "");
    }
    if (worst_.steps_too_long()) {
      // An error near 1 has stopped growing with the step, and hides how much too long that is.
      const double aim = worst_.time_error > 0.3 ? 1e-5 : 1e-3;
      std::fprintf(stderr,
                   "ono-solve: warning: the steps are too long: the error in time is about %.2g%%; try "
                   "--step %.1g, or --tolerance 1e-3\n",
                   100 * worst_.time_error,
                   step * std::pow(aim / worst_.time_error, 1.0 / std::min(order, 4)));
    }
    if (worst_.reaches_ends()) {
      std::fprintf(stderr,
                   "ono-solve: warning: the wave has reached the ends, which hold up to %.2g%% of the "
                   "norm; widen --left and --right\n",
                   100 * worst_.at_ends);
    }
  }

 private:
  ono::Diagnosis worst_;
};

inline void print_drifts(std::FILE* stream, const ono::Invariants<double>& before,
                         const ono::Invariants<double>& after) {
  const auto print = [stream](const char* name, double start, double end) {
    std::fprintf(stream, "%-9s %13.6g %12.2e", name, start, end - start);
    // An invariant that starts at zero, but for rounding, has no relative drift.
    if (std::abs(start) > 1e3 * std::abs(end - start) || std::abs(start) > 1e-10) {
      std::fprintf(stream, " %15.2e", (end - start) / std::abs(start));
    }
    std::fputc('\n', stream);
  };
  std::fprintf(stream, "%-9s %13s %12s %15s\n", "invariant", "at t = 0", "drift", "relative drift");
  print("mass", before.mass, after.mass);
  print("momentum", before.momentum, after.momentum);
  print("energy", before.energy, after.energy);
}

}  // namespace solve
