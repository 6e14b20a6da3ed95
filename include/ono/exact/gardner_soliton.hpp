#pragma once

#include <type_traits>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/exact/concept.hpp>

namespace ono {

/// The solitary wave of `ExtendedKdV{.cubic = α₁}`, 6c / (1 ± B cosh(√c (x − ct − d))) with B² = 1 + 6α₁c.
/// For α₁ < 0 it widens to a table of the height −1/α₁ as B goes to zero.
struct GardnerSoliton {
  double cubic = 0;       ///< α₁.
  double speed = 1;       ///< c > 0, and below −1/6α₁ if α₁ < 0.
  double position = 0;    ///< d, where its crest is at t = 0.
  bool negative = false;  ///< Whether it has the lower sign. That trough exists for α₁ > 0.

  /// u(x, t).
  template <detail::Coordinate X, class Real = detail::RealFor<X>>
  Real operator()(const X& x, const std::type_identity_t<Real>& t) const {
    using namespace detail;
    require_positive("the soliton's speed", speed);
    const auto c = Real(speed);
    const Real square = 1 + 6 * Real(cubic) * c;
    require(square > 0, "with the cubic coefficient ", cubic, " no soliton has the speed ", speed,
            "; it must be below ", -1 / (6 * cubic));
    require(!negative || cubic > 0, "a negative soliton needs a positive cubic coefficient, not ", cubic);
    const Real b = (negative ? -1 : 1) * sqrt(square);
    return checked_solution<Real>(6 * c / (1 + b * cosh(sqrt(c) * (Real(x) - c * t - Real(position)))));
  }

  /// u(·, t).
  template <class Time>
  auto at(const Time& t) const {
    return detail::at_time(*this, t);
  }
};

}  // namespace ono
