#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <utility>
#include <vector>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/pack.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/split_complex.hpp>
#include <ono/detail/base/vector_ops.hpp>

// The weights of the exponential steppers. They change with the step, so they are made a pack at a time.
namespace ono::detail {

/// exp(i angle) in each lane: whole quarter turns, which are exact, and Taylor's series on [−π/4, π/4].
template <class P>
ComplexPack<P> exp_i_of_pack(const P& angle) {
  using Real = typename P::Scalar;
  if constexpr (P::width == 1) {
    return ComplexPack<P>::all(exp_i(angle.raw));
  } else {
    constexpr std::size_t terms = sizeof(Real) > 4 ? 8 : 5;
    static constexpr auto inverse_factorials = [] {
      std::array<double, 2 * terms + 2> table{1};
      for (std::size_t k = 1; k < table.size(); ++k) {
        table[k] = table[k - 1] / static_cast<double>(k);
      }
      return table;
    }();
    const auto nearest = [](const P& x) { return each_lane(x, [](Real t) { return std::nearbyint(t); }); };
    const P turns = angle * P::all(Real(0.5) / pi<Real>());
    const P quarters = (turns - nearest(turns)) * P::all(4);
    const P whole = nearest(quarters);
    const P x = (quarters - whole) * P::all(pi<Real>() / 2);
    P cosine = P::all(0);
    P sine = P::all(0);
    ONO_DETAIL_UNROLL
    for (std::size_t done = 0; done <= terms; ++done) {
      const std::size_t k = terms - done;
      cosine = P::all(Real(inverse_factorials[2 * k])) - x * x * cosine;
      sine = P::all(Real(inverse_factorials[2 * k + 1])) - x * x * sine;
    }
    const P count = whole.choose_if_less(P::all(0), -whole, whole);
    return ComplexPack<P>{cosine, sine * x} * ComplexPack<P>{P::all(1) - count, whole * (P::all(2) - count)};
  }
}

/// e^z. Unless `decays`, z is imaginary.
template <class P, class Real = typename P::Scalar>
ComplexPack<P> exp_of_pack(const ComplexPack<P>& z, bool decays) {
  const ComplexPack<P> phase = exp_i_of_pack(z.im);
  return decays ? phase * each_lane(z.re, [](const Real& x) { return Real(exp(x)); }) : phase;
}

/// e^z − 1, without cancellation. Unless `decays`, z is imaginary.
template <class P, class Real = typename P::Scalar>
ComplexPack<P> expm1_of_pack(const ComplexPack<P>& z, bool decays) {
  const ComplexPack<P> root = exp_i_of_pack(z.im * P::all(Real(0.5)));
  ComplexPack<P> change = root.times_i() * (root.im + root.im);
  if (decays) {
    using std::expm1;
    change.add_product(root * root, each_lane(z.re, [](const Real& x) { return Real(expm1(x)); }));
  }
  return change;
}

/// e^z, and I_m = ∫ e^{z(1−x)} P_m(2x − 1) dx over [0, 1] for m < count. These are e^{z/2} (−1)^m i_m(z/2),
/// with the modified spherical Bessel functions, and none of the ways to them below suffers cancellation.
template <class Real, Index count>
struct ExponentialIntegrals {
  using P = Pack<Real>;
  using Z = ComplexPack<P>;

  ExponentialIntegrals(const Z& z, Z its_exponential) : exponential(std::move(its_exponential)) {
    const P squared = z.squared_modulus();
    const P limit = P::all(Real(count * count));
    const auto pick = [&](const Z& a, const Z& b) {
      return Z{squared.choose_if_less(limit, a.re, b.re), squared.choose_if_less(limit, a.im, b.im)};
    };
    const Z one = Z::all(Real(1));
    const Real short_lanes = squared.choose_if_less(limit, P::all(1), P::all(0)).sum();
    moments.fill(one);
    if (short_lanes < Real(P::width)) {
      upwards(pick(one, z));
    }
    if (short_lanes > 0) {
      const Array<Z, count> series = downwards(pick(z * P::all(Real(0.5)), Z::all({})));
      for (Index m = 0; m < count; ++m) {
        moments[m] = pick(series[m], moments[m]);
      }
    }
  }

  /// The same integral of the polynomial Σ_m coefficients_m P_m(2x − 1).
  Z of(const Array<Real, count>& coefficients) const {
    Z sum = moments[0] * P::all(coefficients[0]);
    ONO_DETAIL_UNROLL
    for (Index m = 1; m < count; ++m) {
      sum.add_product(moments[m], P::all(coefficients[m]));
    }
    return sum;
  }

  void multiply_by(const Z& factor) {
    exponential = exponential * factor;
    for (Z& moment : moments) {
      moment = moment * factor;
    }
  }

  Z exponential;
  Array<Z, count> moments;

 private:
  /// I_{m+1} = I_{m−1} + (4m + 2) I_m / z, which is stable for large z.
  void upwards(const Z& z) {
    const Z one = Z::all(Real(1));
    const Z inverse = z.conjugate() * (P::all(1) / z.squared_modulus());
    Z before = (exponential + one) * inverse * P::all(-1);
    moments[0] = (exponential - one) * inverse;
    ONO_DETAIL_UNROLL
    for (Index m = 0; m + 1 < count; ++m) {
      before.add_product(moments[m], inverse * P::all(Real(4 * m + 2)));
      moments[m + 1] = before;
      before = moments[m];
    }
  }

  /// i_m(w) = g_m w^m / (2m + 1)!!, with g_{m−1} = g_m + w² g_{m+1} / ((2m + 1)(2m + 3)). Run from g = 1 at a
  /// high enough order, the recurrence gives the g_m up to a factor, which e^{−w} = Σ (2m + 1)(−1)^m i_m
  /// fixes. For Re w ≤ 0 the terms of that sum do not cancel.
  static Array<Z, count> downwards(const Z& w) {
    struct Factors {
      Real of_square;
      Real of_sum;
      Real reach;  // The |w|² up to which this order is high enough to start from.
    };
    static const std::vector<Factors> table = [] {
      std::vector<Factors> made(1);
      double log_factorial = 0;  // Of (2m − 1)!!.
      for (Index m = 1; m <= count || 4 * made.back().reach < Real(count * count); ++m) {
        const auto order = static_cast<double>(m);
        log_factorial += std::log(2 * order - 1);
        const auto digits = static_cast<double>(log(epsilon<Real>()));
        made.push_back({1 / Real((2 * m + 1) * (2 * m + 3)), -1 / Real(2 * m - 1),
                        Real(std::exp(2 * (digits + log_factorial) / order))});
      }
      return made;
    }();
    constexpr Index least_start = 2 * count;  // The highest moments are tiny, but must be right too.
    const Real largest = w.squared_modulus().largest();
    Index start = std::ssize(table) - 1;
    for (; start > least_start && table.data()[start - 1].reach >= largest; --start) {
    }
    const Z square = w * w;
    Array<Z, count> g;
    Z above = Z::all(Real(1));
    Z current = above;
    Z sum = above;
    for (Index m = start; m >= 1; --m) {
      Z below = current;
      below.add_product(square * P::all(table.data()[m].of_square), above);
      above = current;
      current = below;
      below.add_product(w * P::all(table.data()[m].of_sum), sum);
      sum = below;
      if (m <= count) {
        g[m - 1] = current;
      }
    }
    Z factor = sum.conjugate() * (P::all(1) / sum.squared_modulus());
    ONO_DETAIL_UNROLL
    for (Index m = 0; m < count; ++m) {
      g[m] = g[m] * factor;
      factor = factor * w * P::all(-1 / Real(2 * m + 3));
    }
    return g;
  }
};

/// The coefficients of a polynomial of degree below `count` in the P_m(2x − 1).
template <class Real, Index count, class Polynomial>
Array<Real, count> legendre_coefficients(const Polynomial& polynomial) {
  using W = Extended<Real>;
  const GaussRule<W>& rule = gauss_rule<W, count>();
  Array<W, count> sums{};
  for (Index q = 0; q < count; ++q) {
    const auto basis = legendre<count + 1>(rule.nodes[q]);
    const W value = rule.weights[q] * polynomial(rule.nodes[q]);
    for (Index m = 0; m < count; ++m) {
      sums[m] += value * basis[m] * sqrt(W(2 * m + 1));
    }
  }
  return rounded<Real>(sums);
}

}  // namespace ono::detail
