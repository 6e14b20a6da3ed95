#pragma once

#include <algorithm>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/butterflies.hpp>
#include <ono/detail/fft/lane_passes.hpp>
#include <ono/detail/fft/lengths.hpp>

namespace ono::detail {

/// The library's own complex transform, of length N = W M for W lanes, in any precision.
///
/// Lane l holds the subsequence z[W m + l], so the W transforms Y_l of length M go side by side. Then
///
///     Z[k + M q] = Σ_l exp(−2πi lq/W) exp(−2πi lk/N) Y_l[k],
///
/// which after transposing W × W blocks is one more butterfly, with consecutive k in the lanes.
template <class Real>
class LaneFft {
  using P = Pack<Real>;
  using Z = ComplexPack<P>;
  static constexpr Index lanes = P::width;
  static constexpr Index entry = LanePasses<Real>::entry;

 public:
  static bool suits(Index n) { return n % lanes == 0 && without_factors(n, {2, 3, 5}) == 1; }

  explicit LaneFft(Index n)
      : rows_(n / lanes),
        passes_(rows_),
        places_(tabulate<Index>(padded(rows_),
                                [&](Index k) { return (k < rows_ ? passes_.place_of(k) : rows_) * entry; })),
        twiddles_(padded(rows_) * 2 * (lanes - 1)),
        signal_(Vector<Real>::Zero(2 * n + entry)) {
    for (Index k = 0; k < padded(rows_); ++k) {
      for (Index l = 1; l < lanes; ++l) {
        const auto twiddle = root_of_unity<Real>(-l * k, n);
        Real* const place = twiddles_.data() + twiddle_place(k - k % lanes, l) + k % lanes;
        place[0] = twiddle.real();
        place[lanes] = twiddle.imag();
      }
    }
  }

  /// The N numbers z, as one `ComplexPack` after another.
  Real* signal() { return signal_.data(); }

  /// Transforms the signal, and spoils it. Up to a pack beyond the N modes is overwritten too.
  void forward(SplitSpan<Real> modes) {
    passes_.template transform<Direction::forward>(signal());
    const Butterflies<Real> butterflies = butterflies_;
    const Real* const data = signal();
    const Index rows = rows_;
    // The last block may be incomplete. It goes first, so that what it spills is overwritten.
    for (Index k = (rows - 1) / lanes * lanes; k >= 0; k -= lanes) {
      Array<Z, lanes> x;
      ONO_DETAIL_UNROLL
      for (Index l = 0; l < lanes; ++l) {
        x[l] = Z::load(data + places_[k + l]);
      }
      transpose(x);
      twiddle<Direction::forward>(k, x);
      butterflies.template apply<Direction::forward>(x);
      Index mode = k;
      ONO_DETAIL_UNROLL
      for (Index q = 0; q < lanes; ++q, mode += rows) {
        Cursor<P>{opaque(mode)}.store(modes, x[q]);
      }
    }
  }

  /// Sets the signal to N times the inverse transform of the modes, which `modes(at)` gives a pack at a time.
  template <class Modes>
  void backward(const Modes modes) {
    const Butterflies<Real> butterflies = butterflies_;
    Real* const data = signal();
    const Index* const places = places_.data();
    const Index rows = rows_;
    for (Index k = 0; k < rows; k += lanes) {
      Array<Z, lanes> x;
      Index mode = k;
      ONO_DETAIL_UNROLL
      for (Index q = 0; q < lanes; ++q, mode += rows) {
        x[q] = modes(Cursor<P>{opaque(mode)});
      }
      butterflies.template apply<Direction::backward>(x);
      twiddle<Direction::backward>(k, x);
      transpose(x);
      ONO_DETAIL_UNROLL
      for (Index l = 0; l < lanes; ++l) {
        x[l].store(data + places[k + l]);
      }
    }
    passes_.template transform<Direction::backward>(data);
  }

 private:
  static Index twiddle_place(Index k, Index l) { return (k / lanes * (lanes - 1) + l - 1) * entry; }

  template <Direction direction>
  ONO_DETAIL_INLINE void twiddle(Index k, Array<Z, lanes>& x) const {
    const Real* const table = twiddles_.data() + twiddle_place(k, 1);
    ONO_DETAIL_UNROLL
    for (Index l = 1; l < lanes; ++l) {
      const Z factor = Z::load(table + (l - 1) * entry);
      x[l] = x[l] * (direction == Direction::forward ? factor : factor.conjugate());
    }
  }

  Index rows_;
  LanePasses<Real> passes_;
  Butterflies<Real> butterflies_;
  Vector<Index> places_;  // Of each row in the signal. Those that only fill a block share a spare one.
  Vector<Real> twiddles_;
  Vector<Real> signal_;
};

}  // namespace ono::detail
