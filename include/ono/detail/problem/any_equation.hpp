#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include <ono/detail/base/pack.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/equation/concept.hpp>

namespace ono::detail {

/// An equation that is chosen at run time, so that `solve` is compiled once for all of them.
class AnyEquation {
 public:
  static constexpr int flux_degree = 8;  // Sizes the quadrature of the energy. See `degree()`.

  template <EquationPolicy Equation>
  explicit AnyEquation(const Equation& equation)
      : degree_(Equation::flux_degree),
        symbol_([equation](double k) { return symbol_of(equation, k); }),
        flux_([equation](double* u, Index count) {
          std::transform(u, u + count, u,
                         [&](double value) { return static_cast<double>(equation.flux(value)); });
        }),
        speed_(-symbol_(0)) {
    recognise_polynomial();
  }

  int degree() const { return degree_; }
  double symbol(double k) const { return symbol_(k) + frame_speed_; }

  double flux(double u) const {
    flux(&u, 1);
    return u;
  }

  /// Turns each u into f(u).
  void flux(double* u, Index count) const { flux_(u, count); }

  /// α, if the flux is α u²/2.
  std::optional<double> nonlinearity() const {
    return polynomial_ && polynomial_->cube == 0 ? std::optional(2 * polynomial_->square) : std::nullopt;
  }

  /// A flux with these two powers of u alone.
  struct Polynomial {
    double square = 0;
    double cube = 0;
  };

  const std::optional<Polynomial>& polynomial() const { return polynomial_; }

  /// The speed of long linear waves.
  double speed() const { return speed_; }

  /// How much slower than those a wave of this wavenumber is.
  double dispersion(double k) const { return symbol_(k) + speed_; }

  /// The same equation as seen from a frame that moves at this speed. Only `symbol` changes.
  AnyEquation seen_from(double frame_speed) const {
    AnyEquation moved = *this;
    moved.frame_speed_ = frame_speed;
    return moved;
  }

 private:
  /// The square alone shows at a tiny u, and the cube at a huge one. But the flux may be no polynomial at
  /// all.
  void recognise_polynomial() {
    constexpr double huge = 0x1p200;
    constexpr int decades = 12;
    Polynomial found{flux(1 / huge) * huge * huge, (flux(huge) - flux(-huge)) / 2 / huge / huge / huge};
    found.square = found.square * huge == found.cube ? 0 : found.square;
    for (int decade = -decades; decade <= decades; ++decade) {
      const double u = std::pow(-10.0, decade);
      const double size = (abs(found.square) + abs(found.cube * u)) * u * u;
      if (!is_finite(size) ||
          !(abs(flux(u) - (found.square + found.cube * u) * u * u) <= 8 * epsilon<double>() * size)) {
        return;
      }
    }
    polynomial_ = found;
    degree_ = found.cube == 0 ? 2 : 3;
  }

  int degree_;
  std::function<double(double)> symbol_;
  std::function<void(double*, Index)> flux_;
  double speed_;
  double frame_speed_ = 0;
  std::optional<Polynomial> polynomial_;
};

inline int flux_degree_of(const AnyEquation& equation) {
  return equation.degree();
}

/// The overload that a system finds for such an equation. The usual fluxes cost no call.
inline auto pointwise_flux(const AnyEquation& equation, double current = 0) {
  return [&equation, current, is_known = equation.polynomial().has_value(),
          known = equation.polynomial().value_or(AnyEquation::Polynomial{})]<class P>(const P& u) {
    if (is_known) {
      return ((P::all(known.cube) * u + P::all(known.square)) * u - P::all(current)) * u;
    }
    Array<double, P::width> lanes;
    u.store(lanes.data());
    equation.flux(lanes.data(), P::width);
    return P::load(lanes.data()) - P::all(current) * u;
  };
}

/// The power σ with which a function of the wavenumber grows between k and 2k.
template <class F>
double local_order(const F& f, double k) {
  const double ratio = f(2 * k) / f(k);
  return is_finite(ratio) && ratio > 0 ? std::log2(ratio) : 0;
}

}  // namespace ono::detail
