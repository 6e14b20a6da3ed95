#pragma once

// A problem for `solve` with a solution that is known some other way, and how `solve` does on it.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <ono/solve.hpp>

namespace trials {

using Function = std::function<double(double)>;
using Field = std::function<double(double, double)>;

/// u_t + α (uᵖ/p)_x − (m(D) u)_x = 0.
template <int p>
struct Model {
  static constexpr int flux_degree = p;
  double flux(double u) const { return nonlinearity / p * (p == 2 ? u * u : u * u * u); }

  Function symbol;
  double nonlinearity = 1;
};

/// It is posed in plain units from t = 0, and `solve` gets it in others.
struct Trial {
  std::string name;
  Function symbol;
  int power = 2;
  double nonlinearity = 1;
  ono::Damping damping{};
  Field source{};
  ono::Varying varying{};

  bool on_line = false;
  double a = 0;
  double b = 0;
  Function data;
  std::vector<double> times;  // The last is the end.
  double tolerance = 0;
  std::optional<ono::SolveMethod> method{};

  std::function<ono::Vector<double>(const ono::Vector<double>& x, std::size_t time)> exact{};
  double norm = 0;             // The largest ‖u‖.
  double reference_error = 0;  // That of `exact`.

  // One plain unit of x, t and u in the others, and their origins.
  double length = 1;
  double duration = 1;
  double height = 1;
  double first_place = 0;
  double first_time = 0;
};

struct Outcome {
  double error = 0;
  double estimate = 0;
  double seconds = 0;
  std::string refusal{};

  /// The promise, but for what the reference itself leaves open.
  bool keeps_promise(const Trial& trial) const {
    return !refusal.empty() || (error <= 3 * estimate + trial.reference_error && estimate <= trial.tolerance);
  }
};

template <int p>
ono::Solution solve_in_units(const Trial& trial) {
  const auto place = [&](double x) { return (x - trial.first_place) / trial.length; };
  const auto time = [&](double t) { return (t - trial.first_time) / trial.duration; };
  const double speed = trial.length / trial.duration;
  const Model<p> equation{[&](double k) { return speed * trial.symbol(k * trial.length); },
                          trial.nonlinearity * speed / std::pow(trial.height, p - 1)};
  const ono::Damping damping{
      trial.damping.rate * std::pow(trial.length, trial.damping.order) / trial.duration, trial.damping.order};
  const auto in_time = [&](const Function& f) {
    return f ? Function([&](double t) { return f(time(t)); }) : f;
  };
  const ono::Varying varying{in_time(trial.varying.nonlinearity), in_time(trial.varying.dispersion)};

  ono::SolveOptions options{.tolerance = trial.tolerance, .start = trial.first_time, .method = trial.method};
  for (const double t : trial.times) {
    options.times.push_back(trial.first_time + trial.duration * t);
  }
  const auto on = [&](const auto& region) {
    const auto data = [&](double x) { return trial.height * trial.data(place(x)); };
    if (trial.source) {
      const ono::Forcing source{[&](double x, double t) {
        return trial.height / trial.duration * trial.source(place(x), time(t));
      }};
      return ono::solve(region, data, options, equation, damping, varying, source);
    }
    return damping.rate > 0 ? ono::solve(region, data, options, equation, damping, varying)
                            : ono::solve(region, data, options, equation, varying);
  };
  const double a = trial.first_place + trial.length * trial.a;
  const double b = trial.first_place + trial.length * trial.b;
  return trial.on_line ? on(ono::Line{a, b}) : on(ono::Circle{a, b});
}

/// A window that is narrower than the waves is judged as if it had the width 1.
inline Outcome outcome_of(const Trial& trial) {
  Outcome outcome;
  const auto start = std::chrono::steady_clock::now();
  std::optional<ono::Solution> u;
  try {
    u = trial.power == 2 ? solve_in_units<2>(trial) : solve_in_units<3>(trial);
  } catch (const ono::AccuracyError& error) {
    outcome.refusal = error.what();
  }
  outcome.seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  if (u) {
    const double width = trial.b - trial.a;
    const auto count =
        static_cast<ono::Index>(std::min(1.5 * width * trial.length / u->spacing(), 2000.0)) + 7;
    const double cell = width / static_cast<double>(count);
    const ono::Vector<double> x =
        ono::Vector<double>::LinSpaced(count, trial.a + cell / 2, trial.b - cell / 2);
    for (std::size_t j = 0; j < trial.times.size(); ++j) {
      const ono::Vector<double> found = u->values(trial.first_place + trial.length * x.array(),
                                                  trial.first_time + trial.duration * trial.times[j]);
      const double difference = (found / trial.height - trial.exact(x, j)).norm();
      outcome.error =
          std::max(outcome.error,
                   difference * std::sqrt(std::max(width, 1.0) / static_cast<double>(count)) / trial.norm);
    }
    outcome.estimate = u->error();
  }
  return outcome;
}

}  // namespace trials
