#pragma once

#include <string>

#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/concept.hpp>

namespace ono {

/// Benjamin's equation, u_t + c u_x + α u u_x − β H u_xx − γ u_xxx = 0, for an interface with surface
/// tension, on `Periodic`.
struct Benjamin {
  double capillarity = 1;   ///< γ.
  double speed = 0;         ///< c.
  double nonlinearity = 1;  ///< α.
  double dispersion = 1;    ///< β.

  static constexpr int flux_degree = 2;  ///< See `EquationPolicy`.

  /// Throws if a coefficient is out of range.
  void validate() const {
    detail::require_finite("the capillarity", capillarity);
    detail::require_coefficients(*this);
  }

  /// α u²/2.
  template <RealNumber Real>
  Real flux(const Real& u) const {
    return detail::power_flux<2>(nonlinearity, u);
  }

  /// βk − γk² − c.
  template <RealNumber Real>
  Real symbol(const Real& k) const {
    return (Real(dispersion) - Real(capillarity) * k) * k - Real(speed);
  }

  /// Not part of the interface.
  bool detail_is_hilbert() const { return capillarity == 0; }

  /// See `Described`.
  std::string description() const {
    return detail::describe("Benjamin", {{"capillarity", capillarity},
                                         {"speed", speed},
                                         {"nonlinearity", nonlinearity},
                                         {"dispersion", dispersion}});
  }
};

}  // namespace ono
