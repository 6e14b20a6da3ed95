#pragma once

#include <algorithm>
#include <complex>

#include <ono/core/state.hpp>
#include <ono/detail/space/fourier_space.hpp>
#include <ono/detail/space/spectral_system.hpp>

namespace ono::detail {

/// Galerkin's method in a `FourierSpace`. Here D turns each pair (a_k, b_k) at the frequency
/// ω_k = κ_k m(κ_k). See `DiagonalSystem`.
template <class RealType, class Equation, class Fft>
class FourierSystem : public FourierSpace<RealType, Fft>,
                      public SpectralSystem<FourierSystem<RealType, Equation, Fft>, RealType, Equation> {
  using Base = SpectralSystem<FourierSystem, RealType, Equation>;
  friend Base;
  using Space = FourierSpace<RealType, Fft>;

 public:
  using Space::from_modes, Space::mean, Space::mode_count, Space::size, Space::to_modes, Space::wavenumbers;
  using Real = RealType;
  using Complex = std::complex<Real>;

  /// (I + τD)⁻¹ = p I − q J for the quarter turn J, where p + iq = 1/(1 + τν − iτω) formally. Their real
  /// parts, then their imaginary parts.
  template <int width>
  struct Resolvent {
    Vector<Real> p;
    Vector<Real> q;
    Complex mean = Real(1);
  };

  FourierSystem(const BasicPeriodic<Real>& domain, const Equation& equation, const Fft& fft, bool aliased)
      : Space(domain, fft),
        Base(equation,
             {fft, degree_, aliased ? size() : Grid::alias_free_length(degree_, flux_degree_of(equation))}),
        rates_(mode_count()) {
    const Vector<Real> symbols =
        symbols_of(equation, tabulate<Real>(degree_, [&](Index k) { return wavenumbers_[k + 1]; }));
    for (Index k = 1; k <= degree_; ++k) {
      rates_[0].im[k] = wavenumbers_[k] * symbols[k - 1];
    }
  }

  /// Each mode is rounded by itself, so only the flux spreads rounding errors.
  Real noise(const Real&) const { return 4; }

  void dispersion(const Real* u, Real* out) const {
    for_each_pack<Real>(degree_, [=, count = degree_, omega = rates().im + 1](auto at) {
      at.store(out, at.all(Real(0)) - at(omega) * at(u + count));
      at.store(out + count, at(omega) * at(u));
    });
    std::fill(out + 2 * degree_, out + size(), Real(0));
  }

  void set_damping(const Real& rate, const Real& order) {
    for (Index k = 0; k <= degree_; ++k) {
      rates_[0].re[k] = order == 0 ? Real(-rate) : Real(-rate * pow(wavenumbers_[k], order));
    }
  }

  /// Replaces the linear rate of one mode.
  void set_rate(Index k, const Complex& rate) { rates_[0].set(k, rate); }

  void add_damping(const Real* u, Real* out, const LinearScales<Real>&) const {
    for (const Index first : {Index{0}, degree_}) {
      for_each_pack<Real>(degree_, [from = u + first, to = out + first, decay = rates().re + 1](auto at) {
        at.store(to, at(to) - at(decay) * at(from));
      });
    }
    out[2 * degree_] -= rates().re[0] * mean(u);
  }

  /// Makes γ ∫u a part of D.
  void set_rotation(const Real& rate) {
    for (Index k = 1; k <= degree_; ++k) {
      rates_[0].im[k] -= rate / wavenumbers_[k];
    }
  }

  /// Adds `factor` times the integral over x of the waves of u.
  void add_integral(const Real& factor, SplitSpan<const Real> u, SplitSpan<Real> sum) const {
    for_each_pack<Real>(degree_, [=, kappa = wavenumbers() + 1](auto at) {
      const auto weight = at.all(factor) / at(kappa);
      at.store(sum.re + 1, at(sum.re + 1) + weight * at(u.im + 1));
      at.store(sum.im + 1, at(sum.im + 1) - weight * at(u.re + 1));
    });
  }

  /// The modes of −∂ₓ flux(u) for the `input_modes()`. The function takes packs.
  template <class Flux>
  void set_divergence(const Flux& flux, SplitSpan<Real> sum) {
    for_each_whole_pack<Real>(mode_count(), [sum, modes = grid_.flux_modes(flux), slope = minus_slope(1)](
                                                auto at) { at.store(sum, slope(0, at, at(modes))); });
  }

  /// Adds those of g(u), likewise.
  template <class G>
  void add_pointwise(const G& g, SplitSpan<Real> sum) {
    for_each_pack<Real>(mode_count(), [sum, modes = grid_.flux_modes(g), unit = 1 / Real(grid_.length())](
                                          auto at) { at.store(sum, at(sum) + at(modes) * at.all(unit)); });
  }

  template <class G>
  void source(const G& g, const Real* u, Real* out) {
    to_modes(u, input_modes());
    const Real step = period() / Real(grid_.length());
    from_modes(
        grid_.modes_of([&](Index j, const Real& value) { return g(domain_.a + step * Real(j), value); }),
        out);
  }

  Real top_frequency() const { return abs(rates().im[degree_]); }
  SplitSpan<const Real> rates() const { return rates_[0]; }

  Splitting<Real> splitting(const Vector<Real>& u) const {
    return {.current = detail::flux_speed(equation_, mean(u.data()))};
  }

  SplitSpan<Real> input_modes() { return grid_.modes(); }

  template <class Take>
  void mode_flux(const Splitting<Real>& split, const TimeOf<Real>&, const Take& take) {
    const SplitSpan<const Real> modes = grid_.flux_modes(pointwise_flux(equation_, split.current));
    for_each_whole_pack<Real>(
        mode_count(), [take, modes, slope = minus_slope(1)](auto at) { take(at, slope(0, at, at(modes))); });
  }

  template <Index s>
  void mode_flux_of_stages(const Splitting<Real>& split, const Array<TimeOf<Real>, s>&, const Real& factor,
                           const Array<SplitSpan<Real>, s>& stages) {
    grid_.flux_of_stages(stages, pointwise_flux(equation_, split.current), minus_slope(factor));
  }

  template <int width>
  Resolvent<width> resolvent() const {
    return {Vector<Real>(width * degree_), Vector<Real>(width * degree_)};
  }

  template <int width>
  void factor(Resolvent<width>& resolvent, const Complex& tau, const LinearScales<Real>& scales = {}) const {
    resolvent.mean = reciprocal<Real>(Real(1) - tau * rates().re[0]);
    for (Index k = 0; k < degree_; ++k) {
      const Complex rotation = tau * Real(scales.dispersion * rates().im[k + 1]);
      const Complex stay = Real(1) - tau * rates().re[k + 1];
      const Complex inverse = reciprocal<Real>(fast_product(rotation, rotation) + fast_product(stay, stay));
      const Complex p = fast_product(stay, inverse);
      const Complex q = fast_product(rotation, inverse);
      for (Index part = 0; part < width; ++part) {
        resolvent.p[part * degree_ + k] = part == 0 ? p.real() : p.imag();
        resolvent.q[part * degree_ + k] = part == 0 ? q.real() : q.imag();
      }
    }
  }

  template <int width>
  void solve(const Resolvent<width>& resolvent, Real* x, bool) const {
    const Complex level =
        fast_product(resolvent.mean, Complex(x[2 * degree_], width == 2 ? x[size() + 2 * degree_] : Real(0)));
    x[2 * degree_] = level.real();
    if constexpr (width == 2) {
      x[size() + 2 * degree_] = level.imag();
    }
    for_each_pack<Real>(
        degree_, [x, y = x + size(), k = degree_, p = resolvent.p.data(), q = resolvent.q.data()](auto at) {
          auto a = at(p) * at(x) + at(q) * at(x + k);
          auto b = at(p) * at(x + k) - at(q) * at(x);
          if constexpr (width == 2) {
            a = a - (at(p + k) * at(y) + at(q + k) * at(y + k));
            b = b - (at(p + k) * at(y + k) - at(q + k) * at(y));
            const auto c = at(p) * at(y) + at(q) * at(y + k) + at(p + k) * at(x) + at(q + k) * at(x + k);
            const auto d = at(p) * at(y + k) - at(q) * at(y) + at(p + k) * at(x + k) - at(q + k) * at(x);
            at.store(y, c);
            at.store(y + k, d);
          }
          at.store(x, a);
          at.store(x + k, b);
        });
  }

  Invariants<Real> invariants(const Vector<Real>& u) {
    const Vector<Real> sizes = this->spectrum(u);
    Invariants<Real> q{.mass = u[2 * degree_] * period(), .momentum = this->inner_product(u, u) / 2};
    to_modes(u.data(), input_modes());
    const Vector<Real> values = grid_.values();
    for (Index j = 0; j < values.size(); ++j) {
      q.energy += 2 * detail::potential(equation_, values[j]) * period() / Real(values.size());
    }
    for (Index k = 0; k <= degree_; ++k) {
      q.energy -= symbol_of(equation_, wavenumbers_[k]) * sizes[k] * sizes[k];
    }
    return q;
  }

 private:
  using Grid = TrigGrid<Real>;
  using Base::equation_, Base::grid_;
  using Space::degree_, Space::domain_, Space::period, Space::wavenumbers_;

  void to_grid(const Real* u, SplitSpan<Real> modes) const { to_modes(u, modes); }

  /// Takes a pack of modes from the grid to those of −factor times the derivative.
  auto minus_slope(const Real& factor) const {
    return [kappa = wavenumbers(), scale = -factor / Real(grid_.length())](
               Index, auto at, const auto& modes) { return modes.times_i() * (at.all(scale) * at(kappa)); };
  }

  /// The same for all modes, to coefficients.
  void differentiate(SplitSpan<const Real> modes, Real* out) const {
    for_each_pack<Real>(
        degree_, [=, count = degree_, kappa = wavenumbers() + 1, factor = 2 / Real(grid_.length())](auto at) {
          at.store(out, at.all(factor) * at(kappa) * at(modes.im + 1));
          at.store(out + count, at.all(factor) * at(kappa) * at(modes.re + 1));
        });
    std::fill(out + 2 * degree_, out + size(), Real(0));
  }

  SplitArrays<Real> rates_;
};

}  // namespace ono::detail
