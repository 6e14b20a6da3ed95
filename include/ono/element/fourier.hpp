#pragma once

#include <string>

#include <ono/core/domain.hpp>
#include <ono/detail/space/fourier_system.hpp>
#include <ono/element/concept.hpp>

namespace ono {

/// Trigonometric polynomials on `Periodic{a, b, n}`, with products computed free of aliasing. The degree is
/// K = (n − 1)/2, rounded down. The coefficients are those of the K cosines of x − a, then of the K sines,
/// then the mean. For an even n a last one stays zero.
struct Fourier {
  static constexpr bool spectral = true;  ///< See `SpectralBasis`.

  /// See `SpectralBasis`.
  template <class Real>
  using Domain = BasicPeriodic<Real>;

  /// See `SpectralBasis`.
  template <class Real, class Equation, class Fft>
  using System = detail::FourierSystem<Real, Equation, Fft>;

  /// See `Described`.
  static std::string description() { return "Fourier"; }
};

}  // namespace ono
