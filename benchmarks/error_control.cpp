// What the control of the error in time costs, beside fixed steps.

#include "benchmarks/measure.hpp"
#include "benchmarks/suite.hpp"

namespace error_control {

// An adaptive step, with its share of those that are rejected, over a fixed one of the mean length.
template <class S>
void adaptive_step(benchmark::State& state, S scheme, double tolerance) {
  const suite::Problem& fission = suite::problems().front();
  const ono::State start = scheme.project(fission.initial);
  ono::State adaptive;
  ono::State fixed;
  double steps = 0;
  const auto run = [&](ono::State& u, const ono::AdvanceOptions& options) {
    u = start;
    return measure::seconds([&] { steps = static_cast<double>(scheme.advance(u, options).steps); }) / steps;
  };
  const auto times = measure::best_of(
      10, {[&] { return run(adaptive, {.until = fission.until, .tolerance = tolerance}); },
           [&] { return run(fixed, {.until = fission.until, .max_step = fission.until / steps}); }});
  const auto finer = [&](double x) { return scheme.evaluate(fixed, x); };
  measure::report(state, times[0], ono::error_norms(scheme, adaptive, finer).relative_l2, 30 * tolerance);
  state.counters["slowdown"] = times[0] / times[1];
}

constexpr ono::Periodic circle{-50, 50, 384};
BENCHMARK_CAPTURE(adaptive_step, CrankNicolson, ono::Galerkin<ono::Hermite3>(circle), 1e-3)
    ->Apply(measure::self_timed);
BENCHMARK_CAPTURE(adaptive_step, Gauss4, (ono::Galerkin<ono::Fourier, ono::GaussCollocation<4>>(circle)),
                  1e-6)
    ->Apply(measure::self_timed);
BENCHMARK_CAPTURE(adaptive_step, ExponentialGauss8,
                  (ono::Galerkin<ono::Fourier, ono::ExponentialGauss<8>>(circle)), 1e-6)
    ->Apply(measure::self_timed);

}  // namespace error_control
