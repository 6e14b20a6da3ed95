#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>
#include <utility>
#include <vector>

#include <ono/core/domain.hpp>
#include <ono/detail/approx/fourier_coefficients.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/trig_grid.hpp>
#include <ono/detail/fft/trig_interpolant.hpp>
#include <ono/detail/space/bands.hpp>
#include <ono/detail/space/domain_checks.hpp>
#include <ono/detail/space/measures.hpp>
#include <ono/detail/space/rational_collocation.hpp>
#include <ono/detail/space/system_concept.hpp>

namespace ono::detail {

/// The functions u = 2 Re Σ_{n<K} a_n ρ_n, with the orthogonal functions of Malmquist and Takenaka,
/// ρ_n = ℓ (ℓ + ix)ⁿ / (ℓ − ix)ⁿ⁺¹. With x = ℓ tan(θ/2) and z = exp(iθ) they are (zⁿ + zⁿ⁺¹)/2, so u is a
/// trigonometric polynomial in θ. It projects, evaluates and measures them, and knows no equation.
template <class Real, class Fft>
class RationalSpace {
  using Complex = std::complex<Real>;

 public:
  RationalSpace(const BasicWholeLine<Real>& domain, const Fft& fft)
      : domain_(domain), fft_(fft), count_(domain.n / 2) {}

  static std::int64_t basis() { return 2; }
  Index size() const { return domain_.n; }
  Index mode_count() const { return count_; }
  Real spacing() const { return pi<Real>() * domain_.scale / Real(size()); }

  void band_norms(const Real* u, const Real& factor, Bands& bands) const {
    const Real root = factor * sqrt(2 * weight());
    collect_bands(
        count_, [&](Index n) -> Real { return squared_modulus(Complex(u[n], u[count_ + n]) * root); }, bands);
  }

  /// a_n is the mean over θ of u (1 − i tan(θ/2)) exp(−inθ).
  template <class F>
  Vector<Real> project(const F& f, const std::vector<Real>& breaks) const {
    Cells<Real> quadrature = cells(cells_for_coefficients(count_), breaks);
    quadrature.resolve([&](const Real& theta) { return f(position(theta)); });
    Real peak = 0;
    const auto plain = fourier_coefficients(
        quadrature, fft_,
        [&](const Real& theta) {
          Real value = f(position(theta));
          peak = std::max<Real>(peak, abs(value));
          return value;
        },
        count_);
    for (const int side : {-1, 1}) {
      const Real x = position(side * (pi<Real>() - quadrature.width() * quadrature.rule().nodes[0]));
      require(abs(f(x)) <= peak / 10, "the data are still ", f(x), " at x = ", x,
              ", but must decay on a WholeLine; subtract the background, or use another domain");
    }
    const auto tilted = fourier_coefficients(
        quadrature, fft_, [&](const Real& theta) { return f(position(theta)) * tan(theta / 2); }, count_);
    Vector<Real> u = Vector<Real>::Zero(size());
    for (Index n = 0; n < count_; ++n) {
      u[n] = alternating(n) * (plain[n].real() + tilted[n].imag());
      u[count_ + n] = alternating(n) * (plain[n].imag() - tilted[n].real());
    }
    return u;
  }

  Real value(const Vector<Real>& u, const Real& x) const { return analytic(u, x).real(); }
  Real hilbert(const Vector<Real>& u, const Real& x) const { return analytic(u, x).imag(); }

  Real slope(const Vector<Real>& u, const Real& x) const {
    const Complex first = first_function(x);
    const Complex sum = power_series(count_ + 1, Real(2) * first - Real(1),
                                     [&](Index k) { return mode(u.data(), k) * Real(k); });
    return -4 * sum.imag() * first.real() / domain_.scale;  // dθ/dx = 2 Re ρ₀ / ℓ.
  }

  /// A quantity as a function of x, in O(1) a point. It is a series in θ/2 times a power of cos(θ/2), so that
  /// its rounding errors decay with x too.
  auto interpolant(const Vector<Real>& u, Quantity quantity) const {
    const bool slope = quantity == Quantity::slope;
    const auto term = [&](Index k) {
      if (slope) {
        return k % 2 == 0 ? mode(u.data(), k / 2) * Complex(0, Real(k) / domain_.scale) : Complex();
      }
      const Complex c = k % 2 == 1 ? coefficient(u.data(), k / 2) : Complex();
      return quantity == Quantity::value ? c : Complex(c.imag(), -c.real());
    };
    return [sum = TrigInterpolant<Real>(fft_, 2 * count_, term), slope, this](const Real& x) {
      const Real cosine_squared = first_function(x).real();
      return Real(sum(angle(x) / (4 * pi<Real>())) * (slope ? cosine_squared : Real(sqrt(cosine_squared))));
    };
  }

  /// D^{1/2} ρ_n = Γ(3/2) ℓ^{−1/2} ρ₀^{3/2} g_n, where the polynomials g_n(z) obey a three-term recurrence.
  Real half_derivative(const Vector<Real>& u, const Real& x) const {
    const Complex first = first_function(x);
    const Complex z = Real(2) * first - Real(1);
    Complex before;
    Complex g = Real(1);
    Complex sum;
    for (Index k = 0; k < count_; ++k) {
      const auto n = Real(k);
      sum += fast_product(coefficient(u.data(), k), g);
      const Complex next =
          fast_product<Real>(z * (n + Real(1.5)) - (n - Real(0.5)), g) + fast_product(z, before) * n;
      before = std::exchange(g, next / (n + 1));
    }
    const Complex root = exp_i<Real>(angle(x) / 4) * sqrt(sqrt(first.real()));
    return sqrt(pi<Real>() / domain_.scale) * fast_product(fast_product(first, root), sum).real();
  }

  Real half_derivative_squares(const Vector<Real>& u, const Real& from, const Real& to) const {
    const Index count =
        static_cast<Index>((angle(to) - angle(from)) / pi<Real>() * Real(size())) / 4 + min_elements;
    return integral_of_square(Cells<Real>(angle(from), angle(to), count, {}), [&](const Real& theta) {
      return half_derivative(u, position(theta)) * sqrt(stretch(theta));
    });
  }

  Vector<Real> grid() const {
    return tabulate<Real>(
        size(), [&](Index j) { return position(pi<Real>() * Real(2 * j + 1 - size()) / Real(size())); });
  }

  Vector<Real> sample(const Vector<Real>& u) const {
    Vector<Real> values(size());
    RationalCollocation<Real>(fft_, count_, size()).to_values(u.data(), values.data());
    return values;
  }

  Vector<Real> from_values(const Vector<Real>& values) const {
    Vector<Real> u = Vector<Real>::Zero(size());
    RationalCollocation<Real>(fft_, count_, size()).to_coefficients(values.data(), u.data());
    return u;
  }

  Vector<Real> spectrum(const Vector<Real>& u) const {
    return tabulate<Real>(
        count_, [&](Index n) { return sqrt(2 * weight() * squared_modulus(coefficient(u.data(), n))); });
  }

  template <class Visit>
  void for_each_point(const std::vector<Real>& breaks, const Visit& visit) const {
    cells(size() / 2 + min_elements, breaks).for_each_point([&](const Real& theta, const Real& w) {
      visit(position(theta), Real(w * stretch(theta)));
    });
  }

  Real inner_product(const Vector<Real>& u, const Vector<Real>& v) const {
    return 2 * weight() * dot(2 * count_, u.data(), v.data());
  }

 protected:
  static Real alternating(Index n) { return n % 2 == 0 ? 1 : -1; }

  /// ∫ |ρ_n|².
  Real weight() const { return pi<Real>() * domain_.scale; }

  Real position(const Real& theta) const { return domain_.centre + domain_.scale * tan(theta / 2); }
  Real angle(const Real& x) const { return 2 * atan((x - domain_.centre) / domain_.scale); }

  /// dx/dθ.
  Real stretch(const Real& theta) const { return domain_.scale / (2 * cos(theta / 2) * cos(theta / 2)); }

  Cells<Real> cells(Index count, std::vector<Real> breaks) const {
    for (Real& point : breaks) {
      require_finite("a break point", point);
      point = angle(point);
    }
    return {-pi<Real>(), pi<Real>(), count, std::move(breaks)};
  }

  Complex coefficient(const Real* u, Index n) const {
    return n >= 0 && n < count_ ? Complex(u[n], u[count_ + n]) : Complex();
  }

  /// c_k in u = 2 Re Σ c_k zᵏ.
  Complex mode(const Real* u, Index k) const { return (coefficient(u, k) + coefficient(u, k - 1)) / Real(2); }

  /// ρ₀(x) = (1 + z)/2.
  Complex first_function(const Real& x) const {
    const Real stretched = (x - domain_.centre) / domain_.scale;
    require(is_finite(stretched), "the point x is ", x, ", but must be finite");
    return reciprocal(Complex(1, -stretched));
  }

  /// u + i H u.
  Complex analytic(const Vector<Real>& u, const Real& x) const {
    const Complex twice = Real(2) * first_function(x);
    return fast_product(
        twice, power_series(count_, twice - Real(1), [&](Index n) { return coefficient(u.data(), n); }));
  }

  BasicWholeLine<Real> domain_;
  Fft fft_;
  Index count_;  // K.
};

}  // namespace ono::detail
