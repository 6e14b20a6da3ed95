#pragma once

#include <algorithm>
#include <complex>

#include <ono/core/scalar.hpp>

namespace ono::detail {

/// A real plan made of a complex one of the same length. See `FftPolicy`.
template <class Real, class ComplexPlan>
class RealByComplex {
  using Complex = std::complex<Real>;

 public:
  template <class Policy>
  RealByComplex(const Policy& policy, Index n) : plan_(policy, n), signal_(n), spectrum_(n) {}

  void forward(const Real* in, Complex* out) {
    std::copy_n(in, signal_.size(), signal_.data());
    plan_.forward(signal_.data(), spectrum_.data());
    std::copy_n(spectrum_.data(), signal_.size() / 2 + 1, out);
  }

  void backward(Complex* in, Real* out) {
    const Index n = signal_.size();
    for (Index k = 0; k < n; ++k) {
      spectrum_[k] = 2 * k <= n ? in[k] : std::conj(in[n - k]);
    }
    plan_.backward(spectrum_.data(), signal_.data());
    for (Index j = 0; j < n; ++j) {
      out[j] = signal_[j].real();
    }
  }

 private:
  ComplexPlan plan_;
  Vector<Complex> signal_;
  Vector<Complex> spectrum_;
};

}  // namespace ono::detail
