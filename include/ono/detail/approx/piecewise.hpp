#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <ono/detail/base/interval.hpp>

namespace ono::detail {

/// The Chebyshev points of the second kind on [0, 1], and what acts on values there (Trefethen, 2013).
struct ChebyshevRule {
  static constexpr Index degree = 16;
  static constexpr Index points = degree + 1;
  using Row = Array<double, points>;

  ChebyshevRule() {
    const auto chebyshev = [](Index k, Index j) {
      return cos(pi<double>() * static_cast<double>(k * (degree - j) % (2 * degree)) / degree);
    };
    const auto halved = [](Index j) { return j % degree == 0 ? 0.5 : 1.0; };
    // The integral of T_k from the left end to the point i, by that of T_k = (T'_{k+1}/(k+1) −
    // T'_{k−1}/(k−1))/2.
    const auto integral = [&](Index k, Index i) {
      const auto rise = [&](Index n) {
        return n == 0 ? 0 : (chebyshev(std::abs(n), i) - chebyshev(std::abs(n), 0)) / static_cast<double>(n);
      };
      return (rise(k + 1) - rise(k - 1)) / 4;
    };
    for (Index j = 0; j < points; ++j) {
      nodes[j] = (1 + chebyshev(1, j)) / 2;
      barycentric[j] = (j % 2 == 0 ? 1 : -1) * halved(j);
      for (Index k = 0; k < points; ++k) {
        coefficients[k][j] = 2 * halved(j) * halved(k) * chebyshev(k, j) / degree;
        end_slopes[0][j] += (k % 2 == 0 ? -2 : 2) * static_cast<double>(k * k) * coefficients[k][j];
        end_slopes[1][j] += 2 * static_cast<double>(k * k) * coefficients[k][j];
        for (Index i = 0; i < points; ++i) {
          integrals[i][j] += integral(k, i) * coefficients[k][j];
        }
      }
    }
  }

  static const ChebyshevRule& get() {
    static const ChebyshevRule rule;
    return rule;
  }

  static double apply(const Row& row, const double* values) {
    using P = Pack<double>;
    P sum = P::all(0);
    ONO_DETAIL_UNROLL
    for (Index j = 0; j < degree; j += P::width) {
      sum.add_product(P::load(&row[j]), P::load(values + j));
    }
    return sum.sum() + row[degree] * values[degree];
  }

  Row nodes{};
  Row barycentric{};
  Table<double, 2, points> end_slopes{};         // Give the slopes at 0 and at 1.
  Table<double, points, points> coefficients{};  // Row k gives that of T_k.
  Table<double, points, points> integrals{};     // Row i gives the integral up to the point i.
};

/// Some functions of one variable, as a polynomial on each piece (from, to]. Boost's Chebyshev series have
/// neither pieces nor several functions that share their samples.
struct Piecewise {
  static constexpr Index points = ChebyshevRule::points;

  Index pieces() const { return values.rows() / points; }
  Interval piece(Index j) const { return {ends.data()[j], ends.data()[j + 1]}; }
  Interval whole() const { return {ends.front(), ends.back()}; }

  /// The number of the piece that holds x, or is nearest to it.
  Index piece_at(double x) const {
    return std::lower_bound(ends.begin() + 1, ends.end() - 1, x) - ends.begin() - 1;
  }

  /// Beyond the ends it keeps its value there.
  double operator()(double x, Index function = 0) const {
    const ChebyshevRule& rule = ChebyshevRule::get();
    const Index number = piece_at(x);
    const auto [from, to] = piece(number);
    const double y = to > from ? std::clamp((x - from) / (to - from), 0.0, 1.0) : 1;
    const double* const known = &values(number * points, function);
    const double level = known[points / 2];  // A constant then stays exact.
    double sum = 0;
    double total = 0;
    for (Index j = 0; j < points; ++j) {
      if (abs(y - rule.nodes[j]) < squared_modulus(epsilon<double>())) {
        return known[j];
      }
      const double weight = rule.barycentric[j] / (y - rule.nodes[j]);
      sum += weight * (known[j] - level);
      total += weight;
    }
    return level + sum / total;
  }

  /// The first function alone, on the pieces that an interval needs.
  Piecewise part(const Interval& needed) const {
    const Index first = piece_at(needed.from);
    const Index count = piece_at(needed.to) + 1 - first;
    Piecewise some{{ends.begin() + first, ends.begin() + first + count + 1},
                   Matrix<double>(count * points, 1)};
    std::copy_n(&values(first * points, 0), count * points, some.values.data());
    return some;
  }

  /// The places of the `values`.
  Vector<double> nodes() const {
    const ChebyshevRule& rule = ChebyshevRule::get();
    return tabulate<double>(values.rows(), [&](Index j) {
      const auto [from, to] = piece(j / points);
      return from + (to - from) * rule.nodes[j % points];
    });
  }

  /// Their weights in an integral, by the rule of Clenshaw and Curtis.
  Vector<double> weights() const {
    const ChebyshevRule::Row& whole = ChebyshevRule::get().integrals[points - 1];
    return tabulate<double>(values.rows(),
                            [&](Index j) { return piece(j / points).length() * whole[j % points]; });
  }

  /// The integrals from the first end on.
  Piecewise integrals() const {
    const ChebyshevRule& rule = ChebyshevRule::get();
    Piecewise all = *this;
    for (Index function = 0; function < values.cols(); ++function) {
      for (Index j = 0; j < values.rows(); ++j) {
        const Index first = j - j % points;
        all.values(j, function) = (first == 0 ? 0 : all.values(first - 1, function)) +
                                  piece(j / points).length() * ChebyshevRule::apply(rule.integrals[j - first],
                                                                                    &values(first, function));
      }
    }
    return all;
  }

  std::vector<double> ends{};  // Ascending.
  Matrix<double> values{};  // At the Chebyshev points of one piece after another, a column for each function.
};

}  // namespace ono::detail
