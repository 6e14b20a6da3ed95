#pragma once

#include <ono/core/domain.hpp>
#include <ono/core/scalar.hpp>
#include <ono/core/state_memory.hpp>

namespace ono {

/// The solution at one time. It is a plain value: a copy continues bit for bit.
template <RealNumber Real>
struct BasicState {
  TimeOf<Real> time = 0;               ///< t.
  Vector<Real> coefficients;           ///< u in the scheme's basis, in the order that the element describes.
  detail::Memory<Real> detail_memory;  ///< The library's own notes. Not part of the interface.
};

using State = BasicState<double>;  ///< The state of a scheme in `double`.

/// The quantities that the equation conserves; see `EquationPolicy`.
template <RealNumber Real>
struct Invariants {
  Real mass = 0;      ///< Q₁ = ∫u.
  Real momentum = 0;  ///< Q₂ = ∫u²/2.
  Real energy = 0;    ///< Q₃, which is ∫(u³/3 − u H u_x) for Benjamin–Ono.
};

}  // namespace ono
