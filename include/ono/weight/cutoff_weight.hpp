#pragma once

#include <algorithm>
#include <string>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/core/set_up.hpp>
#include <ono/quadrature/gauss_rule.hpp>
#include <ono/weight/concept.hpp>

namespace ono {
namespace detail {

/// Rises from 0 at t ≤ 0 to 1 at t ≥ 1. It is smooth, and so is its square root.
template <class Real>
Real smooth_step(const Real& t) {
  if (t <= 0) {
    return 0;
  }
  return t < 1 ? Real(1 / (1 + exp(1 / t - 1 / (1 - t)))) : Real(1);
}

/// The integral of `smooth_step` up to t. Its symmetry about t = 1/2 gives the part beyond that.
template <class Real>
Real smooth_ramp(const Real& t) {
  if (t <= 0) {
    return 0;
  }
  if (2 * t > 1) {
    return t - Real(0.5) + smooth_ramp<Real>(1 - t);
  }
  constexpr int panels = 8;
  const GaussRule<Real>& rule = fine_rule<Real>();
  Real sum = 0;
  for (int panel = 0; panel < panels; ++panel) {
    for (Index q = 0; q < rule.size(); ++q) {
      sum += rule.weights[q] * smooth_step<Real>(t * (Real(panel) + rule.nodes[q]) / panels);
    }
  }
  return sum * t / panels;
}

}  // namespace detail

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
  std::string description() const { return detail::spelled("CutoffWeight", {{"radius", radius}}); }
};

}  // namespace ono
