#pragma once

#include <limits>
#include <vector>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/mesh.hpp>

// The two singular kernels, in units of one element. Each has
// - `line(z)`: the kernel on the line;
// - `images(z)`: what the other periods add to it on a circle, which is smooth for |z| up to 3/4 of a period;
// - `exact_integrals<count>(y)`: the integrals of line(y − t) P_b(t) over [0, 1], exactly, for y in [−1, 2].
namespace ono::detail {

/// H u = ∫ u(t) / (π (x − t)) dt, which on a circle of length n has the kernel cot(πz/n)/n.
template <class Real>
class HilbertKernel {
 public:
  explicit HilbertKernel(Index period) : period_(Real(period)) {}

  Real line(const Real& z) const { return 1 / (pi_ * z); }

  Real images(const Real& z) const {
    const Real angle = pi_ * z / period_;
    if (16 * abs(angle) > 1) {
      return 1 / (period_ * tan(angle)) - line(z);
    }
    return z == 0 ? Real(0) : Real(lambert_fraction<Real>(-angle * angle) * line(z));
  }

  /// These integrals obey Legendre's recurrence. At an end of the element the logarithm is dropped: for a
  /// continuous u the neighbour's cancels it.
  template <Index count>
  static Array<Extended<Real>, count> exact_integrals(const Extended<Real>& y) {
    using W = Extended<Real>;
    const auto logarithm = [](const W& z) { return z == 0 ? W(0) : W(log(abs(z))); };
    Array<W, count> integrals;
    integrals[0] = (logarithm(y) - logarithm(y - 1)) / pi<W>();
    integrals[1] = sqrt(W(3)) * ((2 * y - 1) * integrals[0] - 2 / pi<W>());
    continue_legendre(y, count, integrals.data());
    return integrals;
  }

 private:
  Real period_;
  Real pi_ = pi<Real>();
};

/// ζ(s) − 1 for s > 1, from the alternating series Σ ±k^−s over k ≥ 2, by the acceleration of Cohen,
/// Rodriguez Villegas and Zagier (2000). Boost.Math's ζ takes seconds to compile.
template <class Real>
Real zeta_less_one(const Real& s) {
  const int terms = std::numeric_limits<Real>::digits * 2 / 5 + 3;
  const Real growth = pow(3 + sqrt(Real(8)), Real(terms));
  const Real total = (growth + 1 / growth) / 2;
  Real change = -1;
  Real weight = -total;
  Real sum = 0;
  for (int k = 0; k < terms; ++k) {
    weight = change - weight;
    sum += weight * pow(Real(k + 2), -s);
    change *= Real(2 * (k + terms) * (k - terms)) / Real((2 * k + 1) * (k + 1));
  }
  const Real even = pow(Real(2), 1 - s);
  return (even - sum / total) / (1 - even);
}

/// D^{1/2} u = ∫ u_x(t) sgn(x − t) / √(2π |x − t|) dt.
template <class Real>
class HalfDerivativeKernel {
 public:
  /// Beyond the nearest two, the images sum to a power series in z / period with Riemann's ζ in its terms.
  explicit HalfDerivativeKernel(Index period) : period_(Real(period)) {
    Real binomial = Real(1) / 2;
    for (int k = 1; k < std::numeric_limits<Real>::digits; k += 2) {
      const Real power = Real(2 * k + 1) / 2;
      series_.push_back(-2 * binomial * zeta_less_one(power) * line(period_));
      binomial *= power * (power + 1) / Real((k + 1) * (k + 2));
    }
  }

  Real line(const Real& z) const { return (z > 0 ? 1 : -1) / sqrt(two_pi_ * abs(z)); }

  Real images(const Real& z) const {
    const Real fraction = z / period_;
    Real sum = 0;
    for (auto term = series_.rbegin(); term != series_.rend(); ++term) {
      sum = sum * fraction * fraction + *term;
    }
    return line(z + period_) + line(z - period_) + sum * fraction;
  }

  /// The substitution z = d τ² makes the integral from z = 0 to d one of a polynomial.
  template <Index count>
  static Array<Extended<Real>, count> exact_integrals(const Extended<Real>& y) {
    using W = Extended<Real>;
    const GaussRule<W>& rule = gauss_rule<W, count>();
    Array<W, count> integrals{};
    for (const int end : {0, 1}) {
      const W d = y - end;
      const W factor = (1 - 2 * end) * sqrt(2 * abs(d) / pi<W>());
      for (Index q = 0; q < count; ++q) {
        const auto basis = legendre<count>(W(y - d * rule.nodes[q] * rule.nodes[q]));
        for (Index b = 0; b < count; ++b) {
          integrals[b] += factor * rule.weights[q] * basis[b];
        }
      }
    }
    return integrals;
  }

 private:
  Real period_;
  Real two_pi_ = 2 * pi<Real>();
  std::vector<Real> series_;
};

/// The Legendre polynomials times the weights, at the points of a rule.
template <Index count, class Real>
std::vector<Array<Real, count>> weighted_legendre(const GaussRule<Real>& rule) {
  std::vector<Array<Real, count>> table;
  for (Index q = 0; q < rule.size(); ++q) {
    table.push_back(legendre<count>(rule.nodes[q]));
    for (Real& entry : table.back()) {
      entry *= rule.weights[q];
    }
  }
  return table;
}

/// Applies a kernel to the first `count` Legendre polynomials on one element of a mesh. The singularity is
/// treated exactly on the element itself and on both neighbours; all else goes by the rule.
template <class Real, class Kernel, Index count>
class KernelIntegrals {
 public:
  KernelIntegrals(const Mesh<Real>& mesh, const GaussRule<Real>& rule)
      : kernel_(mesh.size), periodic_(mesh.periodic), rule_(rule), sources_(weighted_legendre<count>(rule)) {}

  /// The results at y in the element `offset` further on.
  Array<Real, count> at(Index offset, const Real& y) const {
    const bool adjacent = abs(offset) <= 1;
    Array<Real, count> result{};
    if (adjacent) {
      result = rounded<Real>(Kernel::template exact_integrals<count>(Extended<Real>(offset) + y));
    }
    for (Index k = 0; k < rule_.size(); ++k) {
      const Real z = Real(offset) + (y - rule_.nodes[k]);
      const Real value = (adjacent ? Real(0) : kernel_.line(z)) + (periodic_ ? kernel_.images(z) : Real(0));
      for (Index b = 0; b < count; ++b) {
        result[b] += value * sources_.data()[k][b];
      }
    }
    return result;
  }

  /// The moments of the results over the element `offset` further on, by the rule behind `tests`.
  template <Index rows>
  Table<Real, rows, count> block(Index offset, const GaussRule<Real>& rule,
                                 const std::vector<Array<Real, rows>>& tests) const {
    Table<Real, rows, count> result{};
    for (Index q = 0; q < rule.size(); ++q) {
      const Array<Real, count> values = at(offset, rule.nodes[q]);
      for (Index a = 0; a < rows; ++a) {
        for (Index b = 0; b < count; ++b) {
          result[a][b] += tests.data()[q][a] * values[b];
        }
      }
    }
    return result;
  }

 private:
  Kernel kernel_;
  bool periodic_;
  const GaussRule<Real>& rule_;
  std::vector<Array<Real, count>> sources_;
};

}  // namespace ono::detail
