#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <limits>
#include <string>
#include <vector>

#include <ono/detail/sea/layers.hpp>

// Density against depth, and how much a change of it matters.
namespace ono::detail::sea {

inline constexpr double gravity = 9.81;
inline constexpr double usual_sound_speed = 1510;  // It is within 3 % of that in all seas.

struct Level {
  double depth;
  double density;
  std::size_t row = 0;  // Of the cast that it comes from.
};

using Levels = std::vector<Level>;

inline bool is_shallower(const Level& p, const Level& q) {
  return p.depth < q.depth;
}

/// Over the depth.
inline double mean_density(const Levels& levels) {
  double sum = 0;
  for (std::size_t j = 1; j < levels.size(); ++j) {
    sum += (levels[j].density + levels[j - 1].density) / 2 * (levels[j].depth - levels[j - 1].depth);
  }
  return sum / (levels.back().depth - levels.front().depth);
}

/// N² is g/ρ₀ times the rise of density with depth, for the mean density ρ₀.
inline WaterColumn column_of(const Levels& levels, double bottom) {
  const double mean = mean_density(levels);
  std::vector<WaterColumn::Point> points;
  points.reserve(levels.size());
  for (const Level& level : levels) {
    points.push_back({level.depth, gravity * (level.density - levels.front().density) / mean});
  }
  return {points, bottom};
}

/// Whether the least rise of density with depth, over a fifth of the cast, is that of compression: ρg/c² for
/// the speed of sound c, or about 4.4 kg/m³ a kilometre. Potential density mostly has less somewhere.
struct Compression {
  explicit Compression(const Levels& levels) {
    const double span = levels.back().depth - levels.front().depth;
    const double usual = levels.back().density * gravity / (usual_sound_speed * usual_sound_speed);
    auto lower = levels.begin();
    for (const Level& upper : levels) {
      lower = std::find_if(lower, levels.end(),
                           [&](const Level& row) { return row.depth > upper.depth + span / 5; });
      if (lower != levels.end()) {
        least = std::min(least, (lower->density - upper.density) / (lower->depth - upper.depth) / usual);
      }
    }
  }

  bool is_ruled_out() const { return least < 0.6; }
  bool is_likely() const { return !is_ruled_out() && least < 1.5; }

  double least = std::numeric_limits<double>::max();  // In units of compression.
};

/// The nearest profile without inversions, by pooling adjacent violators (Ayer, Brunk, Ewing, Reid and
/// Silverman, 1955). Returns the largest change of density, and its depth.
inline Level mix_inversions(Levels& levels) {
  struct Pool {
    double density;
    double thickness;
    std::size_t end;
  };
  const double span = levels.back().depth - levels.front().depth;
  std::vector<Pool> pools;
  for (std::size_t j = 0; j < levels.size(); ++j) {
    const double thickness =
        levels[std::min(j + 1, levels.size() - 1)].depth - levels[j - (j > 0 ? 1 : 0)].depth;
    Pool pool{levels[j].density, thickness + epsilon<double>() * span, j + 1};
    for (; !pools.empty() && pools.back().density > pool.density; pools.pop_back()) {
      pool.thickness += pools.back().thickness;
      pool.density += (pools.back().density - pool.density) * pools.back().thickness / pool.thickness;
    }
    pools.push_back(pool);
  }
  Level worst{0, 0};
  auto pool = pools.begin();
  for (std::size_t j = 0; j < levels.size(); ++j) {
    pool += j == pool->end ? 1 : 0;
    const double change = std::abs(std::exchange(levels[j].density, pool->density) - pool->density);
    worst = change > worst.density ? Level{levels[j].depth, change} : worst;
  }
  return worst;
}

/// That of the first mode to about three digits, from levels in any order. It is zero in unstratified water.
inline double rough_speed(const Levels& levels, double bottom) {
  constexpr std::size_t bins = 512;
  constexpr double coarser = 1e3;  // Than the layers of a `Mode`.
  Levels means(bins + 1, {0, 0});
  for (const Level& level : levels) {
    Level& sum = means[static_cast<std::size_t>(std::clamp(level.depth / bottom, 0.0, 1.0) * bins)];
    sum = {sum.depth + level.depth, sum.density + level.density, sum.row + 1};
  }
  std::erase_if(means, [](const Level& sum) { return sum.row == 0; });
  for (Level& sum : means) {
    sum = {sum.depth / static_cast<double>(sum.row), sum.density / static_cast<double>(sum.row)};
  }
  if (means.size() < 2) {
    return 0;
  }
  mix_inversions(means);
  const WaterColumn column = column_of(means, bottom);
  const double guess = column.moment([=](double depth) { return depth * (1 - depth / bottom); });
  constexpr double rounding = 1e-9;  // Of the speed of surface waves, squared.
  return guess > rounding * gravity * bottom
             ? 1 / std::sqrt(Layers({column}, coarser * guess, false).eigenvalue(1, 0, 1 / guess))
             : 0;
}

/// Records a choice that has led to the `chosen` levels. It is also a warning if the `other` ones have a
/// speed that differs by over 2 %. `otherwise` says what they are.
inline void weigh(const Levels& chosen, const Levels& other, const std::string& choice,
                  const std::string& otherwise, Remarks& remarks) {
  constexpr double matters = 0.02;
  const double ratio = rough_speed(other, chosen.back().depth) / rough_speed(chosen, chosen.back().depth);
  if (ratio > 0 && is_finite(ratio) && std::abs(ratio - 1) > matters) {
    remarks.warnings.push_back(joined(choice, ". The speed would be ", std::round(100 * std::abs(ratio - 1)),
                                      ratio > 1 ? " % higher " : " % lower ", otherwise));
  }
  remarks.assumed.push_back(choice);
}

}  // namespace ono::detail::sea
