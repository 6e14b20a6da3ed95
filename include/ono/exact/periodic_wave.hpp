#pragma once

#include <type_traits>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/exact/concept.hpp>

namespace ono {

/// The periodic travelling wave of Benjamin–Ono, 2cδ² / (1 − √(1 − δ²) cos(cδ (x − ct − d))), where
/// δ = 2π / (c · period) must be below 1.
struct PeriodicWave {
  double speed = 1;     ///< c.
  double period = 30;   ///< The wavelength.
  double position = 0;  ///< d, where a crest is at t = 0.

  /// u(x, t).
  template <detail::Coordinate X, class Real = detail::RealFor<X>>
  Real operator()(const X& x, const std::type_identity_t<Real>& t) const {
    using namespace detail;
    const auto c = Real(speed);
    const Real delta = 2 * pi<Real>() / (c * Real(period));
    require(speed > 0 && delta > 0 && delta < 1, "the periodic wave has the speed ", speed,
            " and the period ", period, ", but both must be positive and their product above 2π");
    return detail::checked_solution<Real>(
        2 * c * delta * delta /
        (1 - sqrt(1 - delta * delta) * cos(c * delta * (Real(x) - c * t - Real(position)))));
  }

  /// u(·, t).
  template <class Time>
  auto at(const Time& t) const {
    return detail::at_time(*this, t);
  }
};

}  // namespace ono
