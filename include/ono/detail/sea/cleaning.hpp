#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include <ono/detail/sea/levels.hpp>

// From the rows of a raw cast to one level for each depth.
namespace ono::detail::sea {

inline int descents_in(const Levels& rows, double deepest) {
  int descents = 0;
  bool is_up = true;
  for (std::size_t j = 1; j < rows.size(); ++j) {
    // Two rows must agree, since one may have a bad pressure.
    const auto [upper, lower] = std::minmax(rows[j - 1].depth, rows[j].depth);
    descents += is_up && upper >= deepest / 2 ? 1 : 0;
    is_up = is_up ? upper < deepest / 2 : lower < deepest / 4;
  }
  return descents;
}

/// Keeps the last way down, without the soak and the loops that the swell makes. Depths that it has missed
/// are filled from the other rows.
inline void keep_one_passage(Levels& levels, Remarks& remarks) {
  constexpr double least_gap = 0.02;  // Of the depth, and
  constexpr double many_steps = 3;    // of the usual step.
  const auto deepest = std::max_element(levels.begin(), levels.end(), is_shallower);
  if (const int descents = descents_in(levels, deepest->depth); descents > 1) {
    remarks.warnings.push_back(
        joined("the cast holds several descents, ", descents, " in all, of which the deepest is used"));
  }
  Levels down{*deepest};
  std::vector<double> steps;
  for (auto row = std::make_reverse_iterator(deepest); row != levels.rend(); ++row) {
    if (row->depth < down.back().depth) {
      steps.push_back(down.back().depth - row->depth);
      down.push_back(*row);
    }
  }
  std::reverse(down.begin(), down.end());
  const double widest =
      std::max(least_gap * deepest->depth, steps.size() > 2 ? many_steps * median(steps) : 0);
  Levels kept = down;
  std::copy_if(levels.begin(), levels.end(), std::back_inserter(kept), [&](const Level& row) {
    const auto below = std::lower_bound(down.begin(), down.end(), row, is_shallower);
    return below->depth > row.depth && below->depth - (below == down.begin() ? 0 : below[-1].depth) > widest;
  });
  std::stable_sort(kept.begin(), kept.end(), is_shallower);
  const Levels up(deepest, levels.end());
  const bool is_whole =
      std::min_element(up.begin(), up.end(), is_shallower)->depth <= kept.front().depth + widest &&
      2 * up.size() > down.size();
  const std::string choice = joined(
      "the rows are not in the order of depth, so the ", down.size(), " of the last way down are kept",
      kept.size() > down.size() ? joined(", and ", kept.size() - down.size(), " others where that has none")
                                : "");
  is_whole ? weigh(kept, up, choice, "on the way up", remarks) : remarks.assumed.push_back(choice);
  levels = std::move(kept);
}

/// Makes the depths positive and ascending.
inline void put_in_order(Levels& levels, Remarks& remarks) {
  const auto above =
      std::count_if(levels.begin(), levels.end(), [](const Level& row) { return row.depth < 0; });
  const auto [top, bottom] = std::minmax_element(levels.begin(), levels.end(), is_shallower);
  const double range = bottom->depth - top->depth;
  if (-top->depth > bottom->depth && (above > 1 || bottom->depth <= 0 || levels.size() == 2)) {
    std::for_each(levels.begin(), levels.end(), [](Level& row) { row.depth = 0 - row.depth; });
    remarks.assumed.emplace_back("the depths are heights, below zero under the surface");
  }
  if (const auto in_air = std::erase_if(levels, [](const Level& row) { return row.depth < 0; }); in_air > 0) {
    remarks.assumed.push_back(joined(in_air, " rows above the surface are left out"));
  }
  if (std::is_sorted(levels.rbegin(), levels.rend(), is_shallower)) {
    std::reverse(levels.begin(), levels.end());
  }
  if (std::is_sorted(levels.begin(), levels.end(), is_shallower)) {
    return;
  }
  constexpr double leap = 0.1;  // Of the range. An instrument seldom moves so far from one row to the next.
  std::size_t leaps = 0;
  for (std::size_t j = 1; j < levels.size(); ++j) {
    leaps += std::abs(levels[j].depth - levels[j - 1].depth) > leap * range ? 1U : 0U;
  }
  if (4 * leaps <= levels.size()) {
    keep_one_passage(levels, remarks);
    return;
  }
  std::sort(levels.begin(), levels.end(), [](const Level& p, const Level& q) {
    return std::pair(p.depth, p.density) < std::pair(q.depth, q.density);
  });
  remarks.assumed.emplace_back("the rows are in no order, and are sorted by depth");
}

/// Leaves out the levels at the places for which this holds, and says so.
template <class Test>
void leave_out(Levels& levels, const Test& is_junk, const char* what, const char* remedy, Remarks& remarks) {
  Levels kept;
  double first = 0;
  for (std::size_t j = levels.size(); j-- > 0;) {
    is_junk(j) ? void(first = levels[j].depth) : kept.push_back(levels[j]);
  }
  if (kept.size() < levels.size() && kept.size() >= 2 && kept.front().depth > kept.back().depth) {
    std::reverse(kept.begin(), kept.end());
    weigh(kept, levels,
          joined(levels.size() - kept.size(), " rows are left out as ", what, ", the first at about ",
                 three_digits(first), " m"),
          joined("with them", remedy), remarks);
    levels = std::move(kept);
  }
}

/// A sensor in the air finds no salt. The sea then starts within a metre, unlike under the water of a river.
/// Returns the depth at which the air seems to end, or zero.
inline double leave_out_air(Levels& levels, Remarks& remarks) {
  constexpr double fresh = 1000.5;
  constexpr double contrast = 4;        // Even the Baltic is denser by that.
  constexpr double highest = 5;         // The air is not taken to fill more metres,
  constexpr double most_part = 0.1;     // or more of the cast.
  constexpr std::size_t many = 20;      // Fewer rows are from bottles, or made up.
  constexpr double shallowest_sea = 5;  // Less is a tank.
  const double top = levels.front().depth;
  const double range = levels.back().depth - top;
  const auto salty =
      std::find_if(levels.begin(), levels.end(), [](const Level& row) { return row.density > fresh; });
  if (levels.size() < many || range < shallowest_sea || salty == levels.begin() || salty == levels.end() ||
      salty[-1].depth == salty->depth || salty[-1].depth - top > std::min(highest, most_part * range)) {
    return 0;
  }
  const double end = salty[-1].depth;
  const auto sea =
      std::find_if(salty, levels.end() - 1, [=](const Level& row) { return row.depth >= end + 1; });
  if (sea->density < fresh + contrast) {
    return 0;
  }
  const double wet = std::lerp(sea->density, fresh, 0.01);  // The cell fills within a few scans.
  const auto count = static_cast<std::size_t>(
      std::find_if(salty, sea, [=](const Level& row) { return row.density >= wet; }) - levels.begin());
  leave_out(
      levels, [=](std::size_t j) { return j < count; }, "taken in the air",
      "; if that fresh water is real, end it by two rows at one depth", remarks);
  return end;
}

/// A bad pressure or a bubble gives a density far from the median of its neighbours. In stable water, however
/// sharp, each level is that median.
inline void leave_out_spikes(Levels& levels, Remarks& remarks) {
  constexpr std::size_t reach = 3;  // So many bad rows may follow each other.
  constexpr double slight = 0.1;    // Of the rise, and
  constexpr double noisy = 8;       // of the excess that nine levels in ten stay below.
  if (levels.size() < 4 * reach) {
    return;
  }
  const auto usual_at = [&](std::size_t middle) {
    std::array<double, 2 * reach + 1> window{};
    std::transform(&levels[middle - reach], &levels[middle + reach] + 1, window.begin(),
                   [](const Level& row) { return row.density; });
    std::nth_element(window.begin(), window.begin() + reach, window.end());
    return window[reach];
  };
  const std::size_t last = levels.size() - 1 - reach;
  std::vector<double> excess(levels.size());
  for (std::size_t j = 0; j < levels.size(); ++j) {
    const double denser = levels[j].density - usual_at(std::clamp(j, reach, last));
    excess[j] = std::max(j <= last ? denser : 0, j >= reach ? -denser : 0);
  }
  std::vector<double> sorted = excess;
  const auto ninth = sorted.begin() + std::ssize(sorted) * 9 / 10 - 1;
  std::nth_element(sorted.begin(), ninth, sorted.end());
  const double allowed = std::max(slight * std::abs(usual_at(last) - usual_at(reach)), noisy * *ninth);
  leave_out(
      levels, [&](std::size_t j) { return excess[j] > allowed; }, "spikes", "", remarks);
}

/// Above the first level the water is taken for uniform. That matters if it is stratified there.
inline void look_at_top(const Levels& levels, Remarks& remarks) {
  const Level& top = levels.front();
  const Level& lower = *std::lower_bound(
      levels.begin(), levels.end(), Level{std::lerp(top.depth, levels.back().depth, 0.1), 0}, is_shallower);
  const std::string choice =
      joined("the water is uniform above ", three_digits(top.depth), " m, where the cast starts");
  if (top.depth > levels.back().depth / 3) {
    remarks.warnings.push_back(joined("it is assumed that ", choice, ", which is over a third of its depth"));
  } else if (top.depth > 0) {
    Levels longer = levels;
    longer.push_back(
        {0, top.density - top.depth * (lower.density - top.density) / (lower.depth - top.depth)});
    weigh(levels, longer, choice, "if it were stratified there as it is just below", remarks);
  }
}

/// Much of the rise may lie where a cast is least sure: in its first rows, while the pump starts, or in a
/// gap.
inline void look_at_steps(const Levels& levels, Remarks& remarks) {
  constexpr std::size_t many = 20;     // Fewer rows are from bottles, or made up.
  constexpr std::size_t starting = 5;  // Rows.
  constexpr double thin = 0.1;         // Of the depth.
  constexpr double wide = 8;           // Of the usual step.
  if (levels.size() < many) {
    return;
  }
  const double rise = levels.back().density - levels.front().density;
  if (const Level& settled = levels[starting];
      settled.density - levels.front().density > rise / 2 && settled.depth < thin * levels.back().depth) {
    weigh(levels, Levels(levels.begin() + starting, levels.end()),
          joined("the light water above ", three_digits(settled.depth), " m is real"),
          "if it were the start of the pump", remarks);
  }
  std::vector<double> steps(levels.size() - 1);
  std::transform(levels.begin() + 1, levels.end(), levels.begin(), steps.begin(),
                 [](const Level& p, const Level& q) { return p.depth - q.depth; });
  const double widest = std::max(wide * median(steps), thin * levels.back().depth);
  for (std::size_t j = 0; j < steps.size(); ++j) {
    if (const Level& upper = levels[j], &lower = levels[j + 1];
        steps[j] > widest && lower.density - upper.density > rise / 4) {
      Levels sharper = levels;
      sharper.insert(sharper.end(), {{upper.depth + 0.45 * steps[j], upper.density},
                                     {upper.depth + 0.55 * steps[j], lower.density}});
      weigh(levels, sharper,
            joined("the density rises evenly from ", three_digits(upper.depth), " to ",
                   three_digits(lower.depth), " m, where the cast has no value"),
            "if it rose sharply in the middle", remarks);
    }
  }
}

/// Mixes inversions away, and looks at what is left.
inline void stabilise(Levels& levels, Remarks& remarks) {
  constexpr double slight = 0.1;       // Of the rise.
  constexpr double boussinesq = 0.05;  // Of the density. More may change the speed by over a percent.
  const double top = levels.front().density;
  const double foot = levels.back().density;
  const Level worst = mix_inversions(levels);
  const double rise = levels.back().density - levels.front().density;
  require(rise > 0, "the water is not stratified: its density goes from ", top, " at the top to ", foot,
          " kg/m^3 at ", levels.back().depth, " m, and internal waves need it to rise");
  if (worst.density > 0) {
    (worst.density > slight * rise ? remarks.warnings : remarks.assumed)
        .push_back(joined("inversions are mixed away, which changes the density by up to ",
                          three_digits(worst.density), " kg/m^3 at ", three_digits(worst.depth),
                          " m, against a rise of ", three_digits(rise), " in all"));
  }
  if (rise > boussinesq * levels.front().density) {
    remarks.warnings.push_back(joined("the density rises by ",
                                      three_digits(100 * rise / levels.front().density),
                                      " %, but the Boussinesq approximation takes that for small; the speed "
                                      "may be off by a third as much"));
  }
  look_at_top(levels, remarks);
  look_at_steps(levels, remarks);
}

}  // namespace ono::detail::sea
