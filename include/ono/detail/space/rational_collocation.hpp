#pragma once

#include <complex>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/real_fft.hpp>

namespace ono::detail {

/// Between the K coefficients of the rational functions and the values at L ≥ 2K points, with
/// θ_j = π (2j + 1 − L)/L. Since u/ρ₀ = u (1 − i tan(θ/2)) = Σ (a_n zⁿ + conj(a_n) z^{−n−1}), each way is a
/// complex transform, which is made of two real ones. For L = 2K they are inverse to each other.
template <class Real>
class RationalCollocation {
 public:
  template <FftPolicy Fft>
  RationalCollocation(const Fft& fft, Index count, Index length)
      : count_(count),
        fft_(fft, length),
        tangents_(tabulate<Real>(
            length, [&](Index j) { return tan(pi<Real>() * Real(2 * j + 1 - length) / Real(2 * length)); })),
        phases_(tabulate<std::complex<Real>>(
            count, [&](Index n) { return root_of_unity<Real>(n * (1 - length), 2 * length); })),
        modes_(fft_.modes(), 2),
        work_(length) {}

  Index length() const { return fft_.length(); }

  /// (x_j − centre)/ℓ.
  const Real& tangent(Index j) const { return tangents_[j]; }

  /// u = 2 Re(ρ₀ w), with w = Σ a_n zⁿ and ρ₀ = 1/(1 − i tan(θ/2)).
  void to_values(const Real* u, Real* values) {
    for (Index n = 0; n < fft_.modes(); ++n) {
      const auto mode = n < count_ ? fast_product(std::complex<Real>(u[n], u[count_ + n]), phases_[n])
                                   : std::complex<Real>();
      modes_[0].set(n, n == 0 ? std::complex<Real>(2 * mode.real()) : mode);
      modes_[1].set(n, {n == 0 ? Real(2 * mode.imag()) : mode.imag(), n == 0 ? Real(0) : Real(-mode.real())});
    }
    fft_.backward(modes_[0], values, length());
    fft_.backward(modes_[1], work_.data(), length());
    for (Index j = 0; j < length(); ++j) {
      values[j] = (values[j] - tangents_[j] * work_[j]) / (1 + tangents_[j] * tangents_[j]);
    }
  }

  void to_coefficients(const Real* values, Real* u) {
    fft_.forward(values, length(), modes_[0]);
    multiply(length(), values, tangents_.data(), work_.data());
    fft_.forward(work_.data(), length(), modes_[1]);
    for (Index n = 0; n < count_; ++n) {
      const std::complex<Real> mode(modes_[0].re[n] + modes_[1].im[n], modes_[0].im[n] - modes_[1].re[n]);
      const auto coefficient = fast_product(mode, std::conj(phases_[n])) / Real(length());
      u[n] = coefficient.real();
      u[count_ + n] = coefficient.imag();
    }
  }

 private:
  Index count_;
  RealFft<Real> fft_;
  Vector<Real> tangents_;
  Vector<std::complex<Real>> phases_;  // zⁿ at the first point.
  SplitArrays<Real> modes_;
  Vector<Real> work_;
};

}  // namespace ono::detail
