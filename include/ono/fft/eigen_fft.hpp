#pragma once

#include <concepts>
#include <string>

#include <ono/core/scalar.hpp>
#include <ono/detail/fft/eigen_plan.hpp>
#include <ono/fft/concept.hpp>

namespace ono {

/// Eigen's FFT: nothing to link, and the default unless `ono::fftw` is linked.
struct EigenFft {
  /// Eigen computes its twiddle factors in `double`. If the host has made it use another library, which need
  /// not be safe on several threads, ono's own transforms serve every length.
  template <class Real>
  static constexpr bool supports = detail::eigen_has_its_own_fft &&
                                   (std::same_as<Real, float> || std::same_as<Real, double>);

  /// See `FftPolicy`.
  template <class Real>
  using RealPlan = detail::EigenPlan<Real>;

  /// See `Described`.
  static std::string description() { return "EigenFft"; }
};

}  // namespace ono
