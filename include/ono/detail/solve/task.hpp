#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <string>
#include <vector>

#include <ono/core/domain.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/text/require.hpp>
#include <ono/diagnostics/diagnose.hpp>
#include <ono/driver/advance_options.hpp>
#include <ono/solve/options.hpp>

// What `solve` works from, without templates, so that most of it is compiled once.
namespace ono::detail {

using Function = std::function<double(double)>;

/// The members of a scheme that `solve` uses.
class AnyScheme {
 public:
  using Observer = std::function<bool(const State&)>;

  virtual ~AnyScheme() = default;
  virtual State project(const Function& data, const std::vector<double>& breaks) const = 0;
  virtual State from_values(const Vector<double>& values) const = 0;
  virtual Vector<double> grid() const = 0;
  virtual Vector<double> sample(const State& state) const = 0;
  virtual Invariants<double> invariants(const State& state) const = 0;
  virtual double time_error(const State& state) const = 0;
  virtual void advance(State& state, const AdvanceOptions& options, const Observer& observer) = 0;
};

template <class S>
class SchemeOf final : public AnyScheme {
 public:
  template <class... Arguments>
  explicit SchemeOf(const Arguments&... arguments) : scheme_(arguments...) {}

  State project(const Function& data, const std::vector<double>& breaks) const override {
    return scheme_.project(data, breaks);
  }
  State from_values(const Vector<double>& values) const override { return scheme_.from_values(values); }
  Vector<double> grid() const override { return scheme_.grid(); }
  Vector<double> sample(const State& state) const override { return scheme_.sample(state); }
  Invariants<double> invariants(const State& state) const override { return scheme_.invariants(state); }
  double time_error(const State& state) const override { return diagnose(scheme_, state).time_error; }

  void advance(State& state, const AdvanceOptions& options, const Observer& observer) override {
    scheme_.advance(state, options, observer);
  }

 private:
  S scheme_;
};

struct Task {
  double span() const { return std::abs(options.until - options.start); }
  double tolerance() const { return options.tolerance.value_or(0); }

  double a = 0;
  double b = 0;
  SolveOptions options;  // With a tolerance, and the times in their order, ending with `until`.
  Function data;
  double blur = 0;                  // The share of the data that may be smoothed away as noise.
  std::vector<double> landmarks{};  // Places to keep in view, besides the breaks.
  std::vector<std::string> warnings{};

  Function symbol{};                // m(k).
  Function flux_speed{};            // f'(u).
  std::vector<Function> sources{};  // The forcing at some times.
  double most_nonlinearity = 1;     // The largest |a(t)| and |b(t)|.
  double most_dispersion = 1;

  std::function<std::unique_ptr<AnyScheme>(const Periodic&)> on_circle{};

  /// For plain Benjamin–Ono, in the frame of its long waves. Else empty.
  std::function<std::unique_ptr<AnyScheme>(const WholeLine&)> on_whole_line{};
};

/// The options as `Task` wants them.
inline SolveOptions checked_options(SolveOptions options, double default_tolerance) {
  constexpr std::size_t most_times = 1'000'001;
  require_finite("the time `start`", options.start);
  require(options.times.size() <= most_times, "there are ", options.times.size(), " times, but the limit is ",
          most_times);
  for (const double time : options.times) {
    require_finite("one of the times", time);
  }
  for (const double point : options.breaks) {
    require_finite("a break point", point);
  }
  const auto nearer = [start = options.start](double p, double q) {
    return std::abs(p - start) < std::abs(q - start);
  };
  std::sort(options.times.begin(), options.times.end(), nearer);
  if (!is_finite(options.until) && !(std::abs(options.until) > 1) && !options.times.empty()) {
    options.until = options.times.back();
  }
  require_finite("the time `until`", options.until);
  for (const double time : options.times) {
    require(time >= std::min(options.start, options.until) && time <= std::max(options.start, options.until),
            "the time ", time, " is not between ", options.start, " and `until`, which is ", options.until);
  }
  options.times.push_back(options.until);
  options.times.erase(std::unique(options.times.begin(), options.times.end()), options.times.end());
  std::erase(options.times, options.start);
  options.tolerance = options.tolerance.value_or(default_tolerance);
  require(*options.tolerance > 0 && *options.tolerance < 1, "the tolerance is ", *options.tolerance,
          ", but must be in (0, 1)");
  require(options.max_work > 0, "max_work is ", options.max_work, ", but must be positive");
  return options;
}

}  // namespace ono::detail
