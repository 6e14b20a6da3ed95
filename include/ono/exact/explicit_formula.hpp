#pragma once

#include <algorithm>
#include <complex>
#include <optional>
#include <vector>

#include <ono/core/domain.hpp>
#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/approx/fourier_coefficients.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/fft/trig_grid.hpp>
#include <ono/detail/lax/lax_flow.hpp>
#include <ono/detail/space/domain_checks.hpp>

namespace ono {

/// The periodic Benjamin–Ono solution for any L² data, without time steps, by the explicit formula of
/// Gérard (2023). That makes it a reference for the schemes on rough data. `solve` uses the
/// same formula, and chooses its size for a tolerance.
class ExplicitFormula {
  using Complex = std::complex<double>;

 public:
  static constexpr Index max_modes = 4096;  ///< The most modes that it takes.

  /// The domain's count is the number K of modes k ≥ 0 kept. The Lax matrix gets as many of them, G, as
  /// the data need to be exact but for rounding. This costs O(G³), and each time asked for O(K G²).
  /// `breaks` are the points where the data jump or are singular.
  template <FunctionOf<double> F>
  ExplicitFormula(const Periodic& domain, F&& data, const std::vector<double>& breaks = {})
      : domain_(detail::checked_domain<double>(domain)),
        kappa_(2 * detail::pi<double>() / (domain.b - domain.a)) {
    const Index modes = domain.elements;
    detail::require(modes <= max_modes, "ExplicitFormula is asked for ", modes, " modes, but its limit is ",
                    max_modes);
    const auto cells =
        detail::periodic_cells(domain.a, domain.b, detail::cells_for_coefficients(modes), breaks);
    initial_ =
        detail::fourier_coefficients(cells, detail::OwnFft{}, detail::checked_data<double>(data), modes);
    detail::require_finite("the norm of the data", initial_.norm());

    constexpr double rounding = 1e-13;  // What it leaves in the eigenvectors of a large matrix.
    constexpr Index least_size = 24;
    const double negligible = rounding * detail::root_mean_square(initial_);
    for (Index size = std::min(modes, least_size);; size = std::min(modes, size * 3 / 2)) {
      if (size == modes || detail::root_mean_square(initial_, size / 2) <= negligible) {
        flow_.emplace(initial_.head(size), kappa_, 1, 1);
        if (size == modes || flow_->unresolved() <= rounding) {
          break;
        }
      }
    }
  }

  /// The eigenvalues λ of −i∂x − u/2 on the modes k ≥ 0, in ascending order. The flow conserves them. On a
  /// long period each one well below zero is a soliton with a speed of about −2λ. There are K of them,
  /// which take O(K³).
  Vector<double> lax_spectrum() const {
    return kappa_ * detail::LaxFlow::spectrum(initial_, 1 / (2 * kappa_));
  }

  /// The coefficients of exp(iκkx) in u at time t, for k from 0 to K − 1.
  Vector<Complex> coefficients(double t) const {
    detail::require_finite("the time", t);
    const double negligible =
        detail::squared_modulus(detail::epsilon<double>()) * detail::root_mean_square(initial_);
    Vector<Complex> modes = detail::resized(flow_->at(t, negligible, initial_.size()).modes, initial_.size());
    for (Index k = 0; k < modes.size(); ++k) {
      modes[k] *= std::polar(1.0, -kappa_ * static_cast<double>(k) * domain_.a);
    }
    return modes;
  }

  /// u(·, t), as a function that costs O(K) a point.
  auto at(double t) const {
    return [modes = coefficients(t), kappa = kappa_](double x) {
      const Complex sum =
          detail::power_series(modes.size(), std::polar(1.0, kappa * x), [&](Index k) { return modes[k]; });
      return 2 * sum.real() - modes[0].real();
    };
  }

 private:
  Periodic domain_;
  double kappa_;
  Vector<Complex> initial_;  // Of exp(iκk(x − a)).
  std::optional<detail::LaxFlow> flow_;
};

}  // namespace ono
