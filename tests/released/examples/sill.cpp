// A sill moves through still water at the speed of long waves, as it does in a critical current. It raises
// solitary waves that run ahead of it, and leaves a trough and a wake behind:
//
//     u_t + u_x + u u_x − H u_xx = g,   g = −∂ₓ h(x − t),   h = exp(−x²/4) / 4.

#include <cmath>
#include <cstdio>
#include <cstdlib>

#include <ono/solve.hpp>

#include "waterfall.hpp"

int main() {
  constexpr int intervals = 200;
  constexpr double duration = 80;
  const ono::Circle channel{-40, 160};
  const auto g = [](double x, double t) { return (x - t) / 8 * std::exp(-(x - t) * (x - t) / 4); };
  ono::SolveOptions options{.tolerance = 1e-5};
  for (int k = 1; k <= intervals; ++k) {
    options.times.push_back(duration * k / intervals);
  }
  const ono::Solution u = ono::solve(
      channel, [](double) { return 0.0; }, options, ono::BenjaminOno{.speed = 1}, ono::Forcing{g});
  draw_waterfall("sill.svg", "Waves raised by a sill at x = t", u, channel.a, channel.b, 8);

  // The momentum is the work of the source, ∫∫ g u dx dt, here by Simpson's rule in t.
  const ono::Vector<double> x = ono::Vector<double>::LinSpaced(2001, channel.a, channel.b);
  double work = 0;
  for (int k = 1; k <= intervals; ++k) {
    const double t = duration * k / intervals;
    const double power = x.unaryExpr([&](double y) { return g(y, t); }).dot(u.values(x, t)) * (x[1] - x[0]);
    work += (k == intervals ? 1 : 2 + 2 * (k % 2)) * power * duration / intervals / 3;
  }
  const double momentum = u.invariants(duration).momentum;
  ono::Index crest = 0;
  const double height = u.values(x, duration).maxCoeff(&crest);
  const double lead = x[crest] - duration;
  std::printf("The highest wave is %.3f high and %.1f ahead of the sill.\n", height, lead);
  std::printf("The waves have the momentum %.5f, and the sill has done the work %.5f.\n", momentum, work);
  std::printf("The picture is sill.svg.\n");
  return lead > 5 && std::abs(work / momentum - 1) < 1e-4 ? EXIT_SUCCESS : EXIT_FAILURE;
}
