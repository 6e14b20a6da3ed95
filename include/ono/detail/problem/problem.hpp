#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include <ono/core/set_up.hpp>
#include <ono/core/vectorised.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/problem/solve_equation.hpp>
#include <ono/detail/space/added_terms.hpp>
#include <ono/solve/options.hpp>
#include <ono/solve/solution.hpp>

namespace ono::detail {

/// The most unknowns that `solve` takes.
inline constexpr Index most_unknowns = Index{1} << 20;

/// All that `solve` is asked, without templates.
struct Problem {
  Interval window() const { return {a, b}; }
  Interval run() const {
    return {std::min(options.start, options.until), std::max(options.start, options.until)};
  }
  double span() const { return abs(options.until - options.start); }
  double direction() const { return options.until < options.start ? -1 : 1; }
  double elapsed(double time) const { return abs(time - options.start); }
  double time_at(double fraction) const { return std::lerp(options.start, options.until, fraction); }
  double tolerance() const { return options.tolerance.value_or(0); }

  double a = 0;
  double b = 0;
  bool on_line = false;
  SolveOptions options;  // With a tolerance, and the times in their order from `start` to `until`.
  Vectorised data;
  SolveEquation equation;
  AddedTerms terms{};
  double data_uncertainty = 0;   // The fraction of the data that counts as error,
  double data_noise = 0;         // and the part of that which is smoothed away.
  std::vector<double> places{};  // To keep in view and resolved: the breaks, and others that we know of.
  SetUp set_up{};
  std::vector<std::string> warnings{};
  std::string gap_warning{};  // See `Solution`.
};

/// The speed of the grid of a pass. It moves with the long waves, which spares the steps their phases, unless
/// a source ties it to the ground or their speed varies.
inline double grid_speed(const Problem& problem) {
  return problem.terms.source || problem.terms.dispersion ? 0 : problem.equation.speed();
}

/// The range of f'(u) over a range of u. Coefficients that vary may give it either sign.
inline Interval speeds_over(const Problem& problem, const Interval& range) {
  constexpr int if_curved = 8;  // Enough to find the extremes of a polynomial of low degree.
  const int parts = problem.equation.nonlinearity() ? 1 : if_curved;
  Interval speeds;
  for (int j = 0; j <= parts; ++j) {
    const double u = std::lerp(range.from, range.to, static_cast<double>(j) / parts);
    const double speed = flux_speed(problem.equation, u);
    const double mirrored = problem.terms.cubic ? -flux_speed(problem.equation, -u) : speed;
    speeds = speeds.joined({std::min(speed, mirrored), std::max(speed, mirrored)});
  }
  return speeds;
}

/// The options as a `Problem` has them.
inline SolveOptions checked_options(SolveOptions options, double default_tolerance) {
  constexpr std::size_t most_times = 1'000'001;  // Each takes memory, and no picture needs more.
  const auto require_all_finite = [](const char* name, const std::vector<double>& values) {
    std::for_each(values.begin(), values.end(), [&](double value) { require_finite(name, value); });
  };
  require_finite("the time `start`", options.start);
  require(options.times.size() <= most_times, "there are ", options.times.size(), " times, but the limit is ",
          most_times);
  require_all_finite("one of the times", options.times);
  require_all_finite("a break point", options.breaks);
  require_all_finite("one of the break times", options.break_times);

  std::vector<double>& times = options.times;
  const double start = options.start;
  std::sort(times.begin(), times.end(),
            [start](double p, double q) { return abs(p - start) < abs(q - start); });
  if (!is_finite(options.until) && !(abs(options.until) > 1) && !times.empty()) {
    options.until = times.back();
  }
  const double until = options.until;
  require_finite("the time `until`", until);
  require_finite("the length of the run", until - start);
  // A time that was found by adding up steps has the rounding of each of them.
  const double rounding = std::max(rounding_of_times(start, until), epsilon<double>() * abs(until - start) *
                                                                        static_cast<double>(times.size()));
  for (double& time : times) {
    time = abs(time - until) <= rounding ? until : abs(time - start) <= rounding ? start : time;
    require(time >= std::min(start, until) && time <= std::max(start, until), "the time ", to_text(time),
            " is not between ", to_text(start), " and `until`, which is ", to_text(until));
  }
  times.insert(times.begin(), start);
  times.push_back(until);
  times.erase(std::unique(times.begin(), times.end()), times.end());

  options.tolerance = options.tolerance.value_or(default_tolerance);
  require_tolerance(*options.tolerance);
  require(options.max_work > 0, "max_work is ", options.max_work, ", but must be positive");
  return options;
}

}  // namespace ono::detail
