#pragma once

#include <complex>
#include <cstdint>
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
#include <ono/detail/space/system_concept.hpp>

namespace ono::detail {

/// The functions u = mean + Σ_{k=1}^{K} (a_k cos κ_k(x − a) + b_k sin κ_k(x − a)), stored as all a_k, all b_k
/// and the mean. It projects, evaluates and measures them, and knows no equation.
template <class Real, class Fft>
class FourierSpace {
  using Complex = std::complex<Real>;

 public:
  FourierSpace(const BasicPeriodic<Real>& domain, const Fft& fft)
      : domain_(domain),
        degree_((domain.elements - 1) / 2),
        wavenumbers_(Vector<Real>::Zero(padded(mode_count()))),
        fft_(fft) {
    const Real fundamental = 2 * pi<Real>() / period();
    for (Index k = 1; k <= degree_; ++k) {
      wavenumbers_[k] = fundamental * Real(k);
    }
  }

  static std::int64_t basis() { return 1; }
  Index size() const { return domain_.elements; }
  Real spacing() const { return period() / Real(size()); }
  Index mode_count() const { return degree_ + 1; }
  const Real* wavenumbers() const { return wavenumbers_.data(); }
  const Real& mean(const Real* u) const { return u[2 * degree_]; }

  void to_modes(const Real* u, SplitSpan<Real> modes) const {
    modes.set(0, u[2 * degree_]);
    scale<Real>(degree_, 0.5, u, modes.re + 1);
    scale<Real>(degree_, -0.5, u + degree_, modes.im + 1);
    for (Index k = mode_count(); k < padded(mode_count()); ++k) {
      modes.set(k, {});
    }
  }

  void from_modes(SplitSpan<const Real> modes, Real* u) const {
    scale<Real>(degree_, 2, modes.re + 1, u);
    scale<Real>(degree_, -2, modes.im + 1, u + degree_);
    u[size() - 1] = 0;
    u[2 * degree_] = modes.re[0];
  }

  /// Turns u(x) into u(x − distance).
  void translate(Real* u, const Real& distance) const {
    const Complex fundamental = exp_i<Real>(-wavenumbers_[1] * distance);
    Complex phase = fundamental;
    for (Index k = 0; k < degree_; ++k, phase = fast_product(phase, fundamental)) {
      const Complex moved = fast_product(wave(u, k), phase);
      u[k] = moved.real();
      u[degree_ + k] = -moved.imag();
    }
  }

  void band_norms(const Real* u, const Real& factor, Bands& bands) const {
    const Real root = factor * sqrt(period() / 2);
    collect_bands(
        mode_count(),
        [&](Index k) -> Real {
          return k == 0 ? 2 * squared_modulus<Real>(root * u[2 * degree_])
                        : squared_modulus(wave(u, k - 1) * root);
        },
        bands);
  }

  void band_norms(SplitSpan<const Real> modes, const Real& factor, Bands& bands) const {
    const Real root = factor * sqrt(2 * period());
    collect_bands(
        mode_count(), [&](Index k) -> Real { return squared_modulus(modes[k] * root); }, bands);
    bands[0] *= sqrt(0.5);
  }

  template <class F>
  Vector<Real> project(const F& f, const std::vector<Real>& breaks) const {
    Cells<Real> quadrature = cells(cells_for_coefficients(degree_ + 1), breaks);
    quadrature.resolve(f);
    const auto modes = fourier_coefficients(quadrature, fft_, f, degree_ + 1);
    Vector<Real> u = Vector<Real>::Zero(size());
    for (Index k = 0; k < degree_; ++k) {
      u[k] = 2 * modes[k + 1].real();
      u[degree_ + k] = -2 * modes[k + 1].imag();
    }
    u[2 * degree_] = modes[0].real();
    return u;
  }

  Real value(const Vector<Real>& u, const Real& x) const {
    return u[2 * degree_] + waves(u, x, [](const Real&) { return Real(1); }).real();
  }
  Real slope(const Vector<Real>& u, const Real& x) const {
    return -waves(u, x, [](const Real& k) { return k; }).imag();
  }
  Real hilbert(const Vector<Real>& u, const Real& x) const {
    return waves(u, x, [](const Real&) { return Real(1); }).imag();
  }
  /// A quantity as a function of x, in O(1) a point.
  auto interpolant(const Vector<Real>& u, Quantity quantity) const {
    const auto mode = [&](Index k) {
      const Complex c = k == 0 ? Complex(mean(u.data())) : wave(u.data(), k - 1) / Real(2);
      const Complex turned(-c.imag(), c.real());
      return quantity == Quantity::value
                 ? c
                 : turned * (quantity == Quantity::slope ? wavenumbers_[k] : Real(-1));
    };
    return [sum = TrigInterpolant<Real>(fft_, degree_, mode), this](const Real& x) {
      const Real turns = (x - domain_.a) / period();
      require(is_finite(turns), "the point x is ", x, ", but must be finite");
      return sum(turns);
    };
  }

  Real half_derivative(const Vector<Real>& u, const Real& x) const {
    return waves(u, x, [](const Real& k) { return sqrt(k); }).real();
  }

  Real half_derivative_squares(const Vector<Real>& u, const Real& from, const Real& to) const {
    const Index count = static_cast<Index>((to - from) / spacing()) / points_per_cell + 1;
    return integral_of_square(Cells<Real>(from, to, count, {}),
                              [&](const Real& x) { return half_derivative(u, x); });
  }

  Vector<Real> grid() const {
    return tabulate<Real>(size(), [&](Index j) { return domain_.a + spacing() * Real(j); });
  }

  Vector<Real> sample(const Vector<Real>& u) const {
    TrigGrid<Real> grid(fft_, degree_, size());
    to_modes(u.data(), grid.modes());
    return grid.values();
  }

  Vector<Real> from_values(const Vector<Real>& values) const {
    Vector<Real> u(size());
    from_modes(
        TrigGrid<Real>(fft_, degree_, size()).modes_of([&](Index j, const Real&) { return values[j]; }),
        u.data());
    return u;
  }

  Vector<Real> spectrum(const Vector<Real>& u) const {
    return tabulate<Real>(degree_ + 1, [&](Index k) {
      return sqrt(period() *
                  (k == 0 ? squared_modulus(u[2 * degree_]) : squared_modulus(wave(u.data(), k - 1)) / 2));
    });
  }

  template <class Visit>
  void for_each_point(const std::vector<Real>& breaks, const Visit& visit) const {
    cells(size() / points_per_cell + min_elements, breaks).for_each_point(visit);
  }

  Real inner_product(const Vector<Real>& u, const Vector<Real>& v) const {
    return period() * (dot(2 * degree_, u.data(), v.data()) / 2 + u[2 * degree_] * v[2 * degree_]);
  }

 protected:
  Real period() const { return domain_.b - domain_.a; }

  BasicPeriodic<Real> domain_;
  Index degree_;  // K.
  Vector<Real> wavenumbers_;

 private:
  static constexpr Index points_per_cell = 2;  // Of the grid, in a cell of a quadrature.

  /// a − ib for the pair at place k.
  Complex wave(const Real* u, Index k) const { return {u[k], -u[degree_ + k]}; }

  Cells<Real> cells(Index count, const std::vector<Real>& breaks) const {
    return periodic_cells(domain_.a, domain_.b, count, breaks);
  }

  /// Σ multiplier(κ_k) (a_k − i b_k) exp(i κ_k (x − a)).
  template <class Multiplier>
  Complex waves(const Vector<Real>& u, const Real& x, const Multiplier& multiplier) const {
    const Real angle = wavenumbers_[1] * (x - domain_.a);
    require(is_finite(angle), "the point x is ", x, ", but must be finite");
    const Complex z = exp_i(angle);
    return fast_product(z, power_series(degree_, z, [&](Index k) {
                          return wave(u.data(), k) * multiplier(wavenumbers_[k + 1]);
                        }));
  }

  Fft fft_;
};

}  // namespace ono::detail
