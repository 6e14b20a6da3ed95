// A stepper of your own: Strang splitting. Its order is measured on an exact periodic wave.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <vector>

#include <ono/ono.hpp>

/// Half a step of free waves, a midpoint step of the rest, and the other half. For `Fourier`, M is the
/// identity.
struct Strang {
  static constexpr int order = 2;

  template <class System>
  void step(System& system, typename System::Vector& u, double t, double dt) const {
    u = system.propagate(dt / 2, u);
    u += dt * system.flux(t + dt / 2, u + dt / 2 * system.flux(t, u));
    u = system.propagate(dt / 2, u);
  }
};

int main() {
  const ono::PeriodicWave wave{.speed = 0.5, .period = 30};
  ono::Galerkin<ono::Fourier, Strang> scheme(ono::Periodic{-15, 15, 128});
  const double until = 5;
  const std::vector<int> counts{200, 400, 800, 1600};
  std::vector<double> errors;
  std::puts("steps      error  estimated");
  for (const int count : counts) {
    auto state = scheme.project(wave.at(0));
    scheme.advance(state, {.until = until, .max_step = until / count});
    errors.push_back(ono::error_norms(scheme, state, wave.at(until)).relative_l2);
    std::printf("%5d %10.2e %10.2e\n", count, errors.back(), ono::diagnose(scheme, state).time_error);
  }
  const double order = ono::fitted_order(counts, errors);
  std::printf("order %.2f\n", order);
  return std::abs(order - Strang::order) < 0.1 ? EXIT_SUCCESS : EXIT_FAILURE;
}
