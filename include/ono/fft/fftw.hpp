#pragma once

#include <string>
#include <type_traits>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/fft/fftw_plan.hpp>
#include <ono/fft/concept.hpp>

namespace ono {

/// FFTW, which is licensed under the GPL: the default when the target `ono::fftw` is linked.
struct Fftw {
  /// Whether to time several plans and keep the fastest. Rounding may then differ from run to run.
  bool measure = false;

  static constexpr bool chooses_instructions = true;  ///< See `FftPolicy`.

  /// FFTW comes in the three built-in precisions.
  template <class Real>
  static constexpr bool supports = std::is_floating_point_v<Real>;

  /// See `FftPolicy`.
  template <class Real>
  using RealPlan = detail::FftwRealPlan<Real>;

  /// See `Described`.
  std::string description() const { return measure ? "Fftw{.measure = true}" : "Fftw"; }
};

}  // namespace ono
