#pragma once

#include <algorithm>

#include <ono/core/state_memory.hpp>

// Errors in time are judged band by band, since a wave's frequency decides how they add up, and its size how
// much it can lose. The first modes are a band each, and then there are four bands to an octave.
namespace ono::detail {

inline constexpr Index bands_per_octave = 4;

inline constexpr Index max_bands = 32 * bands_per_octave;

/// The first mode of a band.
inline Index band_start(Index band) {
  return band < 2 * bands_per_octave
             ? band
             : (bands_per_octave + band % bands_per_octave) << (band / bands_per_octave - 1);
}

inline Index middle_of(Index band, Index modes) {
  return (band_start(band) + std::min(band_start(band + 1), modes) - 1) / 2;
}

inline Index band_count(Index modes) {
  Index count = 0;
  while (band_start(count) < modes) {
    ++count;
  }
  return count;
}

/// The norm in each band, from the square of the norm in each mode.
template <class Squared>
void collect_bands(Index modes, const Squared& squared, Bands& norms) {
  norms.resize(band_count(modes));
  for (Index band = 0; band < norms.size(); ++band) {
    decltype(squared(0)) sum = 0;
    for (Index k = band_start(band), end = std::min(band_start(band + 1), modes); k < end; ++k) {
      sum += squared(k);
    }
    norms[band] = sqrt(static_cast<double>(sum));
  }
}

/// The norm in the modes from `from` to `to`, which are fractions of all `modes`, as far as the bands tell.
inline double norm_between(const Bands& norms, Index modes, double from, double to) {
  const auto count = static_cast<double>(modes);
  double sum = 0;
  for (Index band = 0; band < norms.size(); ++band) {
    const auto first = static_cast<double>(band_start(band));
    const auto end = static_cast<double>(std::min(band_start(band + 1), modes));
    const double overlap = std::max(std::min(end, to * count) - std::max(first, from * count), 0.0);
    sum += overlap / (end - first) * norms[band] * norms[band];
  }
  return sqrt(sum);
}

/// The norm of the part of u that jumps and kinks account for. Theirs is a power law, which the finest
/// octaves show: from one to the next it falls by √2 for a jump and by √8 for a kink.
inline double rough_part(const Bands& norms, Index modes) {
  constexpr double steepest = 3.6;
  constexpr double scatter = 4;
  const double fine = norm_between(norms, modes, 0.5, 1);
  const double fall = sqrt(norm_between(norms, modes, 0.125, 0.25) / fine);
  if (!(fall < steepest)) {
    return 0;
  }
  double sum = 0;
  double law = scatter * fine;
  for (double to = 1; to * static_cast<double>(modes) > 1; to /= 2, law *= fall) {
    const double part = std::min(norm_between(norms, modes, to / 2, to), law);
    sum += part * part;
  }
  return sqrt(sum);
}

}  // namespace ono::detail
