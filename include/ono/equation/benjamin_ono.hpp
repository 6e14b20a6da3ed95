#pragma once

#include <string>

#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/concept.hpp>

namespace ono {

/// The generalised Benjamin–Ono equation, u_t + c u_x + α (uᵖ/p)_x − β H u_xx = 0, on every domain.
template <int p>
struct GeneralisedBenjaminOno {
  static_assert(p >= 2, "ono: GeneralisedBenjaminOno<p> needs p >= 2");

  double speed = 0;         ///< c.
  double nonlinearity = 1;  ///< α.
  double dispersion = 1;    ///< β.

  static constexpr int flux_degree = p;             ///< See `EquationPolicy`.
  static constexpr bool hilbert_dispersion = true;  ///< See `HilbertEquation`.

  /// Throws unless the coefficients are finite.
  void validate() const { detail::require_coefficients(*this); }

  /// α uᵖ/p.
  template <RealNumber Real>
  Real flux(const Real& u) const {
    return detail::power_flux<p>(nonlinearity, u);
  }

  /// βk − c.
  template <RealNumber Real>
  Real symbol(const Real& k) const {
    return Real(dispersion) * k - Real(speed);
  }

  /// See `Described`.
  std::string description() const {
    return detail::describe(p == 2 ? "BenjaminOno" : "GeneralisedBenjaminOno<" + std::to_string(p) + ">",
                            {{"speed", speed}, {"nonlinearity", nonlinearity}, {"dispersion", dispersion}});
  }
};

/// The Benjamin–Ono equation, u_t + c u_x + α u u_x − β H u_xx = 0, for long internal waves in deep water
/// (Benjamin, 1967; Ono, 1975). The default, with c = 0 and α = β = 1, for which Q₃ = ∫(u³/3 − u H u_x).
using BenjaminOno = GeneralisedBenjaminOno<2>;

}  // namespace ono
