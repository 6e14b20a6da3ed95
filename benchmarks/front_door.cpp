// What `solve` costs beside its own stepper, and what many points cost.

#include <ono/solve.hpp>

#include "benchmarks/runs.hpp"

namespace front_door {
using suite::Problem;

// The other side is told the quickest n, of those that hold the solution to a third of the accuracy. Its time
// includes set-up and projection, as that of `solve` does.
void against_best_size(benchmark::State& state, const Problem& problem, double accuracy) {
  using Told = ono::Galerkin<ono::Fourier, ono::ExponentialGauss<6>, ono::FractionalKdV>;
  std::optional<ono::Solution> u;
  std::vector<measure::Timed> sides{[&] {
    return measure::seconds([&] {
      u = ono::solve(ono::Circle{-problem.period / 2, problem.period / 2}, problem.initial,
                     {.until = problem.until, .tolerance = accuracy}, problem.equation());
    });
  }};
  for (const int n : suite::sizes(problem, accuracy / 3, 3)) {
    sides.emplace_back([&problem, accuracy, n] {
      return measure::seconds([&] {
        Told scheme(problem.domain(n), problem.equation());
        auto told = scheme.project(problem.initial);
        scheme.advance(told, {.until = problem.until, .tolerance = accuracy});
      });
    });
  }
  const auto times = measure::best_of(5, sides);
  const Told fine(problem.domain(2048), problem.equation());
  const ono::State found = fine.from_values(u.value().values(fine.grid(), problem.until));
  measure::report(state, times[0], suite::error(suite::modes_of(found), suite::reference(problem)),
                  3 * accuracy);
  state.counters["slowdown"] = times[0] / *std::min_element(times.begin() + 1, times.end());
}

const bool added = [] {
  for (const Problem& problem : suite::problems()) {
    for (const double accuracy : {1e-3, 1e-6, 1e-9}) {
      benchmark::RegisterBenchmark(
          measure::text("solve/", problem.name, "/", accuracy).c_str(),
          [&problem, accuracy](benchmark::State& state) { against_best_size(state, problem, accuracy); })
          ->Apply(measure::self_timed);
    }
  }
  return true;
}();

// `error_norms` evaluates at several points for each unknown. One point at a time, `growth` would be 100.
// It is over 10 since only the larger work outgrows the cache.
template <class S, class Domain, class Exact>
void many_points(benchmark::State& state, Domain domain, Exact exact) {
  double error = 0;
  const auto norms = [&](const Domain& sized) -> measure::Timed {
    const auto scheme = std::make_shared<S>(sized);
    return [&, scheme, u = scheme->project(exact.at(0))] {
      return measure::seconds(
          [&] { error = std::max(error, ono::error_norms(*scheme, u, exact.at(0)).max); });
    };
  };
  auto [a, b, n] = domain;
  const auto times = measure::best_of(3, {norms(domain), norms({a, b, 10 * n})});
  measure::report(state, times[0], error, 1e-11);
  state.counters["growth"] = times[1] / times[0];
}

void many_points_on_a_circle(benchmark::State& state) {
  many_points<ono::Galerkin<ono::Fourier, ono::ExponentialGauss<6>>>(state, ono::Periodic{-15, 15, 16384},
                                                                     ono::PeriodicWave{0.5, 30});
}

void many_points_on_the_line(benchmark::State& state) {
  many_points<ono::Galerkin<ono::Rational>>(state, ono::WholeLine{0, 5, 16384}, ono::Soliton{0.5});
}

BENCHMARK(many_points_on_a_circle)->Apply(measure::self_timed);
BENCHMARK(many_points_on_the_line)->Apply(measure::self_timed);

}  // namespace front_door
