#pragma once

#include <algorithm>
#include <complex>

#include <ono/detail/approx/cells.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/fft/real_fft.hpp>

namespace ono::detail {

/// Enough cells for `fourier_coefficients` to give `count` of them.
inline Index cells_for_coefficients(Index count) {
  return fast_length(std::max<Index>(2 * count, 64));
}

/// The means of f(x) exp(−2πi k (x − a)/(b − a)) over the cells, for k < count. They are integrals rather
/// than sums of samples, so they are free of aliasing and hold for rough data. Each Gauss node takes one FFT.
template <class Real, FftPolicy Fft, class F>
Vector<std::complex<Real>> fourier_coefficients(const Cells<Real>& cells, const Fft& policy, const F& f,
                                                Index count) {
  const GaussRule<Real>& rule = cells.rule();
  Matrix<Real> samples(cells.count(), rule.size());
  Vector<Real> values;
  for (Index cell = 0; cell < cells.count(); ++cell) {
    cells.sample(f, cell, values);
    for (Index q = 0; q < rule.size(); ++q) {
      samples(cell, q) = values[q] * rule.weights[q] / Real(cells.count());
    }
  }
  RealFft<Real> fft(policy, cells.count());
  SplitArrays<Real> modes(fft.modes());
  Vector<std::complex<Real>> coefficients = Vector<std::complex<Real>>::Zero(count);
  for (Index q = 0; q < rule.size(); ++q) {
    fft.forward(&samples(0, q), cells.count(), modes[0]);
    const Real angle = -2 * pi<Real>() * rule.nodes[q] / Real(cells.count());
    for (Index k = 0; k < count; ++k) {
      coefficients[k] += fast_product(modes[0][k], exp_i<Real>(angle * Real(k)));
    }
  }
  return coefficients;
}

}  // namespace ono::detail
