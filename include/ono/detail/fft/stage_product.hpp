#pragma once

#include <algorithm>
#include <complex>
#include <span>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/fft/lane_passes.hpp>
#include <ono/detail/fft/lane_transform.hpp>

namespace ono::detail {

/// Takes the modes of several u to those of f(u), with one stage of a step in each lane of a register. The
/// transforms then need no shuffle and no reordering. Each lane is a real transform by a complex one of half
/// its length, with the formulas of `LaneTransform`.
template <class Real>
class StageProduct {
  using P = Pack<Real>;
  using Z = ComplexPack<P>;
  static constexpr Index lanes = P::width;
  static constexpr Index entry = LanePasses<Real>::entry;

 public:
  /// It beats transforms one by one if they fill most lanes, and all of them fit in the cache.
  static bool wins(Index length, Index stages) {
    constexpr Index cached_bytes = Index{1} << 19;
    const Index paid = (stages + lanes - 1) / lanes * lanes;
    return lanes > 1 && length % 2 == 0 && without_factors(length, {2, 3, 5}) == 1 &&
           8 * stages >= 5 * paid && length * Index{sizeof(P)} <= cached_bytes;
  }

  /// There are no more `modes` than half the length.
  StageProduct(Index length, Index modes)
      : half_(length / 2),
        modes_(modes),
        passes_(half_),
        places_(tabulate<Index>(padded(half_ + 1),
                                [&](Index k) { return (k < half_ ? passes_.place_of(k) : half_) * entry; })),
        twiddles_(tabulate<std::complex<Real>>(half_ / 2 + 1,
                                               [&](Index k) { return mirror_twiddle<Real>(k, length); })),
        signal_(Vector<Real>::Zero((half_ + 1) * entry)) {}

  /// Replaces each pack of modes of u by `finish(stage, at, pack)`, for `length` times that of `flux(u)`.
  template <class Flux, class Finish>
  void apply(std::span<const SplitSpan<Real>> stages, const Flux flux, const Finish& finish) {
    for (Index first = 0; first < std::ssize(stages); first += lanes) {
      const Index count = std::min<Index>(lanes, std::ssize(stages) - first);
      Array<SplitSpan<Real>, lanes> group;
      for (Index l = 0; l < lanes; ++l) {
        group[l] = stages.data()[first + std::min(l, count - 1)];
      }
      gather(group);
      unfold();
      passes_.template transform<Direction::backward>(signal_.data());
      for (Real *value = signal_.data(), *end = value + half_ * entry; value < end; value += lanes) {
        const P half_of_u = P::load(value);
        flux(half_of_u + half_of_u).store(value);
      }
      passes_.template transform<Direction::forward>(signal_.data());
      fold();
      scatter(group, first, count, finish);
    }
  }

 private:
  void gather(const Array<SplitSpan<Real>, lanes> group) {
    Real* const data = signal_.data();
    const Index* const places = places_.data();
    Index k = 0;
    for (const Index modes = modes_; k < modes; k += lanes) {
      Array<Z, lanes> x;
      ONO_DETAIL_UNROLL
      for (Index l = 0; l < lanes; ++l) {
        x[l] = Cursor<P>{k}(group[l]);
      }
      transpose(x);
      ONO_DETAIL_UNROLL
      for (Index l = 0; l < lanes; ++l) {
        x[l].store(data + places[k + l]);
      }
    }
    for (const Index half = half_; k <= half; ++k) {
      Z::all({}).store(data + places[k]);
    }
  }

  template <class Finish>
  void scatter(const Array<SplitSpan<Real>, lanes> group, Index first, Index count, const Finish finish) {
    const Real* const data = signal_.data();
    const Index* const places = places_.data();
    for (Index k = 0, modes = modes_; k < modes; k += lanes) {
      Array<Z, lanes> x;
      ONO_DETAIL_UNROLL
      for (Index l = 0; l < lanes; ++l) {
        x[l] = Z::load(data + places[k + l]);
      }
      transpose(x);
      ONO_DETAIL_UNROLL
      for (Index l = 0; l < lanes; ++l) {
        if (l < count) {
          Cursor<P>{k}.store(group[l], finish(first + l, Cursor<P>{k}, x[l]));
        }
      }
    }
  }

  /// From the modes of the real signal to half those of the complex one.
  void unfold() { exchange<true>(); }

  void fold() {
    Z::load(signal_.data()).store(signal_.data() + half_ * entry);
    exchange<false>();
  }

  template <bool conjugated>
  void exchange() {
    Real* const data = signal_.data();
    const Index* const places = places_.data();
    const std::complex<Real>* const twiddles = twiddles_.data();
    for (Index k = 0, half = half_; 2 * k <= half; ++k) {
      Real* const low = data + places[k];
      Real* const high = data + places[half - k];
      const Z own = Z::load(low);
      const Z mirror = Z::load(high).conjugate();
      const Z share = Z::all(conjugated ? std::conj(twiddles[k]) : twiddles[k]);
      const Z part = share * (own - mirror);
      (own - part).conjugate().store(high);
      (mirror + part).store(low);
    }
  }

  Index half_;
  Index modes_;
  LanePasses<Real> passes_;
  Vector<Index> places_;  // Of each mode in the signal. Those from Nyquist's on share a spare one.
  Vector<std::complex<Real>> twiddles_;
  Vector<Real> signal_;
};

}  // namespace ono::detail
