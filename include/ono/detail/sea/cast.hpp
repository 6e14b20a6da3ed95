#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <string>
#include <vector>

#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>

// From the rows of a real cast to a stable profile.
namespace ono::detail::sea {

inline constexpr double gravity = 9.81;
inline constexpr double deepest_sea = 12000;
inline constexpr double usual_sound_speed = 1510;  // It is within 3 % of that in all seas.

struct Level {
  double depth;
  double density;
};

/// What has been taken for granted, and what is in doubt.
struct Remarks {
  std::vector<std::string> assumed;
  std::vector<std::string> warnings;
};

/// For a message.
inline double three_digits(double value) {
  const double unit = value == 0 ? 1 : std::pow(10.0, std::floor(std::log10(std::abs(value))) - 2);
  return std::round(value / unit) * unit;
}

inline double median_of(const std::vector<Level>& levels, double Level::*field) {
  std::vector<double> values;
  values.reserve(levels.size());
  for (const Level& level : levels) {
    values.push_back(level.*field);
  }
  return detail::median(std::move(values));
}

/// Densities that are all near 1 are hardly σ.
inline void convert_grams(std::vector<Level>& levels, std::vector<std::string>& remarks) {
  const auto count = [&](double low, double high) {
    return std::count_if(levels.begin(), levels.end(),
                         [=](const Level& row) { return row.density > low && row.density < high; });
  };
  if (count(0.99, 1.3) > 0 && count(0.99, 1.3) == count(0, 90)) {
    std::for_each(levels.begin(), levels.end(), [](Level& row) { row.density *= 1000; });
    remarks.emplace_back("the densities are all near 1, and are taken for g/cm^3");
  }
}

/// Leaves out the rows with a missing value or its marker, and turns σ into density.
inline void keep_good_rows(std::vector<Level>& levels, Remarks& remarks) {
  const std::size_t given = levels.size();
  const auto is_missing = [](double value) {
    return !is_finite(value) || (value != 0 && std::abs(value) < 1e-20);
  };
  std::erase_if(levels, [&](const Level& row) {
    return is_missing(row.depth) || is_missing(row.density) || std::abs(row.depth) > deepest_sea;
  });
  const auto is_sigma = [](const Level& row) { return row.density > -8 && row.density < 90; };
  const auto is_density = [](const Level& row) { return row.density > 900 && row.density < 1400; };
  const bool by_sigma = std::count_if(levels.begin(), levels.end(), is_sigma) >
                        std::count_if(levels.begin(), levels.end(), is_density);
  const double example = levels.empty() ? 0 : levels.front().density;
  const std::size_t numbers = levels.size();
  std::erase_if(levels, [&](const Level& row) { return by_sigma ? !is_sigma(row) : !is_density(row); });
  require(!levels.empty() || numbers == 0, "the cast has densities like ", example,
          ", but they must be in kg/m^3, or be sigma");
  require(levels.size() >= 2, "the cast has ", levels.size(),
          " rows with a depth and a density, but needs at least 2");

  // These markers are possible values too, so they count only far from all others.
  constexpr double far_off = 10;  // In kg/m³.
  const double usual = median_of(levels, &Level::density);
  const auto is_nines = [](double value) {
    return value == 999 || value == 999.9 || value == 999.99 || value == 9999 || value == 9999.9;
  };
  double deepest = 0;
  for (const Level& row : levels) {
    deepest = is_nines(std::abs(row.depth)) ? deepest : std::max(deepest, std::abs(row.depth));
  }
  std::erase_if(levels, [&](const Level& row) {
    return (is_nines(std::abs(row.depth)) && std::abs(row.depth) > 1.1 * deepest) ||
           ((row.density == 0 || is_nines(row.density)) && std::abs(row.density - usual) > far_off);
  });
  require(levels.size() >= 2, "the cast has ", levels.size(),
          " rows without a marker like 999, but needs at least 2");
  if (levels.size() < given) {
    remarks.assumed.push_back(
        joined(given - levels.size(), " of ", given, " rows are left out for a missing or impossible value"));
  }
  if (by_sigma) {
    std::for_each(levels.begin(), levels.end(), [](Level& row) { row.density += 1000; });
    remarks.assumed.emplace_back("the densities are sigma, to which 1000 kg/m^3 is added");
  }
}

/// Makes the depths positive and ascending. Of a raw cast it keeps the last way down, without the air, the
/// soak and the loops that the swell makes.
inline void put_in_order(std::vector<Level>& levels, Remarks& remarks) {
  const auto shallower = [](const Level& p, const Level& q) { return p.depth < q.depth; };
  const auto [top, bottom] = std::minmax_element(levels.begin(), levels.end(), shallower);
  const double range = bottom->depth - top->depth;
  if (-top->depth > bottom->depth) {
    std::for_each(levels.begin(), levels.end(), [](Level& row) { row.depth = 0 - row.depth; });
    remarks.assumed.emplace_back("the depths are heights, below zero under the surface");
  }
  if (const auto in_air = std::erase_if(levels, [](const Level& row) { return row.depth < 0; }); in_air > 0) {
    remarks.assumed.push_back(joined(in_air, " rows above the surface are left out"));
  }
  const auto deepest = [&] { return std::max_element(levels.begin(), levels.end(), shallower); };
  const double deep = deepest()->depth / 2;
  if (levels.front().depth > deep && levels.front().depth > levels.back().depth) {
    std::reverse(levels.begin(), levels.end());
  }
  if (std::is_sorted(levels.begin(), levels.end(), shallower)) {
    return;
  }
  constexpr double leap = 0.1;  // Of the range. An instrument seldom moves so far from one row to the next.
  std::size_t leaps = 0;
  for (std::size_t j = 1; j < levels.size(); ++j) {
    leaps += std::abs(levels[j].depth - levels[j - 1].depth) > leap * range ? 1U : 0U;
  }
  if (4 * leaps > levels.size()) {
    std::sort(levels.begin(), levels.end(), [](const Level& p, const Level& q) {
      return std::pair(p.depth, p.density) < std::pair(q.depth, q.density);
    });
    remarks.assumed.emplace_back("the rows are in no order, and are sorted by depth");
    return;
  }
  int descents = 0;
  bool is_up = true;
  for (const Level& row : levels) {
    descents += is_up && row.depth >= deep ? 1 : 0;
    is_up = row.depth < (is_up ? deep : deep / 2);
  }
  if (descents > 1) {
    remarks.warnings.push_back(
        joined("the cast holds several descents, ", descents, " in all, of which the deepest is used"));
  }
  std::vector<Level> down{*deepest()};
  for (auto row = std::make_reverse_iterator(deepest()); row != levels.rend(); ++row) {
    if (row->depth < down.back().depth) {
      down.push_back(*row);
    }
  }
  remarks.assumed.push_back(
      joined("the cast goes down and up, and the ", down.size(), " rows of one steady passage are kept"));
  levels.assign(down.rbegin(), down.rend());
}

/// Whether the least rise of density with depth, over a fifth of the cast, is that of compression: ρg/c² for
/// the speed of sound c, or about 4.4 kg/m³ a kilometre. Potential density mostly has less somewhere.
struct Compression {
  explicit Compression(const std::vector<Level>& levels) {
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
    share = usual * span / (levels.back().density - levels.front().density);
  }

  bool is_ruled_out() const { return least < 0.6; }
  bool is_likely() const { return !is_ruled_out() && least < 1.5; }

  double least = std::numeric_limits<double>::max();  // In units of compression.
  double share = 0;                                   // Of the whole rise, if the density is in situ.
};

/// The nearest profile without inversions, by pooling adjacent violators (Ayer, Brunk, Ewing, Reid and
/// Silverman, 1955).
inline void stabilise(std::vector<Level>& levels, Remarks& remarks) {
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
  const double rise = pools.back().density - pools.front().density;
  require(rise > 0, "the water is not stratified: its density goes from ", levels.front().density,
          " at the top to ", levels.back().density, " kg/m^3 at ", levels.back().depth,
          " m, and internal waves need it to rise");
  Level worst{0, 0};
  auto pool = pools.begin();
  for (std::size_t j = 0; j < levels.size(); ++j) {
    pool += j == pool->end ? 1 : 0;
    const double change = std::abs(std::exchange(levels[j].density, pool->density) - pool->density);
    worst = change > worst.density ? Level{levels[j].depth, change} : worst;
  }
  constexpr double slight = 0.1;  // Of the rise.
  if (worst.density > 0) {
    (worst.density > slight * rise ? remarks.warnings : remarks.assumed)
        .push_back(joined("inversions are mixed away, which changes the density by up to ",
                          three_digits(worst.density), " kg/m^3 at ", three_digits(worst.depth),
                          " m, against a rise of ", three_digits(rise), " in all"));
  }
}

inline std::vector<Level> ordered_rows(std::vector<Level> levels, Remarks& remarks) {
  keep_good_rows(levels, remarks);
  put_in_order(levels, remarks);
  require(levels.back().depth > levels.front().depth, "the cast has only the depth ", levels.front().depth,
          " m under water");
  return levels;
}

}  // namespace ono::detail::sea
