#pragma once

#include <algorithm>
#include <complex>
#include <vector>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/pack.hpp>
#include <ono/detail/algebra/parallel.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/fft/real_fft.hpp>

namespace ono::detail {

/// Room for the modes of a real array, such that the next one starts on a cache line too.
inline Index room_for_modes(Index period) {
  return (period / 2 + 8) / 8 * 8;
}

/// A real block-circulant matrix, as its small complex block for each Fourier mode. The entries are stored
/// divided by the period, which saves a pass over the result.
template <class Real, Index rows, Index columns>
class BlockSymbol {
 public:
  using Complex = std::complex<Real>;
  using Block = Table<Complex, rows, columns>;

  explicit BlockSymbol(Index period) : period_(period), entries_(room_for_modes(period), rows * columns) {}

  Index period() const { return period_; }
  Index modes() const { return period_ / 2 + 1; }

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
///
/// Threads take whole transforms, side by side, which is far quicker than sharing each of them.
template <class Real, FftPolicy Fft>
class Convolver {
  using Complex = std::complex<Real>;

 public:
  Convolver(const Fft& policy, Index period, Index length, Index max_columns)
      : length_(length), spectra_(room_for_modes(period), max_columns) {
    const Index lanes = std::min<Index>(threads_for(length), max_columns);
    const ThreadGroupScope planning(lanes > 1 ? ThreadGroup{} : current_threads);
    while (std::ssize(lanes_) < lanes) {
      lanes_.push_back({RealFft<Real, Fft>(policy, period), Vector<Complex>(spectra_.rows()),
                        Vector<Real>(length < period ? period : 0)});
    }
  }

  /// `in` holds `columns` arrays one after another and `out` receives `rows`. They may be the same.
  template <Index rows, Index columns>
  void apply(const BlockSymbol<Real, rows, columns>& symbol, const Real* in, Real* out) {
    share_out(columns, [&](Lane& lane, Index j) { forward(lane, in + j * length_, &spectra_(0, j)); });
    share_out(rows, [&](Lane& lane, Index i) {
      for_each_pack<Complex>(symbol.modes(), [row = symbol.entry(i, 0), spectra = spectra_.data(),
                                              stride = spectra_.rows(), result = lane.modes.data()](auto at) {
        auto sum = at(row) * at(spectra);
        ONO_DETAIL_UNROLL
        for (Index j = 1; j < columns; ++j) {
          sum = sum + at(row + j * stride) * at(spectra + j * stride);
        }
        at.store(result, sum);
      });
      backward(lane, out + i * length_);
    });
  }

 private:
  /// What one thread needs for a transform.
  struct Lane {
    RealFft<Real, Fft> fft;
    Vector<Complex> modes;
    Vector<Real> padded;
  };

  template <class Job>
  void share_out(Index jobs, const Job& job) {
    const Index parts = std::min({jobs, Index{std::ssize(lanes_)}, Index{current_threads.threads}});
    for_each_part(static_cast<int>(parts), [&](int part) {
      for (Index j = jobs * part / parts; j < jobs * (part + 1) / parts; ++j) {
        job(lanes_.data()[part], j);
      }
    });
  }

  void forward(Lane& lane, const Real* in, Complex* out) const {
    if (lane.padded.size() > 0) {
      copy(length_, in, lane.padded.data());
      std::fill_n(lane.padded.data() + length_, lane.padded.size() - length_, Real(0));
      in = lane.padded.data();
    }
    lane.fft.forward(in, out);
  }

  void backward(Lane& lane, Real* out) const {
    lane.fft.backward(lane.modes.data(), lane.padded.size() > 0 ? lane.padded.data() : out);
    if (lane.padded.size() > 0) {
      copy(length_, lane.padded.data(), out);
    }
  }

  Index length_;
  Matrix<Complex> spectra_;
  std::vector<Lane> lanes_;
};

}  // namespace ono::detail
