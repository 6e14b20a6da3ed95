#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <vector>

#include <ono/detail/samples/sample_grid.hpp>

namespace ono::detail::sampled {

/// Samples between two jumps.
struct Stretch {
  Column x;
  Column u;
};

/// Cuts samples where they step: by a noticeable part of their range, and far more steeply than before and
/// after. The jump is put midway. One sample may lie on it, and then moves it so as to keep the integral.
/// Each stretch gets a sample on the jump, from the parabola through its last three.
inline std::vector<Stretch> stretches_of(const Column& x, const Column& u) {
  constexpr double noticeable = 0.02;
  constexpr double steeper = 8;    // The steepest part of a front with four samples on it is less so.
  constexpr std::size_t side = 4;  // The samples on each side that show that.

  const double least_height = noticeable * range_of(u).length();
  const auto slope = [&](std::size_t i) { return std::abs(u[i + 1] - u[i]) / (x[i + 1] - x[i]); };
  const auto is_step = [&](std::size_t first, std::size_t last) {
    double beside = 0;
    for (std::size_t j = 0; j + 1 < side; ++j) {
      beside = std::max({beside, slope(first - 1 - j), slope(last + j)});
    }
    const double height = std::abs(u[last] - u[first]);
    return height > least_height && height > steeper * beside * (x[last] - x[first]) &&
           (u[first + 1] - u[first]) * (u[last] - u[first + 1]) >= 0;
  };
  const auto continued = [&](std::size_t first, double place) {
    const auto line = [&](std::size_t i) {
      return std::lerp(u[i], u[i + 1], (place - x[i]) / (x[i + 1] - x[i]));
    };
    return std::lerp(line(first), line(first + 1), (place - x[first]) / (x[first + 2] - x[first]));
  };
  std::vector<Stretch> all(1);
  for (std::size_t i = 0; i < x.size(); ++i) {
    all.back().x.push_back(x[i]);
    all.back().u.push_back(u[i]);
    for (const std::size_t last : {i + 1, i + 2}) {
      const bool has_room = all.back().x.size() >= side && i + 1 >= side && last + side <= x.size();
      if (has_room && is_step(i, last) && (last == i + 1 || !is_step(i + 1, last))) {
        const double part = last == i + 1 ? 0.5 : 0.25 + (u[last] - u[i + 1]) / (u[last] - u[i]) / 2;
        const double place = std::lerp(x[i], x[last], part);
        all.back().x.push_back(place);
        all.back().u.push_back(continued(i - 2, place));
        all.push_back({{place}, {continued(last, place)}});
        i = last - 1;
        break;
      }
    }
  }
  return all;
}

}  // namespace ono::detail::sampled
