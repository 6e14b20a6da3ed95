#pragma once

#include <algorithm>
#include <string>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/approx/smooth_step.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/weight/concept.hpp>

namespace ono {

/// The weight of the paper's theory, with its properties (a) to (e): φ rises from 1 to 2 + 2R, with φ' = 1
/// for |x| ≤ R, φ' = 0 for |x| ≥ R + 1, and √φ' smooth. For a `TruncatedLine` only.
struct CutoffWeight {
  double radius = 0;  ///< R. It has no default.

  /// Throws unless the radius is positive.
  void validate() const {
    detail::require(std::isfinite(radius) && radius > 0, "the radius of CutoffWeight is ", radius,
                    ", but must be positive; pass CutoffWeight{.radius = R} after the domain");
  }

  /// φ(x).
  template <RealNumber Real>
  Real value(const Real& x) const {
    const auto r = static_cast<Real>(radius);
    return x <= 0 ? Real(1 + detail::smooth_ramp<Real>(r + 1 + x))
                  : Real(2 + 2 * r - detail::smooth_ramp<Real>(r + 1 - x));
  }

  /// φ'(x).
  template <RealNumber Real>
  Real derivative(const Real& x) const {
    return detail::smooth_step<Real>(static_cast<Real>(radius) + 1 - std::max<Real>(x, -x));
  }

  /// See `Described`.
  std::string description() const { return detail::describe("CutoffWeight", {{"radius", radius}}); }
};

}  // namespace ono
