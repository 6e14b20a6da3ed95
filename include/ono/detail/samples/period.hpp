#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <optional>
#include <utility>

#include <ono/detail/base/require.hpp>
#include <ono/detail/fft/lengths.hpp>
#include <ono/detail/samples/rounding.hpp>
#include <ono/detail/samples/sample_grid.hpp>
#include <ono/detail/samples/seam.hpp>

namespace ono::detail::sampled {

/// Samples cover a period if the gap across the seam is at most this many times their widest spacing.
inline constexpr double max_seam_gap = 1.5;

/// The least rough gap between two others. Roughness has a corner there, which rules out faster searches.
inline double refined_gap(const Seam& seam, double low, double high) {
  constexpr double resolution = 1e-14;
  while (high - low > resolution * high) {
    const double third = (high - low) / 3;
    if (seam.open(low + third) < seam.open(high - third)) {
      high -= third;
    } else {
      low += third;
    }
  }
  return low;
}

/// The widest gap that makes the seam smooth, if any does.
inline std::optional<double> smooth_gap(const Grid& grid, const Seam& seam) {
  constexpr double ratio = 1.1;  // Fine enough not to step over the gaps that would do.
  constexpr int trials = 100;    // They span four decades.
  double gap = max_seam_gap * widest_spacing(grid.x);
  for (int trial = 0; trial < trials; ++trial, gap /= ratio) {
    if (seam.open(gap) < std::min(seam.open(gap * ratio), seam.open(gap / ratio))) {
      const double best = refined_gap(seam, gap / ratio, gap * ratio);
      if (seam.is_smooth(seam.open(best))) {
        return best;
      }
    }
  }
  return std::nullopt;
}

/// The period of uneven samples without an endpoint, if they fix it to a fiftieth of their spacing.
inline std::optional<double> period_by_continuation(const Grid& grid, const Seam& seam) {
  constexpr double tightest = 1e-12;  // Rounding fixes it no better.
  constexpr double loosest = 1.0 / 50;
  const std::optional<double> gap = smooth_gap(grid, seam);
  if (!gap) {
    return std::nullopt;
  }
  const double rough = 2 * std::max(seam.open(*gap), seam.noise());
  const double limit = std::min(*gap / 2, (grid.first_spacing() + grid.last_spacing()) / 2 * loosest);
  for (double error = tightest * *gap; error <= limit; error *= 2) {
    if (std::min(seam.open(*gap - error), seam.open(*gap + error)) > rough) {
      return restored(grid.span() + *gap, error + grid.error);
    }
  }
  return std::nullopt;
}

/// Whether a count is 1 or 3 times powers of 2 and 5, like 256, 384 and 1000.
inline bool is_round_count(std::size_t count) {
  const Index rest = without_factors(static_cast<Index>(count), {2, 5});
  return rest == 1 || rest == 3;
}

/// People choose numbers of at most so many digits.
inline constexpr int plain_digits = 4;

/// How unlikely a person is to choose this period and cut it into so many cells, in digits.
inline int oddness(const Grid& grid, double period, std::size_t cells) {
  // With coarse x, some round number lies within the error by chance.
  const int digits = roundest(period, grid.error).digits;
  constexpr double odds = 1.0 / 200;  // Greater ones count as chance.
  const bool by_chance = std::pow(10.0, digits) * grid.error > odds * period;
  return (by_chance ? std::max(digits, plain_digits + 1) : digits) +
         (grid.uniform && is_round_count(cells) ? 0 : 2);
}

/// The period of the samples: their span if the endpoint is repeated, and one gap more if it is not.
inline double period_of(const Grid& grid, const Column& u) {
  constexpr double decisive = 8;  // A kink in a tail favours one reading by up to 4, even if it is wrong.
  const Seam seam(grid.x, u);
  const double gap = (grid.first_spacing() + grid.last_spacing()) / 2;
  const double closed = restored(grid.span(), grid.error);
  const double open = restored(grid.span() + gap, grid.error);

  // The evidence of u comes first.
  const auto beats = [&seam](double winner, double loser) {
    return seam.is_smooth(winner) && loser > decisive * std::max(winner, seam.noise());
  };
  if (grid.uniform && beats(seam.open(gap), seam.closed())) {
    return open;
  }
  if (seam.end_is_copied() || (seam.ends_agree() && beats(seam.closed(), seam.open(gap)))) {
    return closed;
  }
  if (const auto period = grid.uniform ? std::nullopt : period_by_continuation(grid, seam)) {
    return *period;
  }

  // Flat, noisy or kinked ends leave the choice to x.
  const int closed_oddness = oddness(grid, grid.span(), u.size() - 1);
  const int open_oddness = oddness(grid, grid.span() + gap, u.size());
  const auto plainer = [](int winner, int loser) { return winner <= plain_digits && loser >= winner + 2; };
  if (plainer(closed_oddness, open_oddness)) {
    if (seam.ends_agree()) {
      return closed;
    }
  } else if (plainer(open_oddness, closed_oddness) || (grid.uniform && !seam.ends_agree())) {
    return open;
  }
  refuse(
      "the samples do not settle their period: it is ", closed, " if x = ", grid.x.back(), " (u = ", u.back(),
      ") repeats x = ", grid.x.front(), " (u = ", u.front(), "), and ", grid.uniform ? "" : "about ", open,
      " if not. If they are not one period, give --level and --taper; else state the two ends of the period");
}

/// The samples of one period [a, b), with a repeated endpoint merged into the first sample.
inline std::pair<Column, Column> one_period(const Grid& grid, Column u, double a, double b) {
  const double period = b - a;
  const double gap = period - grid.span();
  require(gap >= -grid.slack(), "the samples reach from x = ", grid.x.front(), " to ", grid.x.back(),
          ", further than the period ", period, "; trim them, or leave the period to them");
  require(gap <= max_seam_gap * widest_spacing(grid.x), "the samples from x = ", grid.x.front(), " to ",
          grid.x.back(), " do not cover the period ", period, "; add samples, or leave the period to them");
  const bool repeated = gap <= grid.slack();
  if (repeated) {
    require(Seam(grid.x, u).ends_agree(), "x = ", grid.x.front(), " and x = ", grid.x.back(),
            " are one point of the period, with two values, u = ", u.front(), " and u = ", u.back(),
            ". If they are not one period, give --level and --taper; else remove one, or take a line");
    u.front() = (u.front() + u.back()) / 2;
    u.pop_back();
  }
  Column x = grid.x;
  if (grid.uniform && (repeated || std::abs(gap - grid.first_spacing()) <= grid.slack())) {
    const double start = std::abs(x.front() - a) <= grid.error ? a : x.front();
    x = equally_spaced(start, start + period, u.size() + 1);
  }
  x.resize(u.size());
  return {std::move(x), std::move(u)};
}

}  // namespace ono::detail::sampled
