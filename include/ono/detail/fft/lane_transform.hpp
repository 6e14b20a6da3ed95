#pragma once

#include <algorithm>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/fft/lane_fft.hpp>
#include <ono/detail/fft/real_transform.hpp>

namespace ono::detail {

/// a_k = (1 − i exp(−2πi k/n))/2.
template <class Real>
std::complex<Real> mirror_twiddle(Index k, Index n) {
  const auto root = root_of_unity<Real>(-k, n);
  return {(1 + root.imag()) / 2, -root.real() / 2};
}

/// A real transform of length 2N by `LaneFft`, on z_j = x_{2j} + i x_{2j+1}. With the mirror image
/// Z'_k = conj Z_{N−k} and the twiddles a_k,
///
///     X = Z' + a (Z − Z'),   Z = X' + conj(a) (X − X').
template <class Real>
class LaneTransform final : public RealTransform<Real> {
  using P = Pack<Real>;
  using Z = ComplexPack<P>;
  static constexpr Index lanes = P::width;

 public:
  static bool suits(Index n) { return n % 2 == 0 && LaneFft<Real>::suits(n / 2); }

  explicit LaneTransform(Index n) : half_(n / 2), fft_(half_), twiddles_(half_ + 1), spectrum_(half_ + 1) {
    for (Index k = 0; k <= half_; ++k) {
      twiddles_[0].set(k, mirror_twiddle<Real>(k, n));
    }
  }

  Real* values() override { return fft_.signal(); }

  void set_values(const Real* x, Index count) override {
    Real* const signal = values();
    const Index whole = count - count % (2 * lanes);
    for (Index j = 0; j < whole; j += 2 * lanes) {
      const Z pair = Z::load(x + j);
      Z{pair.re.shuffled_with(pair.im, [](Index lane) { return 2 * lane; }),
        pair.re.shuffled_with(pair.im, [](Index lane) { return 2 * lane + 1; })}
          .store(signal + j);
    }
    std::fill(signal + whole, signal + 2 * half_, Real(0));
    for (Index j = whole; j < count; ++j) {
      signal[place_of(j)] = x[j];
    }
  }

  void get_values(Real* x, Index count) override {
    const Real* const signal = values();
    const Index whole = count - count % (2 * lanes);
    for (Index j = 0; j < whole; j += 2 * lanes) {
      const Z z = Z::load(signal + j);
      Z{z.re.shuffled_with(z.im, [](Index i) { return i % 2 * lanes + i / 2; }),
        z.re.shuffled_with(z.im, [](Index i) { return (i + lanes) % 2 * lanes + (i + lanes) / 2; })}
          .store(x + j);
    }
    for (Index j = whole; j < count; ++j) {
      x[j] = signal[place_of(j)];
    }
  }

  void forward(SplitSpan<Real> modes, Index count) override {
    const SplitSpan<Real> z = spectrum_[0];
    const SplitSpan<Real> twiddles = twiddles_[0];
    fft_.forward(z);
    z.set(half_, z[0]);
    for (Index k = 0, half = half_; k < count; k += lanes) {
      const Cursor<P> at{k};
      Z x = mirror_image(z, half, at);
      x.add_product(at(twiddles), at(z) - x);
      at.store(modes, x);
    }
  }

  void backward(SplitSpan<const Real> modes) override {
    fft_.backward([modes, twiddles = twiddles_[0], half = half_](const Cursor<P>& at) {
      Z z = mirror_image(modes, half, at);
      z.add_product(at(twiddles).conjugate(), at(modes) - z);
      return z + z;
    });
  }

 private:
  static Index place_of(Index j) { return j - j % (2 * lanes) + j % 2 * lanes + j / 2 % lanes; }

  static ONO_DETAIL_INLINE Z mirror_image(SplitSpan<const Real> array, Index half, const Cursor<P>& at) {
    const Z z = Cursor<P>{half - at.index - (lanes - 1)}(array);
    return {reversed(z.re), -reversed(z.im)};
  }

  Index half_;
  LaneFft<Real> fft_;
  SplitArrays<Real> twiddles_;
  SplitArrays<Real> spectrum_;
};

}  // namespace ono::detail
