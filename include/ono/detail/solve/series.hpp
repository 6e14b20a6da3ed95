#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <variant>

#include <ono/core/domain.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/fft/trig_grid.hpp>
#include <ono/detail/fft/trig_interpolant.hpp>
#include <ono/fft/eigen_fft.hpp>

namespace ono::detail {

using ComplexVector = Vector<std::complex<double>>;

/// The coefficients of `Fourier` for n unknowns, from modes c_k, of which it takes as many as fit.
inline Vector<double> fourier_coefficients_of(const ComplexVector& modes, Index n) {
  const Index degree = (n - 1) / 2;
  Vector<double> u = Vector<double>::Zero(n);
  u[2 * degree] = modes[0].real();
  for (Index k = 1; k <= std::min(degree, modes.size() - 1); ++k) {
    u[k - 1] = 2 * modes[k].real();
    u[degree + k - 1] = -2 * modes[k].imag();
  }
  return u;
}

/// A solution at one time, without its scheme: c₀ + 2 Re Σ c_k exp(ikθ), in the angle θ of `Fourier` or of
/// `Rational`.
struct Series {
  Series(const AnyDomain<double>& on, const State& state, double moved = 0)
      : domain(on), time(state.time), shift(moved) {
    const Vector<double>& u = state.coefficients;
    if (std::holds_alternative<Periodic>(domain)) {
      const Index degree = (u.size() - 1) / 2;
      modes = tabulate<std::complex<double>>(degree + 1, [&](Index k) {
        return k == 0 ? std::complex(u[2 * degree]) : std::complex(u[k - 1], -u[degree + k - 1]) / 2.0;
      });
    } else {
      const Index count = u.size() / 2;
      const auto a = [&](Index n) { return n < count ? std::complex(u[n], u[count + n]) : 0.0; };
      modes = tabulate<std::complex<double>>(
          count + 1, [&](Index k) { return k == 0 ? u[0] : (a(k) + a(k - 1)) / 2.0; });
    }
  }

  double turns_to(double x) const {
    if (const auto* circle = std::get_if<Periodic>(&domain)) {
      return std::remainder(x - circle->a, circle->b - circle->a) / (circle->b - circle->a);
    }
    const auto& line = std::get<WholeLine>(domain);
    return std::atan((x - shift - line.centre) / line.scale) / pi<double>();
  }

  double operator()(double x) const {
    const auto z = exp_i(2 * pi<double>() * turns_to(x));
    return 2 * power_series(modes.size(), z, [&](Index k) { return modes[k]; }).real() - modes[0].real();
  }

  Vector<double> operator()(const Vector<double>& x) const {
    if (!worth_interpolating(x.size(), modes.size())) {
      return tabulate<double>(x.size(), [&](Index j) { return (*this)(x[j]); });
    }
    const TrigInterpolant<double> sum(EigenFft{}, modes.size() - 1, [&](Index k) { return modes[k]; });
    return tabulate<double>(x.size(), [&](Index j) { return sum(turns_to(x[j])); });
  }

  AnyDomain<double> domain;
  double time;
  double shift;  // How far the domain has moved with the long waves.
  ComplexVector modes;
  Invariants<double> invariants;
};

/// The root mean square of the modes from `first` on.
inline double root_mean_square(const ComplexVector& modes, Index first = 0) {
  const Index count = std::max<Index>(modes.size() - first, 0);
  return norm(tabulate<double>(2 * count, [&](Index j) {
    const Index k = first + j / 2;
    return (k == 0 ? 1 : std::sqrt(2.0)) * (j % 2 == 0 ? modes[k].real() : modes[k].imag());
  }));
}

}  // namespace ono::detail
