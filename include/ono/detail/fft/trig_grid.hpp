#pragma once

#include <algorithm>
#include <complex>

#include <ono/detail/algebra/loops.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/scheme/equation_terms.hpp>
#include <ono/detail/scheme/measures.hpp>
#include <ono/equation/concept.hpp>

namespace ono::detail {

/// A real trigonometric polynomial of the given degree, as modes and as values on a uniform grid.
template <class Real>
class TrigGrid {
 public:
  template <FftPolicy Fft>
  TrigGrid(const Fft& policy, Index degree, Index length)
      : degree_(degree), fft_(policy, length), modes_(fft_.modes(), 2) {}

  /// A grid on which f(u) has no alias among the modes of u.
  static Index alias_free_length(Index degree, int flux_degree) {
    return fast_length((std::max(flux_degree, 2) + 1) * degree + 1);
  }

  Index length() const { return fft_.length(); }

  /// The coefficients c_k of u = c₀ + 2 Re Σ c_k exp(ikθ), for the caller to fill. Those beyond the degree
  /// must stay zero.
  SplitSpan<Real> modes() { return modes_[0]; }

  /// u on the grid.
  Vector<Real> values() {
    Vector<Real> u(length());
    fft_.backward(modes(), u.data(), length());
    return u;
  }

  /// `length()` times the modes of f(u).
  template <EquationPolicy Equation>
  SplitSpan<const Real> flux_modes(const Equation& equation) {
    fft_->backward(modes());
    for_each_pack<Real>(length(),
                        [&equation, u = fft_->values()](auto at) { at.store(u, flux_of(equation, at(u))); });
    fft_->forward(modes_[1], degree_ + 1);
    return modes_[1];
  }

  /// See `fastest_wave`.
  template <EquationPolicy Equation>
  Real wave_speed(const Equation& equation) {
    fft_->backward(modes());
    return fastest_wave<Real>(equation, length(), [u = fft_->values()](Index j) { return u[j]; });
  }

 private:
  Index degree_;
  RealFft<Real> fft_;
  SplitArrays<Real> modes_;
};

/// Σ_{k < count} coefficient(k) zᵏ, by Horner's rule.
template <class Real, class Coefficient>
std::complex<Real> power_series(Index count, const std::complex<Real>& z, const Coefficient& coefficient) {
  std::complex<Real> sum;
  for (Index k = count - 1; k >= 0; --k) {
    sum = fast_product(sum, z) + coefficient(k);
  }
  return sum;
}

}  // namespace ono::detail
