#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>
#include <utility>
#include <vector>

#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/problem/problem.hpp>

// Finding narrow features of a function. A scan may catch no more than the foot of one, so whatever stands
// out from its neighbours gets a closer look, however small it is.
namespace ono::detail {

/// What a long formula may lose, relative to its value.
inline constexpr double rounding_of_formula = 64 * std::numeric_limits<double>::epsilon();

/// Equally spaced points, of which the first is `from` and the last is one spacing short of `to`.
inline Vector<double> equally_spaced(double from, double to, Index count) {
  const double spacing = (to - from) / static_cast<double>(count);
  return tabulate<double>(count, [&](Index j) { return from + spacing * static_cast<double>(j); });
}

/// The sizes of some values. One that is not finite counts as zero: a formula may overflow far out.
inline Vector<double> sizes_of(const Vector<double>& values) {
  return tabulate<double>(values.size(), [&](Index j) { return is_finite(values[j]) ? abs(values[j]) : 0; });
}

/// The sizes of the central differences of an even order, scaled so that a wave of two samples keeps its
/// size. They are zero where the stencil would leave the values, and where rounding accounts for them.
inline Vector<double> roughness_of(const Vector<double>& values, Index order) {
  Vector<double> differences =
      tabulate<double>(values.size(), [&](Index j) { return is_finite(values[j]) ? values[j] : 0; });
  const Vector<double> sizes = sizes_of(differences);
  for (Index done = 1; done <= order; ++done) {
    combine<double>(values.size() - done, 0.5, differences.data() + 1, -0.5, differences.data(),
                    differences.data());
  }
  return tabulate<double>(values.size(), [&](Index j) {
    const bool inside = j >= order / 2 && j < values.size() - order / 2;
    const double size = inside ? abs(differences[j - order / 2]) : 0;
    return size > rounding_of_formula * sizes[j] ? size : 0;
  });
}

/// The places of the local maxima that pass a test, the highest first.
template <class Test>
std::vector<Index> local_maxima(const Vector<double>& sizes, std::size_t most, const Test& passes) {
  std::vector<Index> found;
  for (Index j = 0, last = sizes.size() - 1; j <= last; ++j) {
    if (sizes[j] > (j > 0 ? sizes[j - 1] : 0) && sizes[j] >= (j < last ? sizes[j + 1] : 0) && passes(j)) {
      found.push_back(j);
    }
  }
  const auto end = found.begin() + static_cast<std::ptrdiff_t>(std::min(most, found.size()));
  std::partial_sort(found.begin(), end, found.end(), [&](Index p, Index q) { return sizes[p] > sizes[q]; });
  return {found.begin(), end};
}

inline std::vector<Index> local_maxima(const Vector<double>& sizes, std::size_t most) {
  return local_maxima(sizes, most, [](Index) { return true; });
}

/// Of the spacings of one look and the next.
inline constexpr double zoom_ratio = 4;

/// Samples f around a place with spacings that shrink from the given one to the finest, and calls
/// `look(x, values, spacing)` for each. That returns where to look next, or nothing to end.
template <class Look>
void zoom(const Vectorised& f, double place, double spacing, double finest, const Look& look) {
  constexpr Index half = 12;     // Each look covers the stencil of the one before.
  constexpr double aside = 0.3;  // Of a spacing. The place itself may be singular.
  for (std::optional<double> next = place;
       next && spacing > std::max(finest, rounding_of_formula * abs(place)); spacing /= zoom_ratio) {
    const Vector<double> x =
        equally_spaced(*next - (half + aside) * spacing, *next + (half + 1 - aside) * spacing, 2 * half + 1);
    next = look(x, f.values(x), spacing);
  }
}

/// A zoom on a named place goes down to this fraction of the spacing of the scan, whatever it sees.
inline constexpr double deepest_zoom = 1e-9;

/// The crest of a hump, if a scan of this spacing has seen its flank at `place`.
inline double crest_near(const Vectorised& f, double place, double spacing) {
  constexpr Index resolving = 3;  // Samples above half its height.
  zoom(f, place, spacing / zoom_ratio, spacing * deepest_zoom,
       [&](const auto& x, const auto& values, double) {
         const Vector<double> sizes = sizes_of(values);
         Index highest = 0;
         const double height = sizes.maxCoeff(&highest);
         place = height > 0 ? x[highest] : place;
         const bool sharp = (sizes.array() > height / 2).count() < resolving;
         return height > 0 && sharp ? std::optional(place) : std::nullopt;
       });
  return place;
}

/// The last number before a jump of f on the way from one place to another, if a jump makes most of its
/// change.
inline std::optional<double> jump_between(const Vectorised& f, double from, double to) {
  constexpr double least_part = 0.25;  // Halving the way soon takes a continuous change below it.
  double at_from = f(from);
  double at_to = f(to);
  const double least = least_part * abs(at_to - at_from);
  for (int bit = 0; abs(at_to - at_from) > least; ++bit) {
    const double middle = from / 2 + to / 2;
    if (middle == from || middle == to || bit == std::numeric_limits<double>::digits) {
      return from;
    }
    const double value = f(middle);
    const bool is_earlier = abs(value - at_from) > abs(at_to - value);
    (is_earlier ? to : from) = middle;
    (is_earlier ? at_to : at_from) = value;
  }
  return {};
}

/// A time that no step longer than `width` may cross. One of no width is landed on, and the stepper starts
/// anew there.
struct Pulse {
  double time;
  double width;
  bool is_jump = false;
};

/// The samples of a function of time. They cost about as much as twenty steps of a short run.
inline constexpr Index usual_time_scan = 4096;

/// Adds the pulses of a function of time, which are the peaks of its curvature. Returns the times that were
/// scanned, and its values there.
inline std::pair<Vector<double>, Vector<double>> find_pulses(const Vectorised& f, const Problem& problem,
                                                             std::vector<Pulse>& pulses,
                                                             Index count = usual_time_scan) {
  constexpr Index samples_apart = 4;    // Closer peaks are noise, which the steps see by themselves.
  constexpr double significant = 1e-6;  // Of the scan's variation, for a peak that the scan resolves.
  const double spacing = (problem.options.until - problem.options.start) / static_cast<double>(count);
  const Vector<double> times =
      equally_spaced(problem.options.start + spacing / 2, problem.options.until + spacing / 2, count);
  const Vector<double> values = f.values(times);
  const Vector<double> curvature = roughness_of(values, 2);
  const double least = significant * problem.tolerance() * (values.maxCoeff() - values.minCoeff());
  const std::size_t known = pulses.size();
  Index jumps = 0;
  for (const Index j : local_maxima(curvature, static_cast<std::size_t>(count / samples_apart))) {
    Index first = j;
    Index last = j;
    for (; first > 0 && curvature[first - 1] > curvature[j] / 2; --first) {
    }
    for (; last + 1 < count && curvature[last + 1] > curvature[j] / 2; ++last) {
    }
    if (last - first >= 2 && curvature[j] > least) {
      pulses.push_back({times[j], static_cast<double>(last - first) * abs(spacing)});
    } else if (last - first < 2 && j > 0 && j + 1 < count) {
      // The scan does not resolve it, so its crest stands on the line through the neighbours.
      const auto rise = Vectorised::on_arrays([&](std::span<double> t) {
        const Index n = std::ssize(t);
        const Vector<double> at = Eigen::Map<const Vector<double>>(t.data(), n)
                                      .cwiseMax(std::min(times[0], times[count - 1]))
                                      .cwiseMin(std::max(times[0], times[count - 1]));
        const Vector<double> u = f.values(at);
        for (Index i = 0; i < n; ++i) {
          const double offset = (at[i] - times[j]) / spacing;
          t.data()[i] =
              abs(offset) > 1 ? 0 : u[i] - std::lerp(values[j - 1], values[j + 1], (offset + 1) / 2);
        }
      });
      const double crest = crest_near(rise, times[j], abs(spacing));
      const Index before = jumps;
      for (const auto& jump :
           {jump_between(rise, times[j - 1], crest), jump_between(rise, crest, times[j + 1])}) {
        if (jump) {
          pulses.push_back({*jump, 0, true});
          ++jumps;
        }
      }
      if (jumps == before) {
        pulses.push_back({crest, 0});
      }
    }
  }
  // Where jumps are this close, the scan misses some. Each costs far more if the steps have to find it.
  constexpr Index crowded = 16;  // Samples for each.
  constexpr Index finer = 8;
  constexpr Index finest_scan = finer * finer * usual_time_scan;
  if (crowded * jumps > count && count < finest_scan) {
    pulses.resize(known);
    return find_pulses(f, problem, pulses, finer * count);
  }
  return {times, values};
}

}  // namespace ono::detail
