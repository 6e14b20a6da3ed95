#pragma once

#include <ono/detail/base/numbers.hpp>

// The Legendre polynomials P_n, orthonormal on [0, 1]. All data on an element are held in this basis.
namespace ono::detail {

/// The coupling g_n of the recurrence (2y − 1) P_n = g_{n+1} P_{n+1} + g_n P_{n−1}.
template <class Real>
Real legendre_coupling(Index n) {
  return n == 0 ? Real(0) : Real(n) / sqrt(Real(4 * n * n - 1));
}

/// Continues the recurrence at y from `out[0]` and `out[1]` to `count` terms.
template <class Real>
void continue_legendre(const Real& y, Index count, Real* out) {
  for (Index n = 1; n + 1 < count; ++n) {
    out[n + 1] =
        ((2 * y - 1) * out[n] - legendre_coupling<Real>(n) * out[n - 1]) / legendre_coupling<Real>(n + 1);
  }
}

/// P_0(y), …, P_{count−1}(y), for count ≥ 2.
template <class Real>
void legendre(const Real& y, Index count, Real* out) {
  out[0] = 1;
  out[1] = sqrt(Real(3)) * (2 * y - 1);
  continue_legendre(y, count, out);
}

template <Index count, class Real>
Array<Real, count> legendre(const Real& y) {
  Array<Real, count> values;
  legendre(y, count, values.data());
  return values;
}

/// The coefficient of P_a in the derivative of P_b.
template <class Real>
Real legendre_derivative(Index a, Index b) {
  return b > a && (b - a) % 2 == 1 ? Real(2 * sqrt(Real((2 * a + 1) * (2 * b + 1)))) : Real(0);
}

/// The spherical Bessel function j_n(z) by its power series, for small z.
template <class Real>
Real spherical_bessel_series(Index n, const Real& z) {
  Real term = 1;
  for (Index k = 1; k <= n; ++k) {
    term *= z / Real(2 * k + 1);
  }
  Real sum = term;
  for (Index k = 1; abs(term) > epsilon<Real>() * abs(sum); ++k) {
    term *= -z * z / Real(2 * k * (2 * n + 2 * k + 1));
    sum += term;
  }
  return sum;
}

/// The real factors r_n in ∫ P_n(y) exp(−iωy) dy = exp(−iω/2) (−i)ⁿ r_n, namely √(2n + 1) j_n(ω/2).
template <Index count, class Real>
Array<Real, count> legendre_spectrum(const Real& omega) {
  const Real z = omega / 2;
  Array<Real, count> r;
  for (Index n = 0; n < count; ++n) {
    if (abs(z) < Real(n + 1)) {  // The upward recurrence is unstable here.
      r[n] = spherical_bessel_series(n, z);
    } else if (n == 0) {
      r[n] = sin(z) / z;
    } else {
      r[n] = Real(2 * n - 1) / z * r[n - 1] - (n == 1 ? Real(cos(z) / z) : r[n - 2]);
    }
  }
  for (Index n = 0; n < count; ++n) {
    r[n] *= sqrt(Real(2 * n + 1));
  }
  return r;
}

}  // namespace ono::detail
