#pragma once

#include <algorithm>

#include <ono/detail/time/frame.hpp>

namespace ono::detail {

/// What the error of an Adams step owes to waves that travel at their own linear speed. It is heuristic.
template <DiagonalSystem System>
struct FreeWaves {
  using Real = typename System::Real;

  /// In a mode that turns by a radian or more in a step, the error is that of free waves which ride on the
  /// background, and it can cost no more than them. A wave of size ε and phase per step θ has the local error
  /// C ε k U Δt θᵖ, where θ saturates as the differences of F do, and exponential weights fall as 1/θ.
  void find_sizes(int order, const Background& background, StepErrors& errors) const {
    constexpr double error_constant = 0.02;  // C. Adams–Moulton's are 0.026 to 0.014 for the orders 4 to 6.
    constexpr double saturation = 1.7;       // A difference of F multiplies a wave by at most 2.
    constexpr double least_phase = 0.5;      // A slower wave is followed as well as a hump is.
    constexpr double halving_phase = 4;      // At which the weights have fallen to about a half.
    for (Index band = 1; band < errors.size.size(); ++band) {
      const Index k = middle_of(band, system.mode_count());
      const double phase = phase_of(k);
      if (phase > least_phase) {
        double per_size = error_constant * static_cast<double>(system.wavenumbers()[k]) * background.speed *
                          length / (1 + phase / halving_phase);
        for (int power = 0; power < order; ++power) {
          per_size *= std::min(phase, saturation);
        }
        errors.waves[band] = std::min(errors.size[band], bounded_ratio(errors.secular[band], per_size));
      }
    }
  }

  /// One that turns too fast for the steps keeps the wrong speed that the bias gives it, and misses its
  /// nonlinear shift. No difference of F need show that, since the steps may fall in with its period.
  /// `changes` holds the bands of Δt u_t, and `wrong_speed` is the bias.
  void add_error_of_fast_ones(const Bands& changes, double wrong_speed, StepErrors& errors) const {
    constexpr double fast = 2;    // In radians a step.
    constexpr double free = 0.5;  // A band is free if it changes at this part of its linear rate.
    for (Index band = 1; band < errors.size.size(); ++band) {
      const Index k = middle_of(band, system.mode_count());
      if (changes[band] > std::max(fast, free * phase_of(k)) * errors.size[band]) {
        errors.waves[band] = errors.size[band];
        const double missed = errors.size[band] > main_waves ? errors.phase_per_step / 2 : 0;
        errors.secular[band] += errors.size[band] * (missed + static_cast<double>(system.wavenumbers()[k]) *
                                                                  (wrong_speed * length));
      }
    }
  }

  /// Of a free wave in a step.
  double phase_of(Index k) const {
    return static_cast<double>(sqrt(frame.rate(system, Cursor<Single<Real>>{k}).squared_modulus().raw)) *
           length;
  }

  const System& system;
  const Frame<Real>& frame;
  double length;  // Of the step, in the time of the splitting.
};

}  // namespace ono::detail
