#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <vector>

#include <ono/core/bindings.hpp>
#include <ono/core/scalar.hpp>

namespace ono {

/// One period, [a, b).
struct Circle {
  double a;  ///< Its start.
  double b;  ///< Its end.
};

/// The whole real line, of which [a, b] is to be seen. That may be a single point. The data must decay, or
/// tend to a constant at each end, as a bore does.
struct Line {
  double a;  ///< The left end of the window.
  double b;  ///< Its right end.
};

/// How `solve` finds the solution.
enum class SolveMethod {
  explicit_formula,  ///< Gérard's, for Benjamin–Ono without added terms. It takes no steps.
  time_stepping,     ///< A Fourier method with exponential steps.
};

/// How far `solve` has come. It makes two passes side by side, and starts finer ones if they differ.
struct SolveProgress {
  int pass;     ///< From 1 on.
  double time;  ///< t.
  Index size;   ///< The unknowns at present.
};

/// What `solve` is to find.
///
/// A structured binding takes its first seven fields.
struct SolveOptions {
  /// The time to reach, ahead or behind. It defaults to the farthest of `times`.
  double until = std::numeric_limits<double>::quiet_NaN();

  /// The error to aim at. The default is 1e-6, but for `Samples` no less than their uncertainty.
  std::optional<double> tolerance = std::nullopt;

  std::vector<double> times{};  ///< More times at which to keep the solution, from `start` to `until`.
  /// Places that are always resolved: where the data have an integrable singularity, and where they or a
  /// source have a hump so narrow that sampling could miss it. Jumps and kinks are found without them.
  std::vector<double> breaks{};
  /// Called after each step, or before each part of the formula. It may throw to stop.
  std::function<void(const SolveProgress&)> observer{};
  double start = 0;  ///< The time of the data.
  /// The most work to spend, in implicit steps times unknowns. An explicit step counts as 1/32, and the
  /// formula as the steps that would take as long. It includes the search for an attainable tolerance. The
  /// default is about a minute's work.
  double max_work = 2e8;
  /// Times that are always resolved: when a source or a coefficient has a pulse that sampling could miss.
  std::vector<double> break_times{};
  /// The method to use. The default is the one that is predicted to be quicker.
  std::optional<SolveMethod> method = std::nullopt;

  ONO_DETAIL_BINDS(until, tolerance, times, breaks, observer, start, max_work)
};

}  // namespace ono

ONO_DETAIL_TUPLE(ono::SolveOptions)
