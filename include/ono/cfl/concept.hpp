#pragma once

#include <concepts>

namespace ono {

/// What a CFL condition may know of the scheme and the state.
struct CflData {
  double spacing = 0;        ///< Δx.
  double wave_speed = 0;     ///< The largest |f'(u)| on the mesh, plus the speed of long linear waves.
  double weighted_norm = 0;  ///< ‖u‖_φ.
  double nonlinearity = 0;   ///< f''(0), if the flux is quadratic.
  double inverse_constant = 0;  ///< The element's C₂ in ‖v'‖²_∞ ≤ C₂ ‖v‖²/Δx³. Zero for spectral bases.
};

struct NoCflCheck;

/// A limit on the step, checked before each one. Models: `NoCflCheck`, `AdvectiveCfl`, `TheoremCfl`.
///
/// - `cfl.longest_step(data)`: the longest step allowed, given a `CflData`. It may be infinite.
template <class C>
concept CflPolicy = std::same_as<C, NoCflCheck> || requires(const C& cfl, const CflData& data) {
  { cfl.longest_step(data) } -> std::convertible_to<double>;
};

}  // namespace ono
