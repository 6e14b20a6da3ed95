#pragma once

#include <algorithm>
#include <array>
#include <chrono>
#include <cmath>
#include <cstdio>
#include <exception>
#include <string>

#include <unistd.h>

#include <ono/diagnostics/diagnose.hpp>

#include "any_scheme.hpp"

namespace solve {

inline void warn(const std::string& text) {
  std::fprintf(stderr, "ono-solve: warning: %s\n", text.c_str());
}

/// Where the report goes.
inline std::FILE* log_of(const Options& options) {
  return options.output == "-" ? stderr : stdout;
}

/// A message of the library, without its prefix.
inline std::string text_of(const std::exception& error) {
  const std::string message = error.what();
  return message.starts_with("ono: ") ? message.substr(message.find(' ') + 1) : message;
}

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

/// The time left: one line on a terminal, and else a line now and then.
class Progress {
 public:
  explicit Progress(const Options& options)
      : options_(options), visible_(!options.quiet && isatty(STDERR_FILENO) != 0) {}

  ~Progress() {
    if (visible_) {
      std::fputs("\r\033[K", stderr);
    }
  }

  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  /// `done` is the fraction of all the work.
  void show(double time, double done) {
    constexpr double on_terminal = 0.1;  // Seconds between two lines.
    constexpr double in_log = 10;
    constexpr double least_done = 1e-12;
    if (!options_.quiet && since_shown_.lap(visible_ ? on_terminal : in_log)) {
      const long left = std::lround(running_.seconds() * (1 - done) / std::max(done, least_done));
      std::fprintf(stderr, "%s%s = %.4g of %g (%.0f%%), %ld:%02ld:%02ld left%s", visible_ ? "\r" : "",
                   options_.signal ? "x" : "t", time, options_.last_time(), 100 * done, left / 3600,
                   left / 60 % 60, left % 60, visible_ ? "\033[K" : "\n");
    }
  }

 private:
  const Options& options_;
  bool visible_;
  Stopwatch running_;
  Stopwatch since_shown_;
};

/// Keeps the worst diagnosis of the states that it is shown.
class Warnings {
 public:
  void inspect(const AnyScheme& scheme, const ono::State& state) {
    const ono::Diagnosis now = ono::diagnose(scheme, state);
    if (!worst_.under_resolved() && now.under_resolved()) {
      lost_at_ = now.resolved_until;
    }
    ends_at_ = worst_.reaches_ends() ? ends_at_ : now.wrapped_at.value_or(state.time);
    steps_at_ = worst_.steps_too_long() ? steps_at_ : state.time;
    worst_ = {.unresolved = std::max(worst_.unresolved, now.under_resolved() ? now.unresolved : 0),
              .at_ends = std::max(worst_.at_ends, now.at_ends),
              .time_error = std::max(worst_.time_error, now.time_error),
              .wrapped_at = now.wrapped_at};
  }

  /// `better_step(error)` is the step to take in place of those that have made this error.
  void print(bool truncated, const Function& better_step) const {
    if (worst_.under_resolved()) {
      std::fprintf(
          stderr,
          "ono-solve: warning: the run is under-resolved from t = %.3g on: the finest modes hold up to "
          "%.2g%% of the norm; raise --resolution, or smooth the data%s\n",
          lost_at_, 100 * worst_.unresolved,
          truncated ? ". The ends of a line shed short waves too, so first widen --left and --right" : "");
    }
    if (worst_.steps_too_long()) {
      std::fprintf(stderr,
                   "ono-solve: warning: the steps are too long: the error in time is about %.3g%%, and over "
                   "1%% by t = %.3g; try --step %.1g, or --tolerance 1e-3\n",
                   100 * worst_.time_error, steps_at_, better_step(worst_.time_error));
    }
    if (worst_.reaches_ends()) {
      std::fprintf(
          stderr,
          "ono-solve: warning: the wave has reached the ends by t = %.3g, and wraps round from one to the "
          "other; widen --left and --right\n",
          ends_at_);
    }
  }

 private:
  ono::Diagnosis worst_;
  double lost_at_ = 0;
  double ends_at_ = 0;
  double steps_at_ = 0;
};

inline void print_drifts(std::FILE* stream, const ono::Invariants<double>& before,
                         const ono::Invariants<double>& after) {
  if (std::isnan(before.mass)) {
    return;  // A bore has none.
  }
  const auto print = [stream](const char* name, double start, double end) {
    std::fprintf(stream, "%-9s %13.6g %12.2e", name, start, end - start);
    // An invariant that starts at zero, but for rounding, has no relative drift.
    constexpr double beyond_drift = 1e3;
    constexpr double beyond_rounding = 1e-10;
    if (std::abs(start) > beyond_drift * std::abs(end - start) || std::abs(start) > beyond_rounding) {
      std::fprintf(stream, " %15.2e", (end - start) / std::abs(start));
    }
    std::fputc('\n', stream);
  };
  std::fprintf(stream, "%-9s %13s %12s %15s\n", "invariant", "at the start", "drift", "relative drift");
  print("mass", before.mass, after.mass);
  print("momentum", before.momentum, after.momentum);
  print("energy", before.energy, after.energy);
}

}  // namespace solve
