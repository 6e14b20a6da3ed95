#pragma once

#include <string>

#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/concept.hpp>

namespace ono {

/// The Korteweg–de Vries equation, u_t + c u_x + α u u_x + β u_xxx = 0.
struct KdV {
  double speed = 0;         ///< c.
  double nonlinearity = 1;  ///< α.
  double dispersion = 1;    ///< β.

  static constexpr int flux_degree = 2;  ///< See `EquationPolicy`.

  /// Throws if a coefficient is out of range.
  void validate() const { detail::require_coefficients(*this); }

  /// α u²/2.
  template <RealNumber Real>
  Real flux(const Real& u) const {
    return detail::power_flux<2>(nonlinearity, u);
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
    return detail::describe("KdV",
                            {{"speed", speed}, {"nonlinearity", nonlinearity}, {"dispersion", dispersion}});
  }
};

}  // namespace ono
