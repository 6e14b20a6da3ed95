#pragma once

#include <complex>
#include <vector>

#include <Eigen/Eigenvalues>

#include <ono/core/domain.hpp>
#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/fft/trig_grid.hpp>
#include <ono/detail/quadrature/fourier_coefficients.hpp>
#include <ono/detail/system/domain_checks.hpp>
#include <ono/detail/text/require.hpp>
#include <ono/fft/eigen_fft.hpp>

namespace ono {

/// The periodic Benjamin–Ono solution for any L² data, without time steps, by the explicit formula of
/// P. Gérard (arXiv:2212.03139). That makes it a reference for the schemes on rough data.
///
/// With κ = 2π/period, v = u/2κ and τ = κ²t, the Lax operator is Λ_jk = j δ_jk − v̂₀(j − k) for j, k ≥ 0.
/// Then v̂(t, k) is entry 0 of (e^{iτ} e^{2iτΛ} S)ᵏ v̂₀, where S drops a vector's first entry.
class ExplicitFormula {
  using Complex = std::complex<double>;

 public:
  static constexpr Index max_modes = 4096;  ///< The most modes that it takes.

  /// The domain's count is the number K of modes k ≥ 0 kept. This costs O(K³), and so does each time asked
  /// for. `breaks` are the points where the data jump or are singular.
  template <FunctionOf<double> F>
  ExplicitFormula(const Periodic& domain, F&& data, const std::vector<double>& breaks = {})
      : domain_(detail::checked_domain<double>(domain)),
        kappa_(2 * detail::pi<double>() / (domain.b - domain.a)) {
    const Index modes = domain.elements;
    detail::require(modes <= max_modes, "ExplicitFormula is asked for ", modes, " modes, but its limit is ",
                    max_modes);
    const auto cells =
        detail::periodic_cells(domain.a, domain.b, detail::cells_for_coefficients(modes), breaks);
    initial_ = detail::fourier_coefficients(cells, EigenFft{}, detail::checked_data<double>(data), modes);
    detail::require_finite("the norm of the data", initial_.norm());

    Eigen::MatrixXcd lax = Eigen::MatrixXcd::Zero(modes, modes);  // Only the lower triangle is read.
    for (Index k = 0; k < modes; ++k) {
      lax.col(k).tail(modes - k) = initial_.head(modes - k) / (-2 * kappa_);
      lax(k, k) += static_cast<double>(k);
    }
    lax_.compute(lax);
  }

  /// The eigenvalues λ of −i∂x − u/2 on the modes k ≥ 0, in ascending order. The flow conserves them. On a
  /// long period each one well below zero is a soliton with a speed of about −2λ.
  Vector<double> lax_spectrum() const { return kappa_ * lax_.eigenvalues(); }

  /// The coefficients of exp(iκkx) in u at time t, for k from 0 to K − 1.
  Vector<Complex> coefficients(double t) const {
    detail::require_finite("the time", t);
    const Index modes = initial_.size();
    const Eigen::MatrixXcd& basis = lax_.eigenvectors();
    const Vector<Complex> phases = detail::tabulate<Complex>(modes, [&](Index j) {
      return std::polar(1.0, kappa_ * kappa_ * t * (1 + 2 * lax_.eigenvalues()[j]));
    });
    const Eigen::MatrixXcd flow = basis * phases.asDiagonal() * basis.topRows(modes - 1).adjoint();
    Vector<Complex> iterate = initial_;
    Vector<Complex> result(modes);
    for (Index k = 0; k < modes; ++k) {
      result[k] = iterate[0] * std::polar(1.0, -kappa_ * static_cast<double>(k) * domain_.a);
      iterate = flow * iterate.tail(modes - 1);
    }
    return result;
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
  Eigen::SelfAdjointEigenSolver<Eigen::MatrixXcd> lax_;
};

}  // namespace ono
