// A solver of your own: damped iteration. It never learns which element or stepper it serves.

#include <cstdio>
#include <cstdlib>

#include <ono/ono.hpp>

struct Damped {
  double share = 0.8;

  ono::SolverResult solve(ono::FixedPointProblem<double>& problem, ono::Vector<double>& x) const {
    ono::Vector<double>& update = problem.workspace(1)[0];
    ono::StoppingRule rule(problem, 200);
    problem.predict(x);
    do {
      problem.sweep(x, update);
      update -= x;
      x += share * update;
    } while (!rule.stops_after(update.norm()));
    return rule.result();
  }
};

int main() {
  const ono::PeriodicWave wave{.speed = 0.5, .period = 30};
  ono::Galerkin<ono::Fourier, ono::GaussCollocation<3>, Damped> scheme(ono::Periodic{-15, 15, 128},
                                                                       Damped{.share = 0.9});
  auto state = scheme.project(wave.at(0));
  const ono::Report report = scheme.advance(state, {.until = 10, .max_step = 0.05});
  const double error = ono::error_norms(scheme, state, wave.at(10)).relative_l2;
  std::printf("relative error %.2e, %.1f iterations a step\n", error,
              static_cast<double>(report.iterations) / static_cast<double>(report.steps));
  return error < 1e-9 ? EXIT_SUCCESS : EXIT_FAILURE;
}
