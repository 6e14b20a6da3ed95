#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include <ono/core/set_up.hpp>
#include <ono/core/vectorised.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/concept.hpp>

namespace ono {

/// An equation that is chosen at run time. It holds a copy of any other, so that a program which offers
/// several needs to compile its schemes only once.
class AnyEquation {
 public:
  /// See `EquationPolicy`. On `Fourier` and in `solve`, `degree()` counts instead. For finite elements,
  /// derive a type that declares the highest degree that you use.
  static constexpr int flux_degree = 8;

  /// Throws if the equation's own `validate` does.
  template <EquationPolicy Equation>
  requires(!std::derived_from<Equation, AnyEquation>) explicit AnyEquation(const Equation& equation)
      : degree_(Equation::flux_degree),
        symbol_(symbol_of(detail::validated(equation))),
        flux_([equation](double u) { return equation.flux(u); }) {
    if constexpr (Described<Equation>) {
      description_ = equation.description();
    }
    if constexpr (requires { equation.detail_degree(); }) {
      degree_ = equation.detail_degree();
    }
    if constexpr (requires { equation.detail_is_hilbert(); }) {
      is_hilbert_ = equation.detail_is_hilbert();
    }
    is_hilbert_ = is_hilbert_ || HilbertEquation<Equation>;
    recognise_polynomial();
  }

  /// f(u).
  double flux(double u) const {
    return polynomial_ ? (polynomial_->cube * u + polynomial_->square) * u * u : flux_(u);
  }

  /// m(k). Throws `std::invalid_argument` if that is not finite.
  double symbol(double k) const { return detail_replace_by_symbol({&k, 1}), k; }

  /// The degree of f.
  int degree() const { return degree_; }

  /// See `Described`. It is that of the equation which it holds.
  std::string description() const { return description_; }

  /// @cond
  /// A flux with these two powers of u alone.
  struct DetailPolynomial {
    double square = 0;
    double cube = 0;
  };

  const std::optional<DetailPolynomial>& detail_polynomial() const { return polynomial_; }

  /// Whether its type says that m(k) = m(0) + β|k|.
  bool detail_is_hilbert() const { return is_hilbert_; }

  void detail_replace_by_flux(std::span<double> u) const { flux_.replace(u); }

  void detail_replace_by_symbol(std::span<double> k) const {
    symbol_.replace(k);
    std::for_each(k.begin(), k.end(), [this](double& value) { value += frame_speed_; });
  }
  /// @endcond

 protected:
  /// @cond
  double frame_speed_ = 0;  // NOLINT(readability-identifier-naming): Of the frame from which it is seen.
                            /// @endcond

 private:
  template <class Equation>
  static Vectorised symbol_of(const Equation& equation) {
    return Vectorised::on_arrays([equation](std::span<double> k) {
      if constexpr (requires { equation.detail_replace_by_symbol(k); }) {
        equation.detail_replace_by_symbol(k);
      } else {
        for (double& value : k) {
          value = detail::checked_symbol(static_cast<double>(equation.symbol(value)), value);
        }
      }
    });
  }

  /// The square alone shows at a tiny u, and the cube at a huge one. But the flux may be no polynomial at
  /// all, so it must agree with them to rounding at six values in each octave.
  void recognise_polynomial() {
    constexpr double huge = 0x1p200;
    constexpr double ratio = -1.122;
    DetailPolynomial found{flux(1 / huge) * huge * huge, (flux(huge) - flux(-huge)) / 2 / huge / huge / huge};
    found.square = found.square * huge == found.cube ? 0 : found.square;
    for (double u = 1e-12; std::abs(u) < 1e12; u *= ratio) {
      const double size = (std::abs(found.square) + std::abs(found.cube * u)) * u * u;
      if (!detail::is_finite(size) || !(std::abs(flux(u) - (found.square + found.cube * u) * u * u) <=
                                        8 * detail::epsilon<double>() * size)) {
        return;
      }
    }
    polynomial_ = found;
    degree_ = found.cube == 0 ? 2 : 3;
  }

  int degree_;
  Vectorised symbol_;
  Vectorised flux_;
  std::optional<DetailPolynomial> polynomial_;
  std::string description_ = "custom";
  bool is_hilbert_ = false;
};

}  // namespace ono
