#pragma once

#include <string>

#include <ono/cfl/concept.hpp>
#include <ono/core/errors.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>

namespace ono {

/// Δt ≤ courant Δx / max |f'(u)|: no wave crosses more than `courant` elements in a step.
struct AdvectiveCfl {
  double courant = 1;  ///< The largest Courant number allowed.

  /// Throws unless it is positive.
  void validate() const { detail::require_positive("the Courant number", courant); }

  /// See `CflPolicy`.
  double longest_step(const CflData& data) const { return courant * data.spacing / data.wave_speed; }

  /// See `Described`.
  std::string description() const { return detail::describe("AdvectiveCfl", {{"courant", courant}}); }
};

}  // namespace ono
