#pragma once

#include <ono/cfl/concept.hpp>
#include <ono/core/errors.hpp>

namespace ono {

/// Δt ≤ courant Δx / max |f'(u)|: no wave crosses more than `courant` elements in a step.
struct AdvectiveCfl {
  double courant = 1;  ///< The largest Courant number allowed.

  /// Throws unless it is positive.
  void validate() const { detail::require_positive("the Courant number", courant); }

  /// See `CflPolicy`.
  double longest_step(const CflData& data) const { return courant * data.spacing / data.wave_speed; }
};

}  // namespace ono
