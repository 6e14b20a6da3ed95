#pragma once

#include <algorithm>
#include <cmath>

#include <ono/detail/solve/line/line_circles.hpp>
#include <ono/detail/solve/steps/pass.hpp>

// How two passes differ at a time that both have reached. Each figure is an L² norm.
namespace ono::detail {

struct Comparison {
  double difference = 0;
  double norm = 0;                 // Of the finer result.
  Array<double, 2> beyond_core{};  // On a line: of u just left of the core, and just right of it.
};

inline Comparison compare_on_circle(const Pass& coarse, const Pass& fine) {
  const double root = sqrt(coarse.plan.circle.length());
  return {root * root_mean_square(coarse.modes, fine.modes), root * root_mean_square(fine.modes)};
}

/// Over the whole core, so that the window has no part in the accuracy. `moved` is how far the core has moved
/// over the grids.
inline Comparison compare_on_line(const Pass& coarse, const Pass& fine, const LineCircles& circles,
                                  double moved, const Levels& levels) {
  const Index per_unit = fast_length((fine.plan.size - 1) / circles.units(1) + 1);
  const double spacing = circles.unit() / static_cast<double>(per_unit);
  const auto half = static_cast<Index>(circles.core().length() / 2 / spacing);
  const auto around_core = [&](const Vector<double>& values, Index from, Index count) {
    const auto centre =
        static_cast<Index>(std::llround(std::fmod(moved / spacing, static_cast<double>(values.size())))) +
        values.size() / 2;
    Index j = wrap(centre + from, values.size());
    return tabulate<double>(
        count, [&](Index) { return values[std::exchange(j, j + 1 == values.size() ? 0 : j + 1)]; });
  };

  const Vector<double> values = values_of_modes(fine.modes, per_unit * circles.units(1));
  const Vector<double> on_core = around_core(values, -half, 2 * half + 1);
  const Vector<double> other =
      around_core(values_of_modes(coarse.modes, per_unit * circles.units(0)), -half, 2 * half + 1);
  const auto strip = static_cast<Index>(Taper::untouched / 2 * static_cast<double>(values.size())) - half;
  const double root = sqrt(spacing);
  const auto off_level = [&](Index from, double level) {
    return distance<double>(around_core(values, from, strip), Vector<double>::Constant(strip, level));
  };
  return {root * distance(other, on_core),
          root * norm(on_core),
          {{root * off_level(-half - strip, levels.left), root * off_level(half + 1, levels.right)}}};
}

/// The norm of the fine pass's waves that are too short for the coarse one.
inline double norm_beyond(const Pass& coarse, const Pass& fine) {
  const double period = fine.plan.circle.length();
  const auto first =
      static_cast<Index>(static_cast<double>(coarse.modes.size()) * period / coarse.plan.circle.length());
  return sqrt(period) * root_mean_square(fine.modes, first);
}

/// The norm of the modes that a pass lacks, if its spectrum goes on falling as it does over its last two
/// thirds: exponentially, or else like a power, for which the factor is that to the power log₂(3/2).
inline double truncation_of(const Pass& pass, bool is_smooth) {
  const Index count = pass.modes.size();
  const double finest = root_mean_square(pass.modes, 2 * count / 3);
  const double fall = finest * reciprocal_or_zero(root_mean_square(pass.modes, count / 3));
  return finest * (is_smooth ? fall : pow(fall, std::log2(1.5))) * sqrt(pass.plan.circle.length());
}

}  // namespace ono::detail
