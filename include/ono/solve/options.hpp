#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include <ono/core/scalar.hpp>

namespace ono {

/// One period, [a, b).
struct Circle {
  double a;  ///< Its start.
  double b;  ///< Its end.
};

/// The whole real line, of which [a, b] is to be seen. The data must decay.
struct Line {
  double a;  ///< The left end of the window.
  double b;  ///< Its right end.
};

/// How far `solve` has come. It goes through the run at least twice, each time finer.
struct SolveProgress {
  int pass;     ///< From 1 on.
  double time;  ///< t.
  Index size;   ///< The unknowns at present.
};

/// What `solve` is to find.
struct SolveOptions {
  /// The time to reach, ahead or behind. It defaults to the farthest of `times`.
  double until = std::numeric_limits<double>::quiet_NaN();

  /// The error to aim at. The default is 1e-6, but for `Samples` no less than their uncertainty.
  std::optional<double> tolerance = std::nullopt;

  std::vector<double> times{};   ///< More times at which to keep the solution, from `start` to `until`.
  std::vector<double> breaks{};  ///< Where the data jump or have an integrable singularity.
  std::function<void(const SolveProgress&)> observer{};  ///< Called after each step. It may throw to stop.
  double start = 0;                                      ///< The time of the data.

  /// The most steps times unknowns to spend. The default is about a minute's work.
  double max_work = 2e8;
};

}  // namespace ono
