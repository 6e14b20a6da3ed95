#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/samples/fill_values.hpp>
#include <ono/detail/samples/rounding.hpp>

namespace ono::detail::sampled {

inline constexpr std::size_t min_samples = 4;

/// With sizes below this and spacings above its reciprocal, third derivatives cannot overflow.
inline constexpr double max_magnitude = 1e50;

inline void require_samples(const Column& x, const Column& u) {
  require(x.size() == u.size(), "the samples have ", x.size(), " x and ", u.size(),
          " u, but need one u for each x");
  require(x.size() >= min_samples, "there are ", x.size(), " samples, but a profile needs at least ",
          min_samples);
  for (std::size_t i = 0; i < x.size(); ++i) {
    require(std::abs(x[i]) <= max_magnitude && std::abs(u[i]) <= max_magnitude, "sample ", i,
            " has x = ", x[i], " and u = ", u[i], ", but both must be finite and at most ", max_magnitude,
            " in size");
    if (i > 0) {
      require(x[i] - x[i - 1] >= 1 / max_magnitude, "sample ", i, " has x = ", x[i], " after x = ", x[i - 1],
              ", but x must ascend, by at least ", 1 / max_magnitude,
              "; sort the samples and remove repeats");
    }
  }
  if (const std::vector<std::size_t> fills = fill_values_in(u); !fills.empty()) {
    refuse("sample ", fills[0], " has u = ", u[fills[0]], " at x = ", x[fills[0]],
           ", which is the fill value of a missing measurement; leave out such samples, of which there are ",
           fills.size());
  }
}

/// Refuses a gap that takes over a quarter of the range and dwarfs the spacing on both of its sides.
inline void require_no_hole(const Column& x) {
  constexpr double dwarfs = 10;  // A graded grid has smaller ratios.
  constexpr double quarter = 0.25;
  for (std::size_t i = 1; i < x.size(); ++i) {
    const double gap = x[i] - x[i - 1];
    const double before = i > 1 ? x[i - 1] - x[i - 2] : 0;
    const double after = i + 1 < x.size() ? x[i + 1] - x[i] : 0;
    require(gap <= quarter * (x.back() - x.front()) || gap <= dwarfs * std::max(before, after),
            "the samples do not cover x = ", x[i - 1], " to ", x[i],
            ", over a quarter of their range; add samples there, or remove a stray one");
  }
}

inline double widest_spacing(const Column& x) {
  double widest = 0;
  for (std::size_t i = 1; i < x.size(); ++i) {
    widest = std::max(widest, x[i] - x[i - 1]);
  }
  return widest;
}

inline Column equally_spaced(double first, double last, std::size_t count) {
  Column x(count);
  for (std::size_t i = 0; i < count; ++i) {
    x[i] = std::lerp(first, last, static_cast<double>(i) / static_cast<double>(count - 1));
  }
  return x;
}

/// The equally spaced points nearest to x in the sense of least squares, which averages rounding away.
inline Column fitted_uniform(const Column& x) {
  const Column chord = equally_spaced(x.front(), x.back(), x.size());
  const Column tilt = equally_spaced(-1, 1, x.size());
  double shift = 0;
  double moment = 0;
  double norm = 0;
  for (std::size_t i = 0; i < x.size(); ++i) {
    shift += (x[i] - chord[i]) / static_cast<double>(x.size());
    moment += (x[i] - chord[i]) * tilt[i];
    norm += tilt[i] * tilt[i];
  }
  return equally_spaced(x.front() + shift - moment / norm, x.back() + shift + moment / norm, x.size());
}

inline double largest_difference(const Column& p, const Column& q) {
  double largest = 0;
  for (std::size_t i = 0; i < p.size(); ++i) {
    largest = std::max(largest, std::abs(p[i] - q[i]));
  }
  return largest;
}

/// The positions of samples, with their rounding undone as far as it can be.
struct Grid {
  Column x;
  bool uniform = false;
  double error = 0;  ///< How far the ends may be from their true places.

  double span() const { return x.back() - x.front(); }
  double first_spacing() const { return x[1] - x[0]; }
  double last_spacing() const { return x.back() - x[x.size() - 2]; }

  /// How far a domain may miss the ends: either may have been written with six digits.
  double slack() const {
    constexpr double sixth_digit = 1e-5;
    return std::min(std::max(error, sixth_digit * std::max(-x.front(), x.back())),
                    std::min(first_spacing(), last_spacing()) / 2);
  }
};

/// The grid of the samples, which are validated.
inline Grid grid_of(const Column& x, const Column& u) {
  require_samples(x, u);
  require_no_hole(x);
  const Rounding rounding = rounding_of(x);
  const auto count = static_cast<double>(x.size());
  const double spacing = (x.back() - x.front()) / (count - 1);
  const double ulp = epsilon<double>() * range_of(x).reach();

  // Short numbers, as in 0, 10, 21, 30, are more likely exact than rounded. A running sum drifts by n ulp.
  constexpr int many_digits = 5;
  constexpr double if_long = 0.25;  // The most of a spacing that is put down to rounding.
  constexpr double if_short = 0.01;
  const bool long_numbers = rounding.digits >= many_digits;
  const double allowed = std::min(rounding.unit + count * ulp, spacing * (long_numbers ? if_long : if_short));
  const Column fitted = fitted_uniform(x);
  const double residual = largest_difference(x, fitted);
  constexpr double distinct = 64;        // Closer points look equally spaced by rounding alone.
  const double of_arithmetic = 4 * ulp;  // Of the fit, and of the parsing before it.
  if (residual <= allowed && spacing > distinct * ulp) {
    const double error = 2 * residual + of_arithmetic;
    return {equally_spaced(restored(fitted.front(), error), restored(fitted.back(), error), x.size()), true,
            error};
  }
  Grid grid{x, false, of_arithmetic + (long_numbers ? rounding.unit : 0)};
  grid.error = std::min({grid.error, grid.first_spacing() / 2, grid.last_spacing() / 2});
  return grid;
}

}  // namespace ono::detail::sampled
