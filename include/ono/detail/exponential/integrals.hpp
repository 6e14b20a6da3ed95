#pragma once

#include <algorithm>
#include <cmath>
#include <complex>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/pack.hpp>
#include <ono/detail/algebra/small_matrix.hpp>
#include <ono/detail/algebra/split_complex.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/quadrature/gauss_rule.hpp>
#include <ono/detail/quadrature/legendre.hpp>

// The weights of the exponential steppers. They change with the step, so they are made a pack at a time.
namespace ono::detail {

/// exp(i angle) in each lane, by Taylor's series on [−π, π].
template <class P>
ComplexPack<P> exp_i_of_pack(const P& angle) {
  using Real = typename P::Scalar;
  if constexpr (P::width == 1) {
    return ComplexPack<P>::all(exp_i(angle.raw));
  } else {
    constexpr int terms = sizeof(Real) > 4 ? 15 : 9;
    const P turns = angle * P::all(Real(0.5) / pi<Real>());
    const P x = (turns - each_lane(turns, [](Real t) { return std::nearbyint(t); })) * P::all(2 * pi<Real>());
    P cosine = P::all(1);
    P sine = P::all(1);
    ONO_DETAIL_UNROLL
    for (int k = terms; k >= 1; --k) {
      cosine = P::all(1) - x * x * P::all(1 / Real(2 * k * (2 * k - 1))) * cosine;
      sine = P::all(1) - x * x * P::all(1 / Real(2 * k * (2 * k + 1))) * sine;
    }
    return {cosine, sine * x};
  }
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

  /// Unless `decays`, z is imaginary.
  ExponentialIntegrals(const Z& z, bool decays) {
    const Z half = z * P::all(Real(0.5));
    Z root = exp_i_of_pack(half.im);
    if (decays) {
      root = root * each_lane(half.re, [](const Real& x) { return Real(exp(x)); });
    }
    exponential = root * root;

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
      const Array<Z, count> series = downwards(pick(half, one));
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
    static const Index start = [] {
      Index order = 0;
      for (double term = 1; term > epsilon<Real>() || order < count;
           term *= count / (4.0 * double(order) + 2)) {
        ++order;
      }
      return order;
    }();
    const Z square = w * w;
    Array<Z, count> g;
    Z above = Z::all(Real(1));
    Z current = above;
    Z sum = above;
    for (Index m = start; m >= 1; --m) {
      Z below = current;
      below.add_product(square * P::all(1 / Real((2 * m + 1) * (2 * m + 3))), above);
      above = current;
      current = below;
      below.add_product(w * P::all(-1 / Real(2 * m - 1)), sum);
      sum = below;
      if (m <= count) {
        g[m - 1] = current;
      }
    }
    Z factor = sum.conjugate() * (P::all(1) / sum.squared_modulus());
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
