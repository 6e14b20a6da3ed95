#pragma once

// Runs whose number of steps is still open, and the search that tunes both sides.

#include <algorithm>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "benchmarks/adams.hpp"
#include "benchmarks/etdrk4.hpp"
#include "benchmarks/measure.hpp"
#include "benchmarks/suite.hpp"

namespace runs {

/// `solve(steps)` returns the seconds for all of the time stepping, without planning and projection.
struct Run {
  std::string label;
  std::function<double(long)> solve;
  std::function<double()> error;

  measure::Timed timed(long steps) const {
    return [solve = solve, steps] { return solve(steps); };
  }
};

/// With a tolerance, the number of steps is ignored.
template <ono::Scheme S, class F, class Error>
Run of_scheme(std::string label, S made, const F& initial, double end, const Error& error,
              std::optional<double> tolerance = {}) {
  const auto scheme = std::make_shared<S>(std::move(made));
  const auto state = std::make_shared<ono::State>(scheme->project(initial));
  const auto solve = [=, start = *state](long steps) {
    // Another step length evicts the factors that the last run left, so that this one pays for its own.
    *state = start;
    scheme->step(*state, 1e-9 * end);
    *state = start;
    ono::AdvanceOptions options{.until = end, .tolerance = tolerance};
    if (!tolerance) {
      options.max_step = end / static_cast<double>(steps);
    }
    return measure::seconds([&] { scheme->advance(*state, options); });
  };
  return {std::move(label), solve, [=] { return error(*scheme, *state); }};
}

template <class Code, class F, class Error>
Run of_script(std::string label, baseline::Script script, const F& initial, double end, const Error& error) {
  const auto code = std::make_shared<Code>(std::move(script));
  const auto solve = [=](long steps) {
    code->start(initial);
    return measure::seconds([&] { code->run(end, steps); });
  };
  return {std::move(label), solve, [=] { return error(*code); }};
}

/// A problem of the suite by `Fourier`.
template <class Stepper, class... Policies>
Run by_ono(const suite::Problem& problem, int n, std::optional<double> tolerance,
           const Policies&... policies) {
  using S = ono::Galerkin<ono::Fourier, Stepper, ono::FractionalKdV, Policies...>;
  S scheme(problem.domain(n), problem.equation(), policies...);
  std::string label = measure::text(Stepper::description(), " n=", n,
                                    scheme.set_up().count("quadrature") > 0 ? " aliased" : "",
                                    tolerance ? measure::text(" tolerance=", *tolerance) : "");
  const auto error = [&problem](const S&, const ono::State& state) {
    return suite::error(suite::modes_of(state), suite::reference(problem));
  };
  return of_scheme(std::move(label), std::move(scheme), problem.initial, problem.until, error, tolerance);
}

template <class Code>
Run by_script(const suite::Problem& problem, int n) {
  return of_script<Code>(
      measure::text(Code::name(), " n=", n), {problem.period, n, problem.order, problem.dispersion},
      problem.initial, problem.until,
      [&problem](const Code& code) { return suite::error(code.modes(), suite::reference(problem)); });
}

struct Choice {
  Run run;
  long steps = 0;
  double seconds = std::numeric_limits<double>::infinity();

  measure::Timed timed() const { return run.timed(steps); }
  std::string label() const { return steps > 1 ? measure::text(run.label, " steps=", steps) : run.label; }
};

/// The fewest steps that reach the accuracy, to 2 %. It gives up once a run that fails takes `too_long`.
inline Choice tuned(const Run& run, double accuracy, double too_long) {
  double seconds = 0;
  const auto reaches = [&](long steps) {
    try {
      seconds = run.solve(steps);
    } catch (const ono::ConvergenceError&) {
      return false;
    }
    return run.error() <= accuracy;
  };
  constexpr long most = 1 << 20;
  long too_few = 0;
  long enough = 1;
  for (; !reaches(enough); enough = std::max(enough * 3 / 2, 10L)) {
    if (seconds > too_long || enough > most) {
      return {run, enough};  // If it is chosen, its error will show.
    }
    too_few = enough;
  }
  while (too_few >= 10 && enough - too_few > 1 + enough / 50) {
    const long middle = (enough + too_few) / 2;
    (reaches(middle) ? enough : too_few) = middle;
  }
  return {run, enough, measure::best_of(seconds < 0.02 ? 10 : 2, {run.timed(enough)}).front()};
}

/// Both sides are tuned by this same search.
inline Choice quickest(const std::vector<Run>& candidates, double accuracy) {
  constexpr double patience = 3;
  Choice best;
  for (const Run& run : candidates) {
    const Choice choice = tuned(run, accuracy, std::min(1.5 * best.seconds, patience));
    best = best.steps == 0 || choice.seconds < best.seconds ? choice : best;
  }
  return best;
}

}  // namespace runs
