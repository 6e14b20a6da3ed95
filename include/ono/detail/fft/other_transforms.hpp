#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/fft/lane_fft.hpp>
#include <ono/detail/fft/real_transform.hpp>

// The real transforms for lengths that `LaneTransform` does not suit.
namespace ono::detail {

/// A transform that keeps its values in their natural order.
template <class Real>
class OrderedTransform : public RealTransform<Real> {
 public:
  explicit OrderedTransform(Index n) : n_(n), values_(Vector<Real>::Zero(padded(n))) {}

  Index length() const { return n_; }
  Real* values() final { return values_.data(); }
  void get_values(Real* x, Index count) final { std::copy_n(values(), count, x); }

  void set_values(const Real* x, Index count) final {
    std::fill(std::copy_n(x, count, values()), values() + n_, Real(0));
  }

 private:
  Index n_;
  Vector<Real> values_;
};

/// The plan of an `FftPolicy`.
template <class Real, class Fft>
class BackEndTransform final : public OrderedTransform<Real> {
 public:
  BackEndTransform(const Fft& policy, Index n)
      : OrderedTransform<Real>(n), plan_(policy, n), modes_(n / 2 + 1) {}

  void forward(SplitSpan<Real> modes, Index count) override {
    plan_.forward(this->values(), modes_.data());
    const std::complex<Real>* const from = modes_.data();
    for (Index k = 0; k < count; ++k) {
      modes.set(k, from[k]);
    }
  }

  void backward(SplitSpan<const Real> modes) override {
    std::complex<Real>* const to = modes_.data();
    for (Index k = 0, count = modes_.size(); k < count; ++k) {
      to[k].real(modes.re[k]);
      to[k].imag(modes.im[k]);
    }
    plan_.backward(to, this->values());
  }

 private:
  typename Fft::template RealPlan<Real> plan_;
  Vector<std::complex<Real>> modes_;
};

/// A transform of any length n (Bluestein, 1970). With the chirp w_j = exp(−iπ j²/n),
/// X_k = w_k Σ_j (x_j w_j) conj(w_{k−j}): a convolution, which may be padded to a quick length.
template <class Real>
class Bluestein final : public OrderedTransform<Real> {
  using P = Pack<Real>;
  using Z = ComplexPack<P>;

 public:
  explicit Bluestein(Index n)
      : OrderedTransform<Real>(n),
        length_(fast_length(n + n / 2)),
        fft_(length_),
        chirps_(n, 2),
        filter_(length_),
        spectrum_(length_) {
    for (Index j = 0; j < n; ++j) {
      chirps_[0].set(j, root_of_unity<Real>(static_cast<Index>(-std::int64_t{j} * j % (2 * n)), 2 * n));
      chirps_[1].set(j, chirps_[0][j] * Real(2 * j > n ? 0 : 2 - (2 * j % n == 0 ? 1 : 0)));
    }
    for (Index lag = 1 - n; lag <= n / 2; ++lag) {
      spectrum_[0].set(wrap(lag, length_), std::conj(chirps_[0][abs(lag)]) / Real(length_));
    }
    set_signal(length_, [&](const Cursor<P>& at) { return at(spectrum_[0]); });
    fft_.forward(filter_[0]);
  }

  void forward(SplitSpan<Real> modes, Index count) override {
    const SplitSpan<Real> chirp = chirps_[0];
    set_signal(this->length(),
               [chirp, x = this->values()](const Cursor<P>& at) { return at(chirp) * at(x); });
    convolve(1);
    for (Cursor<P> at{0}; at.index < count; at.index += P::width) {
      at.store(modes, Z::load(fft_.signal() + 2 * at.index) * at(chirp));
    }
  }

  /// This is the conjugate of the forward transform's transpose. The second chirp counts each mode for its
  /// conjugate too.
  void backward(SplitSpan<const Real> modes) override {
    set_signal(this->length() / 2 + 1, [modes, chirp = chirps_[1]](const Cursor<P>& at) {
      return at(modes) * at(chirp).conjugate();
    });
    convolve(-1);
    for (Cursor<P> at{0}; at.index < this->length(); at.index += P::width) {
      at.store(this->values(), (Z::load(fft_.signal() + 2 * at.index) * at(chirps_[0]).conjugate()).re);
    }
  }

 private:
  /// What lies beyond `count` in its last pack may be anything, so it is cleared.
  template <class Entry>
  void set_signal(Index count, const Entry& entry) {
    Real* const signal = fft_.signal();
    const P zero = P::all(0);
    Cursor<P> at{0};
    for (; at.index < count; at.index += P::width) {
      const Z z = entry(at);
      const P lane = P::counting_from(0);
      const P left = P::all(Real(count - at.index));
      Z{lane.choose_if_less(left, z.re, zero), lane.choose_if_less(left, z.im, zero)}.store(signal +
                                                                                            2 * at.index);
    }
    std::fill(signal + 2 * at.index, signal + 2 * length_, Real(0));
  }

  /// With the filter, or for the sign −1 with its conjugate.
  void convolve(int sign) {
    fft_.forward(spectrum_[0]);
    fft_.backward([z = spectrum_[0], filter = filter_[0], sign = P::all(Real(sign))](const Cursor<P>& at) {
      return at(z) * Z{at(filter.re), at(filter.im) * sign};
    });
  }

  Index length_;
  LaneFft<Real> fft_;
  SplitArrays<Real> chirps_;
  SplitArrays<Real> filter_;
  SplitArrays<Real> spectrum_;
};

}  // namespace ono::detail
