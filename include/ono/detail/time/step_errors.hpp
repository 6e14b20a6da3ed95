#pragma once

#include <algorithm>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/scheme/bands.hpp>

namespace ono::detail {

/// The error of one step, sorted by how it adds up over many. All but `norm` are relative to ‖u‖.
struct StepErrors {
  /// A wave that is wholly out of phase is wrong by this many times its size, on average.
  static constexpr double most_lost = 1.4;

  /// How far a wave falls behind, per radian that it turns, for each unit of relative error in its size.
  static constexpr double lag_per_drift = 0.5;

  /// Sets `norm` and `size` from the bands of u times `scale`. Returns what makes such bands relative.
  double take_sizes(double scale) {
    double squares = 0;
    for (const double band : size) {
      squares += band * band;
    }
    const double unit = squares > 0 ? 1 / sqrt(squares) : 0;
    for (double& band : size) {
      band *= unit;
    }
    norm = squares > 0 ? sqrt(squares) / scale : 0;
    waves = size;
    lasting.setZero(size.size());
    passing.setZero(size.size());
    return unit;
  }

  /// The short waves that are bound to a hump have no phase of their own, so their errors do not add up in
  /// place. They change the speed of the whole hump, by their overlap with it. On entry `lasting` holds the
  /// error of such waves, and `free(band)` gives that of the free ones.
  template <class Free>
  void pass_on_to_humps(double weight, const Free& free) {
    constexpr Index reach = 3 * bands_per_octave;  // A hump's spectrum extends this far below such waves.
    double hump = 0;
    Index lowest = size.size();
    Array<double, 128> lags;
    for (Index band = size.size() - 1; band >= 0; --band) {
      for (; lowest > std::max<Index>(band - reach, std::min<Index>(band, 1)); --lowest) {
        hump += size[lowest - 1] * size[lowest - 1];
      }
      lags[band] = hump > 0 ? lasting[band] * size[band] / hump : 0;
    }
    double lag = 0;
    for (Index band = 0, next = 0; band < size.size(); ++band) {
      for (; next < std::min(band + reach + 1, size.size()); ++next) {
        lag += lags[next];
      }
      lasting[band] = std::max(free(band), band == 0 ? 0 : weight * lag * size[band]);
    }
  }

  /// Gives up the shortest waves, to this norm in all.
  void give_up(double amount) {
    double left = amount * amount;
    for (Index band = size.size() - 1; band >= 0 && left > 0; --band) {
      const double taken = std::min(left, waves[band] * waves[band]);
      const double kept = taken > 0 ? sqrt(1 - taken / (waves[band] * waves[band])) : 1;
      left -= taken;
      waves[band] *= kept;
      lasting[band] *= kept;
      passing[band] *= kept;
    }
  }

  /// The error of a run of such steps, if they were `ratio` times as long and so fewer. `growth` is the
  /// factor by which that changes the error of one.
  double over(double steps, double ratio = 1, double growth = 1) const {
    const double count = std::max(steps / ratio, 1.0);
    const double root = sqrt(count);
    double squares = 0;
    for (Index band = 0; band < size.size(); ++band) {
      const double kept = std::min(growth * count * lasting[band], most_lost * waves[band]);
      const double limit = std::max(most_lost * size[band], growth * passing[band]);
      const double error = std::min(kept + growth * root * passing[band], limit);
      squares += error * error;
    }
    return sqrt(squares) + growth * abs(drift) * count * (1 + lag_per_drift * turn * ratio * count / 2);
  }

  double norm = 0;   // ‖u‖.
  Bands size;        // The norm of u in each band.
  Bands waves;       // The part of it that the lasting errors are errors of.
  Bands lasting;     // Errors that keep in step with a wave, and so add up.
  Bands passing;     // Errors of changing phase, whose squares add up.
  double drift = 0;  // An error in the size of u, which changes its speed for good.
  double turn = 0;   // The angle through which the nonlinear term turns u in a step.
};

/// An envelope of the spherical Bessel function j_s(x). A step's defect is a multiple of Legendre's P_s, so
/// this is the share of it that is left in a wave that turns by 2x during the step.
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
inline double band_ratio(double a, double b) {
  constexpr double most = 1e30;
  return a < most * b ? a / b : most;
}

}  // namespace ono::detail
