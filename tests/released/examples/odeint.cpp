// A host's own arrays and its own integrator: Boost.Odeint drives a space of ono's.

#include <cstdio>
#include <cstdlib>
#include <vector>

#include <boost/numeric/odeint/integrate/integrate_adaptive.hpp>
#include <boost/numeric/odeint/stepper/generation/generation_controlled_runge_kutta.hpp>
#include <boost/numeric/odeint/stepper/generation/generation_runge_kutta_dopri5.hpp>

#include <ono/ono.hpp>

int main() {
  namespace odeint = boost::numeric::odeint;
  using Values = std::vector<double>;

  const ono::PeriodicWave wave{.speed = 0.25, .period = 30};
  ono::Galerkin<ono::Fourier> space(ono::Periodic{-15, 15, 64});
  Values u;
  for (const double x : space.grid()) {
    u.push_back(wave(x, 0));
  }

  const auto right_side = [&](const Values& values, Values& slope, double /*t*/) {
    const ono::Vector<double> rate = space.sample(space.rate(space.from_values(values)));
    slope.assign(rate.begin(), rate.end());
  };
  const double until = 20;
  const auto stepper = odeint::make_controlled<odeint::runge_kutta_dopri5<Values>>(1e-11, 1e-11);
  const std::size_t steps = odeint::integrate_adaptive(stepper, right_side, u, 0.0, until, 0.01);

  const double error = ono::error_norms(space, space.from_values(u), wave.at(until)).relative_l2;
  std::printf("Odeint took %zu steps, and the error is %.1e.\n", steps, error);
  return error < 1e-8 ? EXIT_SUCCESS : EXIT_FAILURE;
}
