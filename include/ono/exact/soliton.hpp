#pragma once

#include <type_traits>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/exact/concept.hpp>

namespace ono {

/// The Benjamin–Ono soliton 4c / (1 + c² (x − ct − d)²), with Q₁ = 4π, Q₂ = 4πc and Q₃ = 4πc².
struct Soliton {
  double speed = 1;     ///< c > 0.
  double position = 0;  ///< d, where its crest is at t = 0.

  /// Throws unless the speed is positive and the position finite.
  void validate() const {
    detail::require_positive("the soliton's speed", speed);
    detail::require_finite("the soliton's position", position);
  }

  /// u(x, t).
  template <detail::Coordinate X, class Real = detail::RealFor<X>>
  Real operator()(const X& x, const std::type_identity_t<Real>& t) const {
    validate();
    const auto c = Real(speed);
    const Real phase = c * (Real(x) - c * t - Real(position));
    return detail::checked_solution<Real>(4 * c / (1 + phase * phase));
  }

  /// u(·, t).
  template <class Time>
  auto at(const Time& t) const {
    return detail::at_time(*this, t);
  }
};

}  // namespace ono
