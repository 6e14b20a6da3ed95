// What many points cost.

#include <ono/ono.hpp>

#include "benchmarks/measure.hpp"

namespace many_points_at_once {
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

}  // namespace many_points_at_once
