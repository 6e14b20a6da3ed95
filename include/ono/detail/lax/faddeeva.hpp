#pragma once

#include <cmath>
#include <complex>

#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail {

/// Faddeeva's function w(z) = exp(−z²) erfc(−iz) for Im z ≥ 0, to about 1e-15, by the rational series of
/// Weideman (1994). Boost.Math has no error function of a complex number.
inline std::complex<double> faddeeva(std::complex<double> z) {
  constexpr Index terms = 40;
  static const double length = sqrt(terms / sqrt(2.0));
  static const Vector<double> coefficients = tabulate<double>(terms, [](Index n) {
    double sum = 0;
    for (Index j = 1 - 2 * terms; j < 2 * terms; ++j) {
      const double angle = pi<double>() * static_cast<double>(j) / (2 * terms);
      const double square = squared_modulus(length * tan(angle / 2));
      sum += exp(-square) * (length * length + square) * cos(static_cast<double>(n + 1) * angle);
    }
    return sum / (4 * terms);
  });
  const std::complex<double> inverse = reciprocal(std::complex(length + z.imag(), -z.real()));
  const std::complex<double> mapped = fast_product(std::complex(length - z.imag(), z.real()), inverse);
  std::complex<double> sum = 0;
  for (Index n = terms - 1; n >= 0; --n) {
    sum = fast_product(sum, mapped) + coefficients[n];
  }
  return fast_product(2.0 * fast_product(sum, inverse) + 1 / sqrt(pi<double>()), inverse);
}

}  // namespace ono::detail
