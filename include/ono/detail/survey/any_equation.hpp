#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <optional>

#include <ono/detail/algebra/pack.hpp>
#include <ono/detail/system/equation_terms.hpp>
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
    // A flux of the second degree may have a linear part, or be no polynomial at all.
    constexpr int decades = 12;
    const double alpha = degree_ == 2 ? 2 * flux(1) : 0;
    bool quadratic = degree_ == 2;
    for (int decade = -decades; quadratic && decade <= decades; ++decade) {
      const double u = std::pow(-10.0, decade);
      quadratic = abs(flux(u) - alpha / 2 * u * u) <= 2 * epsilon<double>() * abs(alpha) * u * u;
    }
    nonlinearity_ = quadratic ? std::optional(alpha) : std::nullopt;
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
  std::optional<double> nonlinearity() const { return nonlinearity_; }

  /// The speed of long linear waves.
  double speed() const { return speed_; }

  /// How much slower than those a wave of this wavenumber is.
  double dispersion(double k) const { return symbol_(k) + speed_; }

  /// The same equation as seen from a frame that moves at this speed.
  AnyEquation seen_from(double frame_speed) const {
    AnyEquation moved = *this;
    moved.frame_speed_ = frame_speed;
    return moved;
  }

 private:
  int degree_;
  std::function<double(double)> symbol_;
  std::function<void(double*, Index)> flux_;
  double speed_;
  double frame_speed_ = 0;
  std::optional<double> nonlinearity_;
};

/// The overload that a system finds for such an equation. The usual flux costs no call.
inline auto pointwise_flux(const AnyEquation& equation, double current = 0) {
  return [&equation, current, quadratic = equation.nonlinearity().has_value(),
          half = equation.nonlinearity().value_or(0) / 2]<class P>(const P& u) {
    if (quadratic) {
      return (P::all(half) * u - P::all(current)) * u;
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
