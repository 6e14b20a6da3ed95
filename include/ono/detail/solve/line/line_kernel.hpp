#pragma once

#include <cmath>
#include <vector>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail {

/// Makes a Fourier multiplier on a circle act as it does on the line.
///
/// A symbol with a kink at k = 0 has a kernel with a long tail, and on a circle of length P the tails of all
/// periodic images add up: for Benjamin–Ono to an error of order 1/P⁴. Cutting the kernel off smoothly at the
/// distance P/2 removes the images (Vico, Greengard and Ferrando, 2016). That convolves the symbol with the
/// transform of the window, which changes only its first modes.
class LineKernel {
 public:
  static constexpr Index changed_modes = 24;  // See `window`.
  static constexpr Index integrated_modes = 2 * changed_modes;

  /// The multiples s > 0 of the fundamental wavenumber at which it needs the old symbol.
  static Vector<double> places() {
    return tabulate<double>(std::ssize(nodes()), [](Index j) { return nodes().data()[j].place; });
  }

  /// The new symbol at those modes, from the old one at the `places()`.
  static Vector<double> cut_off(const Vector<double>& symbol, bool odd) {
    Vector<double> modes = Vector<double>::Zero(changed_modes);
    for (Index j = 0; j < symbol.size(); ++j) {
      const Node& node = nodes().data()[j];
      combine(1.0, modes, symbol[j], odd ? node.odd : node.even, modes);
    }
    return modes;
  }

  /// That of a function with such a kink, from 0 to `integrated_modes`.
  template <class F>
  static double integral(const F& f) {
    double sum = 0;
    for (const Node& node : nodes()) {
      sum += node.weight * f(node.place);
    }
    return sum;
  }

 private:
  struct Node {
    double place;
    double weight;
    Vector<double> even;  // Its weight in each mode.
    Vector<double> odd;
  };

  static const std::vector<Node>& nodes() {
    static const LineKernel rule;
    return rule.nodes_;
  }

  /// Gauss's rule on each cell between two modes. The first is graded towards the kink.
  LineKernel() {
    constexpr int points = 8;         // The integrand has half a period in a cell.
    constexpr int graded_cells = 30;  // What they leave out is below rounding.
    const GaussRule<double>& gauss = gauss_rule<double, points>();
    for (int cell = -graded_cells; cell < integrated_modes; ++cell) {
      const double from = cell > 0 ? cell : cell == -graded_cells ? 0 : std::exp2(cell - 1);
      const double length = (cell > 0 ? cell + 1 : std::exp2(cell)) - from;
      for (Index j = 0; j < points; ++j) {
        const double s = from + length * gauss.nodes[j];
        const auto weights = [&](double sign) {
          return tabulate<double>(changed_modes, [&](Index k) {
            const auto n = static_cast<double>(k);
            return length * gauss.weights[j] * (window(n - s) + sign * window(n + s));
          });
        };
        nodes_.push_back({s, length * gauss.weights[j], weights(1), weights(-1)});
      }
    }
  }

  /// The transform of a box whose sides are error functions. They are just so steep that both the box at its
  /// centre and the transform beyond the changed modes are flat to rounding.
  static double window(double s) {
    constexpr double steepness = 12.5;
    const double angle = pi<double>() * s;
    return std::sin(angle) / angle * std::exp(-squared_modulus(angle / steepness));
  }

  std::vector<Node> nodes_;
};

}  // namespace ono::detail
