#pragma once

#include <type_traits>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/exact/concept.hpp>

namespace ono {

/// The soliton of `IntermediateLongWave`, 2a sin aδ / (cosh a(x − ct − d) + cos aδ) with c = 1/δ − a cot aδ.
struct IntermediateLongWaveSoliton {
  double depth = 1;       ///< δ.
  double wavenumber = 1;  ///< a, the rate at which its tails decay, with 0 < aδ < π.
  double position = 0;    ///< d, where its crest is at t = 0.

  /// u(x, t).
  template <detail::Coordinate X, class Real = detail::RealFor<X>>
  Real operator()(const X& x, const std::type_identity_t<Real>& t) const {
    using namespace detail;
    const auto a = Real(wavenumber);
    const Real angle = a * Real(depth);
    require(depth > 0 && angle > 0 && angle < pi<Real>(), "the soliton has the depth ", depth,
            " and the wavenumber ", wavenumber, ", but both must be positive and their product below π");
    const Real c = 1 / Real(depth) - a / tan(angle);
    return detail::checked_solution<Real>(2 * a * sin(angle) /
                                          (cosh(a * (Real(x) - c * t - Real(position))) + cos(angle)));
  }

  /// u(·, t).
  template <class Time>
  auto at(const Time& t) const {
    return detail::at_time(*this, t);
  }
};

}  // namespace ono
