#pragma once

#include <algorithm>
#include <limits>
#include <utility>

#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/trig_grid.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/fft/eigen_fft.hpp>

// Even functions, in which a wave of speed c solves L u = N(u), with L = c − f'(0) + m(D) and
// N = f(u) − f(0) − f'(0) u. The two spaces have the same members.
namespace ono::detail {

/// What both have: N on a grid in θ, and the speeds of the linear waves.
template <class Real, class Equation>
class EvenSpace {
 public:
  /// N(u)/u for a number.
  Real nonlinear_speed(const Real& u) const { return (f(u) - f(0)) / u - slope_; }

  /// f'(u), less the speed of the shortest wave. A wave whose speed reaches it has a cusp.
  Real speed_at_height(const Real& u) const { return flux_speed(equation_, u) - slope_ + shortest_; }

  Real slowest = std::numeric_limits<Real>::infinity();
  Real fastest = -slowest;

 protected:
  EvenSpace(Equation equation, Index degree)
      : equation_(std::move(equation)),
        grid_(EigenFft{}, degree, TrigGrid<Real>::alias_free_length(degree, Equation::flux_degree)) {}

  Real f(const Real& u) const { return static_cast<Real>(equation_.flux(u)); }

  /// Notes the speed of a linear wave, for k in ascending order.
  Real linear_speed(const Real& k) {
    shortest_ = slope_ - symbol_of(equation_, k);
    slowest = std::min(slowest, shortest_);
    fastest = std::max(fastest, shortest_);
    return shortest_;
  }

  /// The cosine modes of N, for those of the grid.
  const Real* nonlinear_modes() {
    return grid_
        .modes_of([this, level = f(0)](Index, const Real& u) { return Real(f(u) - level - slope_ * u); })
        .re;
  }

  Equation equation_;
  TrigGrid<Real> grid_;

 private:
  Real stride_ = sqrt(epsilon<Real>());
  Real slope_ = (f(stride_) - f(-stride_)) / (2 * stride_);
  Real shortest_ = 0;
};

/// u = c₀ + 2 Σ c_k cos κ_k x.
template <class Real, class Equation>
class EvenOnCircle : public EvenSpace<Real, Equation> {
 public:
  static constexpr bool has_constants = true;

  EvenOnCircle(const Equation& equation, const Real& period, Index degree)
      : EvenSpace<Real, Equation>(equation, degree), speeds_(tabulate<Real>(degree + 1, [&](Index k) {
          return this->linear_speed(2 * pi<Real>() * Real(k) / period);
        })) {}

  Index size() const { return speeds_.size(); }

  Real crest(const Real* u) const { return 2 * Eigen::Map<const Vector<Real>>(u, size()).sum() - u[0]; }

  void nonlinear(const Real* u, Real* out) {
    copy(size(), u, this->grid_.modes().re);
    copy(size(), this->nonlinear_modes(), out);
  }

  /// x becomes L⁻¹ x.
  void solve(const Real& speed, Real* x) const {
    for (Index k = 0; k < size(); ++k) {
      x[k] /= speed - speeds_[k];
    }
  }

  /// That of the linear wave with k crests.
  const Real& speed_of_mode(Index k) const { return speeds_[k]; }

  /// N(u) in `out` becomes (L u − N(u))/(|L| + `floor`), which is regular at the speeds of linear waves too.
  void regular_residual(const Real& speed, const Real& floor, const Real* u, Real* out) const {
    for (Index k = 0; k < size(); ++k) {
      out[k] = ((speed - speeds_[k]) * u[k] - out[k]) / (abs(speed - speeds_[k]) + floor);
    }
  }

  /// A hump that has the waves for which L is within twice its least.
  Vector<Real> hump(const Real& speed, const Real& gap) const {
    Index reach = 1;
    for (Index k = 1; k < size(); ++k) {
      reach = abs(speed - speeds_[k]) < 2 * gap ? k + 1 : reach;
    }
    return tabulate<Real>(size(),
                          [&](Index k) { return exp(-squared_modulus(Real(Real(k) / Real(reach))) / 2); });
  }

 private:
  Vector<Real> speeds_;
};

/// u = 2 Re Σ a_n ρ_n, with real a_n. See `RationalSystem`.
template <class Real, class Equation>
class EvenOnLine : public EvenSpace<Real, Equation> {
 public:
  static constexpr bool has_constants = false;

  EvenOnLine(const Equation& equation, const Real& scale, Index count)
      : EvenSpace<Real, Equation>(equation, count),
        long_waves_(this->linear_speed(0)),
        unit_(dispersion_coefficient<Real>(equation) / (2 * scale)),
        pivots_(count) {
    this->linear_speed(2 * Real(count) / scale);
    if (unit_ != 0) {
      (unit_ > 0 ? this->slowest : this->fastest) = -unit_ * std::numeric_limits<Real>::infinity();
    }
  }

  Index size() const { return pivots_.size(); }

  Real crest(const Real* u) const { return 2 * Eigen::Map<const Vector<Real>>(u, size()).sum(); }

  /// The modes in θ are c₀ = a₀ and c_k = (a_k + a_{k−1})/2.
  void nonlinear(const Real* u, Real* out) {
    Real* const modes = this->grid_.modes().re;
    for (Index k = 0; k <= size(); ++k) {
      modes[k] = k == 0 ? u[0] : Real(((k < size() ? u[k] : Real(0)) + u[k - 1]) / 2);
    }
    const Real* const flux = this->nonlinear_modes();
    for (Index n = 0; n < size(); ++n) {
      out[n] = n == 0 ? flux[0] : Real(2 * flux[n] - out[n - 1]);
    }
  }

  /// L is tridiagonal and definite.
  void solve(const Real& speed, Real* x) {
    for (Index n = 0; n < size(); ++n) {
      const Real factor = n == 0 ? Real(0) : Real(unit_ * Real(n) / pivots_[n - 1]);
      pivots_[n] = speed - long_waves_ + unit_ * (Real(2 * n + 1) - factor * Real(n));
      x[n] -= n == 0 ? Real(0) : Real(factor * x[n - 1]);
    }
    for (Index n = size() - 1; n >= 0; --n) {
      x[n] = (x[n] - (n + 1 < size() ? Real(unit_ * Real(n + 1) * x[n + 1]) : Real(0))) / pivots_[n];
    }
  }

  /// The shape of Benjamin–Ono's soliton.
  Vector<Real> hump(const Real&, const Real& gap) const {
    const Real ratio = (gap - 2 * abs(unit_)) / (gap + 2 * abs(unit_));
    Real term = 1;
    return tabulate<Real>(size(), [&](Index) { return std::exchange(term, Real(term * ratio)); });
  }

 private:
  Real long_waves_;
  Real unit_;  // β/2ℓ.
  Vector<Real> pivots_;
};

}  // namespace ono::detail
