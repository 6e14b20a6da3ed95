#pragma once

// A problem for `solve` with a solution that is known some other way, and how `solve` does on it.

#include <algorithm>
#include <chrono>
#include <cmath>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <ono/equation/tabulated_equation.hpp>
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
  /// Whether it has a quadratic flux and no added terms.
  bool is_plain() const {
    return power == 2 && damping.rate == 0 && !source && !varying.nonlinearity && rotation == 0 && drag == 0;
  }

  std::string name;
  bool is_benjamin_ono = false;  // Whether its symbol is, so that `solve` gets it by that type.
  bool is_tabulated = false;     // Whether `solve` gets it as a `TabulatedEquation`.
  Function symbol;
  int power = 2;
  double nonlinearity = 1;
  ono::Damping damping{};
  Field source{};
  ono::Varying varying{};

  double rotation = 0;
  double drag = 0;
  bool on_line = false;
  double a = 0;
  double b = 0;
  Function data;
  std::vector<double> places{};  // If there are any, `solve` gets the data as samples there.
  std::vector<double> breaks{};
  std::vector<double> times;  // The last is the end.
  double tolerance = 0;
  double max_work = ono::SolveOptions{}.max_work;
  std::optional<ono::SolveMethod> method{};

  std::function<ono::Vector<double>(const ono::Vector<double>& x, std::size_t time)> exact{};
  double norm = 0;             // The largest ‖u‖.
  double reference_error = 0;  // That of `exact`.

  // For a trial of `predict`, which then replaces all the above: gives its error and its estimate.
  std::function<std::pair<double, double>()> predicts{};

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
  ono::Index steps = 0;

  /// The promise, but for what the reference itself leaves open. Every trial can be solved, so a refusal
  /// breaks it.
  bool keeps_promise(const Trial& trial) const {
    return refusal.empty() && error <= 3 * estimate + trial.reference_error && estimate <= trial.tolerance;
  }
};

inline ono::AnyEquation equation_in_units(const Trial& trial) {
  const double speed = trial.length / trial.duration;
  const Function symbol = [&trial, speed](double k) { return speed * trial.symbol(k * trial.length); };
  const double nonlinearity = trial.nonlinearity * speed / std::pow(trial.height, trial.power - 1);
  if (trial.is_benjamin_ono && trial.power == 2) {
    const double lever = 1 << 30;
    return ono::AnyEquation(ono::BenjaminOno{
        -symbol(0), nonlinearity, speed * trial.length * (trial.symbol(lever) - trial.symbol(0)) / lever});
  }
  return trial.is_tabulated ? ono::AnyEquation(ono::TabulatedEquation(symbol, {0, 0, nonlinearity / 2}))
         : trial.power == 2 ? ono::AnyEquation(Model<2>{symbol, nonlinearity})
                            : ono::AnyEquation(Model<3>{symbol, nonlinearity});
}

inline ono::Solution solve_in_units(const Trial& trial) {
  const auto place = [&](double x) { return (x - trial.first_place) / trial.length; };
  const auto time = [&](double t) { return (t - trial.first_time) / trial.duration; };
  const ono::AnyEquation equation = equation_in_units(trial);
  const ono::Rotation rotation{trial.rotation / (trial.length * trial.duration)};
  const ono::Drag drag{trial.drag / std::abs(trial.height * trial.duration)};
  const ono::Damping damping{
      trial.damping.rate * std::pow(trial.length, trial.damping.order) / trial.duration, trial.damping.order};
  const auto in_time = [&](const Function& f) {
    return f ? Function([&](double t) { return f(time(t)); }) : f;
  };
  const ono::Varying varying{in_time(trial.varying.nonlinearity), in_time(trial.varying.dispersion)};

  ono::SolveOptions options{.tolerance = trial.tolerance,
                            .start = trial.first_time,
                            .max_work = trial.max_work,
                            .method = trial.method};
  for (const double t : trial.times) {
    options.times.push_back(trial.first_time + trial.duration * t);
  }
  for (const double x : trial.breaks) {
    options.breaks.push_back(trial.first_place + trial.length * x);
  }
  const auto on = [&](const auto& region) {
    const auto data = [&](double x) { return trial.height * trial.data(place(x)); };
    if (trial.source) {
      const ono::Forcing source{[&](double x, double t) {
        return trial.height / trial.duration * trial.source(place(x), time(t));
      }};
      return ono::solve(region, data, options, equation, damping, varying, source);
    }
    ono::Samples samples;
    for (const double x : trial.places) {
      samples.x.push_back(trial.first_place + trial.length * x);
      samples.u.push_back(trial.height * trial.data(x));
    }
    return samples.x.empty() ? ono::solve(region, data, options, equation, damping, varying, rotation, drag)
                             : ono::solve(region, samples, options, equation, damping);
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
    if (trial.predicts) {
      std::tie(outcome.error, outcome.estimate) = trial.predicts();
    } else {
      u = solve_in_units(trial);
    }
  } catch (const std::exception& error) {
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
    outcome.steps = u->steps();
  }
  return outcome;
}

}  // namespace trials
