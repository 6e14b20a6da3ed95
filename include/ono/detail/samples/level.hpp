#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <ono/detail/approx/smooth_step.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/samples/rounding.hpp>

namespace ono::detail::sampled {

/// An end is one in so many of the samples: enough to average noise, and seldom enough to hold a wave.
inline constexpr std::size_t ends_in_all = 20;

/// The median of both ends.
inline double level_at_ends(const Column& u) {
  const auto count = static_cast<std::ptrdiff_t>(u.size() / ends_in_all + 1);
  Column ends(u.begin(), u.begin() + count);
  ends.insert(ends.end(), u.end() - count, u.end());
  std::sort(ends.begin(), ends.end());
  return (ends[ends.size() / 2] + ends[ends.size() / 2 - 1]) / 2;
}

/// What one end shows.
struct End {
  End(const Column& u, bool front) {
    constexpr double slight = 0.01;  // Of the range of u.
    const std::size_t count = std::min(u.size() / ends_in_all + 2, u.size() / 2);
    const auto at = [&](std::size_t j) { return u[front ? j : u.size() - 1 - j]; };
    Column bends;
    double inner = 0;
    for (std::size_t j = 0; j < count; ++j) {
      mean += at(j) / static_cast<double>(count);
      inner += at(j + count) / static_cast<double>(count);
    }
    for (std::size_t j = 3; j < u.size(); ++j) {
      bends.push_back(std::abs(u[j] - 3 * u[j - 1] + 3 * u[j - 2] - u[j - 3]));
    }
    // The median of third differences is three standard deviations of the noise.
    noise = median(std::move(bends)) / 3;
    double farthest = 0;
    for (std::size_t j = 0; j < count; ++j) {
      farthest = std::max(farthest, std::abs(at(j) - mean));
    }

    const double allowed = slight * range_of(u).length();
    constexpr double deviations = 4;  // Noise goes further in one sample of ten thousand.
    constexpr double too_noisy = 5;   // A doubt of so many times what is allowed would hide a slope.
    doubt = deviations * noise / std::sqrt(static_cast<double>(count));
    is_level =
        farthest <= allowed / 2 || (farthest <= allowed / 2 + deviations * noise &&
                                    std::abs(inner - mean) <= allowed + doubt && doubt < too_noisy * allowed);
  }

  double mean = 0;
  double noise = 0;  // Its standard deviation, over all the samples.
  double doubt = 0;  // Of the mean, by the noise.
  bool is_level = false;
};

/// Whether an end is within `most` of zero, but for its noise.
inline bool ends_in_noise(const Column& u, bool front, double most) {
  if (u.size() < ends_in_all) {
    return false;
  }
  const End end(u, front);
  return end.is_level && std::abs(end.mean) <= most + end.doubt;
}

/// Whether the ends are level and differ. Equal ones are more likely a still level that was not subtracted.
inline bool is_bore(const Column& u) {
  constexpr double distinct = 0.03;  // Of the range.
  if (u.size() < 4) {
    return false;
  }

  const End front(u, true);
  const End back(u, false);
  return front.is_level && back.is_level &&
         std::abs(back.mean - front.mean) > distinct * range_of(u).length() + front.doubt + back.doubt;
}

/// Brings u to zero over this fraction of the range at each end, with all its derivatives.
inline void taper(const Column& x, Column& u, double fraction) {
  const double width = fraction * (x.back() - x.front());
  for (std::size_t i = 0; i < x.size(); ++i) {
    u[i] *= smooth_step(std::min(x[i] - x.front(), x.back() - x[i]) / width);
  }
}

}  // namespace ono::detail::sampled
