#pragma once

#include <string>

#include <ono/core/domain.hpp>
#include <ono/detail/space/rational_system.hpp>
#include <ono/element/concept.hpp>

namespace ono {

/// Rational functions on `WholeLine{centre, ℓ, n}`, which carry the 1/x² tails of solitons without
/// truncation: u = 2 Re Σ_{k<K} a_k ℓ (ℓ + ix)ᵏ / (ℓ − ix)ᵏ⁺¹, with x counted from the centre and K = n/2.
/// The coefficients are the real parts of the a_k, then the imaginary parts. For an odd n a last one stays
/// zero.
///
/// The local spacing grows like 1 + x²/ℓ², so radiation that runs far to the left is resolved poorly.
struct Rational {
  static constexpr bool spectral = true;  ///< See `SpectralBasis`.

  /// See `SpectralBasis`.
  template <class Real>
  using Domain = BasicWholeLine<Real>;

  /// See `SpectralBasis`.
  template <class Real, class Equation, class Fft>
  using System = detail::RationalSystem<Real, Equation, Fft>;

  /// See `Described`.
  static std::string description() { return "Rational"; }
};

}  // namespace ono
