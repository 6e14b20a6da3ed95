#pragma once

#include <type_traits>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/exact/concept.hpp>

namespace ono {

/// The soliton of `KdV`, 3c sech²(√c (x − ct − d)/2).
struct KdVSoliton {
  double speed = 1;     ///< c > 0.
  double position = 0;  ///< d, where its crest is at t = 0.

  /// u(x, t).
  template <detail::Coordinate X, class Real = detail::RealFor<X>>
  Real operator()(const X& x, const std::type_identity_t<Real>& t) const {
    using namespace detail;
    require_positive("the soliton's speed", speed);
    const auto c = Real(speed);
    const Real sech = 1 / cosh(sqrt(c) * (Real(x) - c * t - Real(position)) / 2);
    return detail::checked_solution<Real>(3 * c * sech * sech);
  }

  /// u(·, t).
  template <class Time>
  auto at(const Time& t) const {
    return detail::at_time(*this, t);
  }
};

}  // namespace ono
