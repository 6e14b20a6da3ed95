#pragma once

#include <algorithm>

#include <ono/core/state_memory.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/bands.hpp>

// What the steppers' estimates have in common. They are heuristic; docs/estimates.dox has the model.
namespace ono::detail {

/// A band with this fraction of u holds some of its main waves. Those are no ripples on a background, and
/// steps that span their periods may miss all that the nonlinear term does to them.
inline constexpr double main_waves = 0.1;

/// Starts an estimate from `errors.size`, which holds the bands of u times `scale`. Returns the factor that
/// makes such bands relative to ‖u‖.
inline double begin_estimate(StepErrors& errors, double scale) {
  double squares = 0;
  for (const double band : errors.size) {
    squares += band * band;
  }
  const double unit = squares > 0 ? 1 / sqrt(squares) : 0;
  for (double& band : errors.size) {
    band *= unit;
  }
  errors.norm = squares > 0 ? sqrt(squares) / scale : 0;
  errors.waves = errors.size;
  errors.secular.setZero(errors.size.size());
  errors.oscillatory.setZero(errors.size.size());
  return unit;
}

/// Harmonics that are bound to a hump have no phase of their own, so their errors do not add up in place.
/// They change the speed of the whole hump, by their overlap with it. On entry `errors.secular` holds the
/// error of such harmonics, and `free(band)` gives that of the free waves.
///
/// An error that oscillates faster than the steps can follow overlaps only with the `waves` that do so too.
/// Those include the response that the steps have dropped, and that overlap is the nonlinear shift in the
/// frequency of a weak wave, which would else be lost with it.
template <class Free>
void transfer_to_humps(StepErrors& errors, double weight, const Free& free) {
  constexpr Index extent = 3 * bands_per_octave;  // A hump's spectrum extends this far below its harmonics.
  const Bands& size = errors.size;
  double hump = 0;
  Index lowest = size.size();
  Array<double, max_bands> phase_errors;
  for (Index band = size.size() - 1; band >= 0; --band) {
    for (; lowest > std::max<Index>(band - extent, std::min<Index>(band, 1)); --lowest) {
      hump += size[lowest - 1] * size[lowest - 1];
    }
    phase_errors[band] =
        hump > 0 ? errors.secular[band] * std::max(errors.waves[band], errors.oscillatory[band]) / hump : 0;
  }
  double phase_error = 0;
  for (Index band = 0, next = 0; band < size.size(); ++band) {
    for (; next < std::min(band + extent + 1, size.size()); ++next) {
      phase_error += phase_errors[next];
    }
    errors.secular[band] = std::max(free(band), band == 0 ? 0 : weight * phase_error * size[band]);
  }
}

/// An envelope of the spherical Bessel function j_s(x). A step's defect is a multiple of Legendre's P_s, so
/// this is the fraction of it that is left in a wave whose phase changes by 2x during the step.
template <Index s>
double bessel_envelope(double x, bool falling = true) {
  const double rising = std::min(x, sqrt(double{s * (2 * s + 3)}));
  const double bend = rising * rising / (4 * s + 6);
  double value = 1 / (1 + bend * (1 + bend / 2 * (1 + bend / 3)));
  for (Index k = 1; k <= s; ++k) {
    value *= rising * (1 / static_cast<double>(2 * k + 1));
  }
  return falling && value * x > 1 ? 1 / x : value;
}

/// a / b, for the norms of a band that may be empty.
inline double bounded_ratio(double a, double b) {
  constexpr double largest = 1e30;  // Its powers in the estimates stay finite.
  return a < largest * b ? a / b : largest;
}

}  // namespace ono::detail
