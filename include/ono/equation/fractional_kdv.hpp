#pragma once

#include <string>

#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/concept.hpp>

namespace ono {

/// The fractional KdV equation, u_t + c u_x + α u u_x − β |D|^σ u_x = 0. The order σ = 1 is
/// Benjamin–Ono and σ = 2 is KdV.
struct FractionalKdV {
  double order = 1.5;       ///< σ, with 0 < σ ≤ 2.
  double speed = 0;         ///< c.
  double nonlinearity = 1;  ///< α.
  double dispersion = 1;    ///< β.

  static constexpr int flux_degree = 2;  ///< See `EquationPolicy`.

  /// Throws if a coefficient is out of range.
  void validate() const {
    detail::require(order > 0 && order <= 2, "the order of FractionalKdV is ", order,
                    ", but must be in (0, 2]");
    detail::require_coefficients(*this);
  }

  /// α u²/2.
  template <RealNumber Real>
  Real flux(const Real& u) const {
    return detail::power_flux<2>(nonlinearity, u);
  }

  /// β k^σ − c.
  template <RealNumber Real>
  Real symbol(const Real& k) const {
    using std::pow;
    return Real(dispersion) * pow(k, Real(order)) - Real(speed);
  }

  /// Not part of the interface.
  bool detail_is_hilbert() const { return order == 1; }

  /// See `PowerLawEquation`.
  double dispersion_order() const { return order; }

  /// See `Described`.
  std::string description() const {
    return detail::describe(
        "FractionalKdV",
        {{"order", order}, {"speed", speed}, {"nonlinearity", nonlinearity}, {"dispersion", dispersion}});
  }
};

}  // namespace ono
