#pragma once

#include <array>
#include <bit>
#include <cmath>
#include <complex>
#include <cstddef>
#include <cstdint>
#include <limits>
#include <type_traits>

#include <ono/core/scalar.hpp>

// Arithmetic on single numbers, real and complex, in any precision.
namespace ono::detail {

// Unqualified calls find these for the built-in types, and Boost.Multiprecision's by their arguments.
using std::abs;
using std::atan;
using std::ceil;
using std::cos;
using std::cosh;
using std::exp;
using std::floor;
using std::isfinite;
using std::log;
using std::pow;
using std::sin;
using std::sqrt;
using std::tan;

template <class T>
using Matrix = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic, Eigen::ColMajor>;

/// A `std::array` whose size and subscripts are signed, like every other index here.
template <class T, Index size>
struct Array : std::array<T, static_cast<std::size_t>(size)> {
  T& operator[](Index i) { return this->data()[i]; }
  const T& operator[](Index i) const { return this->data()[i]; }
};

/// Tables are computed in this type and rounded once, so that their symmetries hold to the last bit.
template <class Real>
using Extended = std::conditional_t<std::is_floating_point_v<Real>, long double, Real>;

template <class Real>
Real epsilon() {
  return std::numeric_limits<Real>::epsilon();
}

template <class Real>
Real pi() {
  return 4 * atan(Real(1));
}

/// Under -ffast-math the compiler deletes `isfinite`, but not a test of the exponent's bits.
template <class Real>
bool is_finite(const Real& x) {
#if defined(__FINITE_MATH_ONLY__) && __FINITE_MATH_ONLY__
  if constexpr (std::is_floating_point_v<Real>) {
    constexpr std::uint64_t exponent = 0x7FF0000000000000U;
    const auto narrow =
        static_cast<double>(sizeof(Real) > sizeof(double) ? x * std::numeric_limits<Real>::min() : x);
    const volatile auto bits = std::bit_cast<std::uint64_t>(narrow);
    return (bits & exponent) != exponent;
  }
#endif
  return isfinite(x);
}

/// Lambert's continued fraction w / (3 + w / (5 + …)), for |w| < 3. It is z coth z − 1 at w = z², and
/// z cot z − 1 at w = −z².
template <class Real>
Real lambert_fraction(const Real& w) {
  Real fraction = 0;
  for (int k = std::numeric_limits<Real>::digits10 + 2; k >= 1; --k) {
    fraction = w / (Real(2 * k + 1) + fraction);
  }
  return fraction;
}

/// α uᵖ/p.
template <int p, class Real>
Real power_flux(double nonlinearity, const Real& u) {
  Real flux = Real(nonlinearity) / p * u;
  for (int i = 1; i < p; ++i) {
    flux *= u;
  }
  return flux;
}

/// The remainder of i / n in [0, n).
inline Index wrap(Index i, Index n) {
  return (i % n + n) % n;
}

/// The complex product, without the slow library call by which `operator*` rescues infinities.
template <class Real>
std::complex<Real> fast_product(const std::complex<Real>& a, const std::complex<Real>& b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

template <class Real>
Real squared_modulus(const std::complex<Real>& z) {
  return z.real() * z.real() + z.imag() * z.imag();
}

template <class Real>
std::complex<Real> reciprocal(const std::complex<Real>& z) {
  const Real scale = 1 / squared_modulus(z);
  return {z.real() * scale, -z.imag() * scale};
}

// The same three for real numbers, so that one routine serves both.
template <RealNumber Real>
Real fast_product(const Real& a, const Real& b) {
  return a * b;
}

template <RealNumber Real>
Real squared_modulus(const Real& x) {
  return x * x;
}

template <RealNumber Real>
Real reciprocal(const Real& x) {
  return 1 / x;
}

/// exp(i angle).
template <class Real>
std::complex<Real> exp_i(const Real& angle) {
  return {cos(angle), sin(angle)};
}

/// exp(2πi k / n).
template <class Real>
std::complex<Real> root_of_unity(Index k, Index n) {
  const Index nearest = wrap(k + n / 2, n) - n / 2;
  return exp_i<Real>(2 * pi<Real>() * Real(nearest) / Real(n));
}

}  // namespace ono::detail
