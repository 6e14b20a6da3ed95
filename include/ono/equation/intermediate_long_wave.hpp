#pragma once

#include <string>

#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/concept.hpp>

namespace ono {
namespace detail {

/// z coth z − 1, without cancellation for small z.
template <class Real>
Real z_coth_minus_one(const Real& z) {
  using std::tanh;
  return z < 1 ? lambert_fraction<Real>(z * z) : Real(z / tanh(z) - 1);
}

}  // namespace detail

/// The intermediate long wave equation, for internal waves over a layer of finite depth δ, on `Periodic`.
/// It tends to `BenjaminOno` as δ grows, and to `KdV` with dispersion βδ/3 as δ shrinks.
struct IntermediateLongWave {
  double depth = 1;         ///< δ.
  double speed = 0;         ///< c.
  double nonlinearity = 1;  ///< α.
  double dispersion = 1;    ///< β.

  static constexpr int flux_degree = 2;  ///< See `EquationPolicy`.

  /// Throws if a coefficient is out of range.
  void validate() const {
    detail::require_positive("the depth", depth);
    detail::require_coefficients(*this);
  }

  /// α u²/2.
  template <RealNumber Real>
  Real flux(const Real& u) const {
    return detail::power_flux<2>(nonlinearity, u);
  }

  /// β (k coth δk − 1/δ) − c.
  template <RealNumber Real>
  Real symbol(const Real& k) const {
    const Real z = Real(depth) * k;
    return Real(dispersion) * detail::z_coth_minus_one(z) / Real(depth) - Real(speed);
  }

  /// See `Described`.
  std::string description() const {
    return detail::describe(
        "IntermediateLongWave",
        {{"depth", depth}, {"speed", speed}, {"nonlinearity", nonlinearity}, {"dispersion", dispersion}});
  }
};

}  // namespace ono
