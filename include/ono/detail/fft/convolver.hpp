#pragma once

#include <algorithm>
#include <complex>
#include <vector>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/parallel.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/real_fft.hpp>

namespace ono::detail {

/// A real block-circulant matrix, as its small complex block for each Fourier mode. The entries are stored
/// divided by the period, which saves a pass over the result.
template <class Real, Index rows, Index columns>
class BlockSymbol {
 public:
  using Block = Table<std::complex<Real>, rows, columns>;

  explicit BlockSymbol(Index period) : period_(period), entries_(modes(), rows * columns) {}

  Index period() const { return period_; }
  Index modes() const { return period_ / 2 + 1; }

  /// One entry of the block over all modes, divided by the period.
  SplitSpan<Real> entry(Index i, Index j) { return entries_[i * columns + j]; }
  SplitSpan<const Real> entry(Index i, Index j) const { return entries_[i * columns + j]; }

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
        entry(i, j).set(mode, block[i][j] / Real(period_));
      }
    }
  }

  /// Sets `out` to row i times the columns.
  void multiply(Index i, const Array<SplitSpan<const Real>, columns>& spectra, SplitSpan<Real> out) const {
    Array<SplitSpan<const Real>, columns> row;
    for (Index j = 0; j < columns; ++j) {
      row[j] = entry(i, j);
    }
    for_each_whole_pack<Real>(modes(), [row, spectra, out](auto at) {
      auto sum = at(row[0]) * at(spectra[0]);
      ONO_DETAIL_UNROLL
      for (Index j = 1; j < columns; ++j) {
        sum.add_product(at(row[j]), at(spectra[j]));
      }
      at.store(out, sum);
    });
  }

 private:
  Index period_;
  SplitArrays<Real> entries_;
};

/// The symbol of an odd kernel between Legendre polynomials. Its entry (i, j) is imaginary if i + j is even,
/// and else real, which halves its memory and its work.
template <class Real, Index rows, Index columns>
class OddSymbol {
 public:
  explicit OddSymbol(const BlockSymbol<Real, rows, columns>& full)
      : period_(full.period()), entries_(padded(full.modes()), rows * columns) {
    for (Index k = 0; k < rows * columns; ++k) {
      const SplitSpan<const Real> entry = full.entry(k / columns, k % columns);
      copy(entries_.rows(), (k / columns + k % columns) % 2 == 0 ? entry.im : entry.re, &entries_(0, k));
    }
  }

  Index period() const { return period_; }

  void multiply(Index i, const Array<SplitSpan<const Real>, columns>& spectra, SplitSpan<Real> out) const {
    for_each_whole_pack<Real>(entries_.rows(), [row = &entries_(0, i * columns), stride = entries_.rows(),
                                                even = i % 2 == 0, spectra, out](auto at) {
      using Z = decltype(at(out));
      Array<Z, 2> sums{{{Z::all({}), Z::all({})}}};
      ONO_DETAIL_UNROLL
      for (Index j = 0; j < columns; ++j) {
        sums[j % 2].add_product(at(spectra[j]), at(row + j * stride));
      }
      at.store(out, even ? sums[0].times_i() + sums[1] : sums[0] + sums[1].times_i());
    });
  }

 private:
  Index period_;
  Matrix<Real> entries_;
};

/// Multiplies by block-circulant matrices of one period. Arrays shorter than the period are padded with
/// zeros, which makes it a block-Toeplitz product.
///
/// Threads take whole transforms, side by side, which is far quicker than sharing each of them.
template <class Real>
class Convolver {
 public:
  template <FftPolicy Fft>
  Convolver(const Fft& policy, Index period, Index length, Index max_columns) : length_(length) {
    const Index count = std::min<Index>(threads_for(length), max_columns);
    const ThreadGroupScope planning(count > 1 ? ThreadGroup{} : current_threads);
    while (std::ssize(workers_) < count) {
      workers_.push_back({RealFft<Real>(policy, period), SplitArrays<Real>(period / 2 + 1)});
    }
  }

  /// `in` holds `columns` arrays one after another and `out` receives `rows`. They may be the same.
  template <template <class, Index, Index> class Symbol, Index rows, Index columns>
  void apply(const Symbol<Real, rows, columns>& symbol, const Real* in, Real* out) {
    if (columns_ < columns) {
      spectra_ = SplitArrays<Real>(symbol.period() / 2 + 1, columns);
      columns_ = columns;
    }
    share_out(columns,
              [&](Worker& worker, Index j) { worker.fft.forward(in + j * length_, length_, spectra_[j]); });
    share_out(rows, [&](Worker& worker, Index i) {
      Array<SplitSpan<const Real>, columns> spectra;
      for (Index j = 0; j < columns; ++j) {
        spectra[j] = spectra_[j];
      }
      symbol.multiply(i, spectra, worker.modes[0]);
      worker.fft.backward(worker.modes[0], out + i * length_, length_);
    });
  }

 private:
  /// What one thread needs for a transform.
  struct Worker {
    RealFft<Real> fft;
    SplitArrays<Real> modes;
  };

  template <class Job>
  void share_out(Index jobs, const Job& job) {
    const Index parts = std::min({jobs, static_cast<Index>(workers_.size()), Index{current_threads.threads}});
    for_each_part(static_cast<int>(parts), [&](int part) {
      for (Index j = jobs * part / parts; j < jobs * (part + 1) / parts; ++j) {
        job(workers_.data()[part], j);
      }
    });
  }

  Index length_;
  Index columns_ = 0;
  SplitArrays<Real> spectra_;
  std::vector<Worker> workers_;
};

}  // namespace ono::detail
