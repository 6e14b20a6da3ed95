#pragma once

#include <algorithm>
#include <complex>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/pack.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/scheme/equation_terms.hpp>
#include <ono/detail/scheme/measures.hpp>
#include <ono/equation/concept.hpp>

namespace ono::detail {

/// A real trigonometric polynomial of the given degree, as modes and as values on a uniform grid.
template <class Real, FftPolicy Fft>
class TrigGrid {
  using Complex = std::complex<Real>;

 public:
  TrigGrid(const Fft& policy, Index degree, Index length)
      : degree_(degree), fft_(policy, length), modes_(fft_.modes()), values_(length) {}

  /// A grid on which f(u) has no alias among the modes of u.
  static Index alias_free_length(Index degree, int flux_degree) {
    return fast_length((std::max(flux_degree, 2) + 1) * degree + 1);
  }

  Index length() const { return fft_.length(); }

  /// The coefficients c_k of u = c₀ + 2 Re Σ c_k exp(ikθ), for the caller to fill.
  Complex* modes() { return modes_.data(); }

  /// u on the grid. This spoils the modes.
  const Vector<Real>& values() {
    std::fill(modes() + degree_ + 1, modes() + modes_.size(), Complex());
    fft_.backward(modes(), values_.data());
    return values_;
  }

  /// Replaces the modes of u by `length()` times those of f(u).
  template <EquationPolicy Equation>
  void apply_flux(const Equation& equation) {
    values();
    for_each_pack<Real>(length(),
                        [&equation, u = values_.data()](auto at) { at.store(u, flux_of(equation, at(u))); });
    fft_.forward(values_.data(), modes());
  }

  /// See `fastest_wave`. This spoils the modes.
  template <EquationPolicy Equation>
  Real wave_speed(const Equation& equation) {
    return fastest_wave<Real>(equation, length(), [&u = values()](Index j) { return u[j]; });
  }

 private:
  Index degree_;
  RealFft<Real, Fft> fft_;
  Vector<Complex> modes_;
  Vector<Real> values_;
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
