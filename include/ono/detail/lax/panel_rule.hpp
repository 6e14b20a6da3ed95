#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/interval.hpp>

namespace ono::detail {

/// The Gauss nodes of a panel [0, 1], and the integrals of the polynomial through values at them.
class PanelRule {
 public:
  static constexpr Index most_nodes = 16;
  using Row = Array<double, most_nodes + 2>;

  static const PanelRule& of(Index nodes) {
    static const std::vector<PanelRule> rules = [] {
      std::vector<PanelRule> all;
      for (int count = 1; count <= most_nodes; ++count) {
        all.push_back(PanelRule(count));
      }
      return all;
    }();
    return rules.data()[nodes - 1];
  }

  /// The weights of the values in ∫ f(s) ds from y to 1, for y in the panel.
  Row integral_from(double y) const {
    const Row p = legendre<most_nodes + 2>(y);
    return weights_from([&](Index n) {
      return n == 0 ? 1 - y : (p[n - 1] / root(n - 1) - p[n + 1] / root(n + 1)) / (2 * root(n));
    });
  }

  /// The same in ∫ f(s) log|s − y| ds over the panel, for any y. In s' = 2s − 1, the moments of Legendre's
  /// polynomials are 2 (Q_{n+1} − Q_{n−1})/(2n + 1), with his functions Q of the second kind.
  Row logarithm_at(double y) const {
    const auto x_log_x = [](double x) { return x == 0 ? 0 : x * log(abs(x)); };
    const double z = 2 * y - 1;
    const Row q = second_kind(z);
    // Far away, the two terms of the first moment would cancel.
    const double mean = abs(z) > 2 ? q[1] + log(y * (y - 1)) / 2 : x_log_x(1 - y) + x_log_x(y) - 1;
    return weights_from([&](Index n) { return n == 0 ? mean : (q[n + 1] - q[n - 1]) / root(n); });
  }

  GaussRule<double> gauss;

 private:
  explicit PanelRule(int count) : gauss(count) {
    for (Index j = 0; j < count; ++j) {
      at_nodes_.push_back(legendre<most_nodes + 2>(gauss.nodes[j]));
    }
  }

  static double root(Index n) { return sqrt(static_cast<double>(2 * n + 1)); }

  /// From the moments of the orthonormal polynomials.
  template <class Moment>
  Row weights_from(const Moment& moment) const {
    Row weights{};
    for (Index n = 0; n < gauss.size(); ++n) {
      const double value = moment(n);
      for (Index j = 0; j < gauss.size(); ++j) {
        weights[j] += value * gauss.weights[j] * at_nodes_.data()[j][n];
      }
    }
    return weights;
  }

  /// Q_0, Q_1 and so on. At ±1 it leaves out the infinite part, which cancels in the moments. Outside [−1, 1]
  /// they fall by a factor ρ each, and the recurrence is stable only downwards, unless ρ is all but 1.
  Row second_kind(double z) const {
    const Index last = gauss.size();
    const double rate = abs(z) > 1 ? std::acosh(abs(z)) : 0;
    Row q{};
    q[0] = abs(z) == 1 ? 0 : abs(z) > 1 ? std::atanh(1 / z) : std::atanh(z);
    if (rate * static_cast<double>(last) < 2) {
      q[1] = z * q[0] - 1;
      for (Index n = 1; n < last; ++n) {
        q[n + 1] = (static_cast<double>(2 * n + 1) * z * q[n] - static_cast<double>(n) * q[n - 1]) /
                   static_cast<double>(n + 1);
      }
      return q;
    }
    double ratio = 0;  // Of Q_n to Q_{n−1}. Its error falls by ρ² in each step.
    for (auto n = last + static_cast<Index>(-log(epsilon<double>()) / 2 / rate) + 1; n >= 1; --n) {
      ratio =
          static_cast<double>(n) / (static_cast<double>(2 * n + 1) * z - static_cast<double>(n + 1) * ratio);
      q[std::min(n, last)] = ratio;
    }
    for (Index n = 1; n <= last; ++n) {
      q[n] *= q[n - 1];
    }
    return q;
  }

  std::vector<Row> at_nodes_;  // The orthonormal polynomials there.
};

/// A panel, with the values of the data at its nodes.
struct Panel {
  Interval place;
  Vector<double> values;
};

}  // namespace ono::detail
