#pragma once

#include <algorithm>
#include <complex>
#include <memory>

#include <ono/core/state.hpp>
#include <ono/detail/space/rational_dispersion.hpp>
#include <ono/detail/space/rational_space.hpp>
#include <ono/detail/space/spectral_system.hpp>

namespace ono::detail {

/// Galerkin's method in a `RationalSpace`. Here M = I, and D is banded. See `SemiDiscreteSystem`.
template <class RealType, class Equation, class Fft>
class RationalSystem : public RationalSpace<RealType, Fft>,
                       public SpectralSystem<RationalSystem<RealType, Equation, Fft>, RealType, Equation> {
  using Base = SpectralSystem<RationalSystem, RealType, Equation>;
  friend Base;
  using Space = RationalSpace<RealType, Fft>;

 public:
  using Space::size, Space::spacing;
  using Real = RealType;
  using Complex = std::complex<Real>;
  template <int width>
  using Resolvent = typename RationalDispersion<Real>::template Resolvent<width>;

  RationalSystem(const BasicWholeLine<Real>& domain, const Equation& equation, const Fft& fft, bool aliased)
      : Space(domain, fft),
        Base(equation, {fft, count_,
                        aliased ? fast_length(2 * count_ + 1)
                                : Grid::alias_free_length(count_, Equation::flux_degree)}),
        dispersion_(count_, domain.scale, symbol_of(equation, Real(0)),
                    dispersion_coefficient<Real>(equation)) {}

  /// D is large only for the finest functions, whose coefficients are small.
  Real noise(const Real& dt) const {
    return 2 + sqrt(dt * frequency<Real>(equation_, pi<Real>() / spacing())) / 4;
  }

  void dispersion(const Real* u, Real* out) const {
    dispersion_.apply(u, out);
    std::fill(out + 2 * count_, out + size(), Real(0));
  }

  void set_damping(const Real& rate, const Real& order) { dispersion_.set_damping(rate, order); }

  void add_damping(const Real* u, Real* out, const LinearScales<Real>& scales) const {
    dispersion_.add_damping(u, out, scales);
  }

  template <class G>
  void source(const G& g, const Real* u, Real* out) {
    if (!points_) {
      points_ = std::make_shared<RationalCollocation<Real>>(fft_, count_, grid_.length());
      values_.resize(grid_.length());
    }
    points_->to_values(u, values_.data());
    for (Index j = 0; j < values_.size(); ++j) {
      values_[j] = g(domain_.centre + domain_.scale * points_->tangent(j), values_[j]);
    }
    out[size() - 1] = 0;
    points_->to_coefficients(values_.data(), out);
  }

  template <int width>
  Resolvent<width> resolvent() const {
    return dispersion_.template resolvent<width>();
  }

  template <class Factors>
  void factor(Factors& resolvent, const Complex& tau, const LinearScales<Real>& scales = {}) const {
    dispersion_.factor(resolvent, tau, scales);
  }

  template <class Factors>
  void solve(Factors& resolvent, Real* x, bool) const {
    dispersion_.solve(resolvent, x, size());
  }

  /// Q₁ is a principal value, since each ρ_n decays like 1/x. In Q₃, ∫ u |D| u = 4π Σ k |c_k|² over the modes
  /// in θ.
  Invariants<Real> invariants(const Vector<Real>& u) {
    Invariants<Real> q{.momentum = this->inner_product(u, u) / 2};
    const Real beta = dispersion_coefficient<Real>(equation_);
    for (Index k = 0; k < count_; ++k) {
      q.mass += 2 * weight() * alternating(k) * u[k];
      q.energy -= 4 * pi<Real>() * beta * Real(k + 1) * squared_modulus(mode(u.data(), k + 1));
    }
    q.energy -= 2 * symbol_of(equation_, Real(0)) * q.momentum;
    const Index length = grid_.length();
    to_grid(u.data(), grid_.modes());
    for (Index k = 1; k <= count_; ++k) {  // Half a point along, so that none lies at infinity.
      grid_.modes().set(k, fast_product(grid_.modes()[k], root_of_unity<Real>(k, 2 * length)));
    }
    const Vector<Real> values = grid_.values();
    const Real arc = 2 * pi<Real>() / Real(length);
    for (Index j = 0; j < length; ++j) {
      q.energy += 2 * detail::potential(equation_, values[j]) * stretch(arc * (Real(j) + Real(0.5))) * arc;
    }
    return q;
  }

 private:
  using Grid = TrigGrid<Real>;
  using Base::equation_, Base::grid_;
  using Space::alternating, Space::count_, Space::domain_, Space::fft_, Space::mode, Space::stretch,
      Space::weight;

  /// F_n = −i (n f_n + (n + 1) f_{n+1}) / ℓ, where f_n are the Fourier coefficients of f(u) in θ.
  void differentiate(SplitSpan<const Real> modes, Real* out) const {
    const Real factor = 1 / (domain_.scale * Real(grid_.length()));
    for_each_pack<Real>(count_, [=, count = count_]<class P>(Cursor<P> at) {
      const P n = P::counting_from(Real(at.index));
      const auto sum = (at(modes) * n + Cursor<P>{at.index + 1}(modes) * (n + P::all(1))) * P::all(factor);
      at.store(out, sum.im);
      at.store(out + count, -sum.re);
    });
    std::fill(out + 2 * count_, out + size(), Real(0));
  }

  void to_grid(const Real* u, SplitSpan<Real> modes) const {
    modes.set(0, u[0]);
    combine<Real>(count_ - 1, 0.5, u, 0.5, u + 1, modes.re + 1);
    combine<Real>(count_ - 1, 0.5, u + count_, 0.5, u + count_ + 1, modes.im + 1);
    for (Index k = count_; k < padded(count_ + 1); ++k) {
      modes.set(k, mode(u, k));
    }
  }

  RationalDispersion<Real> dispersion_;
  std::shared_ptr<RationalCollocation<Real>> points_;  // Only for a source.
  Vector<Real> values_;
};

}  // namespace ono::detail
