#pragma once

#include <string>

#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/concept.hpp>

namespace ono {

/// The extended KdV or Gardner equation, u_t + c u_x + α u u_x + α₁ u² u_x + β u_xxx = 0.
struct ExtendedKdV {
  double cubic = 0;         ///< α₁.
  double speed = 0;         ///< c.
  double nonlinearity = 1;  ///< α.
  double dispersion = 1;    ///< β.

  static constexpr int flux_degree = 3;  ///< See `EquationPolicy`.

  /// Throws if a coefficient is out of range.
  void validate() const {
    detail::require_coefficients(*this);
    detail::require_finite("the equation's cubic coefficient", cubic);
  }

  /// α u²/2 + α₁ u³/3.
  template <RealNumber Real>
  Real flux(const Real& u) const {
    return detail::power_flux<2>(nonlinearity, u) + detail::power_flux<3>(cubic, u);
  }

  /// βk² − c.
  template <RealNumber Real>
  Real symbol(const Real& k) const {
    return Real(dispersion) * k * k - Real(speed);
  }

  /// See `PowerLawEquation`.
  static double dispersion_order() { return 2; }

  /// See `Described`.
  std::string description() const {
    return detail::describe(
        "ExtendedKdV",
        {{"cubic", cubic}, {"speed", speed}, {"nonlinearity", nonlinearity}, {"dispersion", dispersion}});
  }
};

}  // namespace ono
