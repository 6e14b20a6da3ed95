#pragma once

#include <algorithm>
#include <complex>

#include <ono/core/scalar.hpp>
#include <ono/detail/pack.hpp>
#include <ono/detail/vector_ops.hpp>
#include <ono/fft/real_fft.hpp>

namespace ono::detail {

/// A real block-circulant matrix, as its small complex block for each Fourier mode. The entries are stored
/// divided by the period, which saves a pass over the result.
template <class Real, Index rows, Index columns>
class BlockSymbol {
 public:
  using Complex = std::complex<Real>;
  using Block = Table<Complex, rows, columns>;

  explicit BlockSymbol(Index period) : period_(period), entries_(period / 2 + 1, rows * columns) {}

  Index period() const { return period_; }
  Index modes() const { return entries_.rows(); }

  /// One entry of the block over all modes, divided by the period.
  Complex* entry(Index i, Index j) { return &entries_(0, i * columns + j); }
  const Complex* entry(Index i, Index j) const { return &entries_(0, i * columns + j); }

  Block get(Index mode) const {
    Block block;
    for (Index i = 0; i < rows; ++i) {
      for (Index j = 0; j < columns; ++j) {
        block[i][j] = entry(i, j)[mode] * Real(period_);
      }
    }
    return block;
  }

  void set(Index mode, const Block& block) {
    for (Index i = 0; i < rows; ++i) {
      for (Index j = 0; j < columns; ++j) {
        entry(i, j)[mode] = block[i][j] / Real(period_);
      }
    }
  }

 private:
  Index period_;
  Matrix<Complex> entries_;
};

/// Multiplies by block-circulant matrices of one period. Arrays shorter than the period are padded with
/// zeros, which makes it a block-Toeplitz product.
template <class Real, FftPolicy Fft>
class Convolver {
  using Complex = std::complex<Real>;

 public:
  Convolver(const Fft& policy, Index period, Index length, Index max_columns)
      : fft_(policy, period),
        length_(length),
        spectra_(aligned(fft_.modes()), max_columns + 1),
        padded_(length < period ? period : 0) {}

  /// `in` holds `columns` arrays one after another and `out` receives `rows`. They may be the same.
  template <Index rows, Index columns>
  void apply(const BlockSymbol<Real, rows, columns>& symbol, const Real* in, Real* out) {
    for (Index j = 0; j < columns; ++j) {
      forward(in + j * length_, &spectra_(0, j));
    }
    const Complex* const spectra = spectra_.data();
    const Index stride = spectra_.rows();
    const Index modes = symbol.modes();
    Complex* const result = &spectra_(0, columns);
    for (Index i = 0; i < rows; ++i) {
      const Complex* const row = symbol.entry(i, 0);
      for_each_pack<Complex>(modes, [=](auto at) {
        auto sum = at(row) * at(spectra);
        ONO_DETAIL_UNROLL
        for (Index j = 1; j < columns; ++j) {
          sum = sum + at(row + j * modes) * at(spectra + j * stride);
        }
        at.store(result, sum);
      });
      backward(result, out + i * length_);
    }
  }

 private:
  static Index aligned(Index count) { return (count + 7) / 8 * 8; }

  void forward(const Real* in, Complex* out) {
    if (padded_.size() > 0) {
      copy(length_, in, padded_.data());
      std::fill(padded_.data() + length_, padded_.data() + padded_.size(), Real(0));
      in = padded_.data();
    }
    fft_.forward(in, out);
  }

  void backward(Complex* in, Real* out) {
    fft_.backward(in, padded_.size() > 0 ? padded_.data() : out);
    if (padded_.size() > 0) {
      copy(length_, padded_.data(), out);
    }
  }

  RealFft<Real, Fft> fft_;
  Index length_;
  Matrix<Complex> spectra_;
  Vector<Real> padded_;
};

}  // namespace ono::detail
