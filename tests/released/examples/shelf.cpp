// A solitary wave climbs a steep shelf, on which the nonlinearity is twice as strong, and splits in two.
//
// On the shelf 2u solves the plain equation, and starts as twice a soliton. That is a pure pair of solitons,
// whose speeds are 2 ± √2 times the first one's.

#include <cmath>
#include <cstdio>
#include <cstdlib>
#include <numbers>

#include <ono/solve.hpp>

#include "waterfall.hpp"

int main() {
  const ono::Line window{-30, 110};
  const ono::Varying shelf{.nonlinearity = [](double t) { return 1.5 + std::tanh(5 * (t - 10)) / 2; }};
  ono::SolveOptions options{.tolerance = 1e-3};
  for (int t = 5; t <= 110; t += 5) {
    options.times.push_back(t);
  }
  const ono::Solution u = ono::solve(window, ono::Soliton{.speed = 0.25}.at(0), options, shelf);
  draw_waterfall("shelf.svg", "A solitary wave meets a shelf at t = 10", u, window.a, window.b);

  const double fast = (2 + std::numbers::sqrt2) / 4;
  const double slow = (2 - std::numbers::sqrt2) / 4;
  const ono::MultiSoliton pair{{fast, 2.5}, {slow, 2.5}};
  const ono::Vector<double> x = ono::Vector<double>::LinSpaced(2001, window.a, window.b);
  const ono::Vector<double> expected = x.unaryExpr([&](double y) { return pair(y, u.time() - 10) / 2; });
  const ono::Vector<double> found = u.values(x, u.time());
  const double difference = (found - expected).norm() / expected.norm();
  std::printf("A wave of height 1 splits into %.2f and %.2f, within %.0e of the pair from a sudden step.\n",
              found.maxCoeff(), found.head(x.size() / 2).maxCoeff(), difference);
  std::printf("The estimated error is %.0e. The picture is shelf.svg.\n", u.error());
  return difference < 0.01 ? EXIT_SUCCESS : EXIT_FAILURE;
}
