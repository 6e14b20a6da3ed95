#pragma once

#include <algorithm>
#include <complex>
#include <initializer_list>
#include <memory>
#include <type_traits>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/fft/portable_fft.hpp>
#include <ono/fft/concept.hpp>

namespace ono::detail {

/// What is left of n after dividing out the given primes.
inline Index without_factors(Index n, std::initializer_list<Index> primes) {
  for (const Index prime : primes) {
    while (n % prime == 0) {
      n /= prime;
    }
  }
  return n;
}

/// The shortest length, at least n, that every back end is quick on: 2^a times a small odd number.
inline Index fast_length(Index n) {
  Index best = 4 * n;
  for (const Index odd : {1, 3, 5, 9, 15, 25}) {
    Index length = 4 * odd;
    while (length < n) {
      length *= 2;
    }
    best = std::min(best, length);
  }
  return best;
}

template <class Real, FftPolicy Fft>
using BackEnd = std::conditional_t<Fft::template supports<Real>, Fft, PortableFft>;

/// Bluestein's real transform of any length n. With the chirp w_j = exp(−iπ j²/n),
/// X_k = w_k Σ_j (x_j w_j) conj(w_{k−j}): a convolution, which may be padded to a quick length.
template <class Real, FftPolicy Fft>
class Bluestein {
  using Complex = std::complex<Real>;

 public:
  Bluestein(const Fft& policy, Index n)
      : n_(n),
        length_(fast_length(n + n / 2)),
        plan_(policy, length_),
        chirp_(n),
        filter_(length_),
        signal_(Vector<Complex>::Zero(length_)),
        spectrum_(length_) {
    for (Index j = 0; j < n; ++j) {
      chirp_[j] = root_of_unity<Real>(-j * j, 2 * n);
    }
    for (Index lag = 1 - n; lag <= n / 2; ++lag) {
      signal_[wrap(lag, length_)] = std::conj(chirp_[abs(lag)]) / Real(length_);
    }
    plan_.forward(signal_.data(), filter_.data());
  }

  void forward(const Real* in, Complex* out) {
    for (Index j = 0; j < n_; ++j) {
      signal_[j] = chirp_[j] * in[j];
    }
    pad_from(n_);
    plan_.forward(signal_.data(), spectrum_.data());
    multiply(length_, spectrum_.data(), filter_.data(), spectrum_.data());
    plan_.backward(spectrum_.data(), signal_.data());
    multiply(n_ / 2 + 1, signal_.data(), chirp_.data(), out);
  }

  /// This needs the filter at the opposite lags, which swapping the two transforms provides.
  void backward(const Complex* in, Real* out) {
    for (Index k = 0; k <= n_ / 2; ++k) {
      signal_[k] = fast_product(std::conj(in[k]), chirp_[k]) * Real(k == 0 || 2 * k == n_ ? 1 : 2);
    }
    pad_from(n_ / 2 + 1);
    plan_.backward(signal_.data(), spectrum_.data());
    multiply(length_, spectrum_.data(), filter_.data(), spectrum_.data());
    plan_.forward(spectrum_.data(), signal_.data());
    for (Index j = 0; j < n_; ++j) {
      out[j] = fast_product(signal_[j], chirp_[j]).real();
    }
  }

 private:
  void pad_from(Index used) { std::fill(signal_.data() + used, signal_.data() + length_, Complex()); }

  Index n_;
  Index length_;
  typename BackEnd<Real, Fft>::template ComplexPlan<Real> plan_;
  Vector<Complex> chirp_;
  Vector<Complex> filter_;
  Vector<Complex> signal_;
  Vector<Complex> spectrum_;
};

/// The real transform X_k = Σ_j x_j exp(−2πi jk/n), k ≤ n/2, in O(n log n) for every n and precision.
template <class Real, FftPolicy Fft>
class RealFft {
  using Complex = std::complex<Real>;
  using Direct = typename BackEnd<Real, Fft>::template RealPlan<Real>;

 public:
  RealFft(const Fft& policy, Index n) : n_(n) {
    if (without_factors(n, {2, 3, 5, 7, 11, 13}) == 1) {
      direct_ = std::make_unique<Direct>(policy, n);
    } else {
      bluestein_ = std::make_unique<Bluestein<Real, Fft>>(policy, n);
    }
  }

  Index length() const { return n_; }
  Index modes() const { return n_ / 2 + 1; }

  void forward(const Real* in, Complex* out) {
    direct_ ? direct_->forward(in, out) : bluestein_->forward(in, out);
  }

  /// n times the inverse. It spoils `in`.
  void backward(Complex* in, Real* out) {
    direct_ ? direct_->backward(in, out) : bluestein_->backward(in, out);
  }

 private:
  Index n_;
  std::unique_ptr<Direct> direct_;
  std::unique_ptr<Bluestein<Real, Fft>> bluestein_;
};

}  // namespace ono::detail
