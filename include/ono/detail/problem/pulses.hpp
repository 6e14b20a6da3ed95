#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <ono/detail/approx/function.hpp>

namespace ono::detail {

/// A time that no step longer than `width` may cross. One of no width is landed on, and the stepper starts
/// anew there.
struct Pulse {
  double time;
  double width;
  bool is_jump = false;
};

/// The places of the local maxima, the highest first.
inline std::vector<Index> local_maxima(const Vector<double>& sizes, double above = 0) {
  std::vector<Index> found;
  for (Index j = 0, last = sizes.size() - 1; j <= last; ++j) {
    if (sizes[j] > std::max(above, j > 0 ? sizes[j - 1] : 0) && sizes[j] >= (j < last ? sizes[j + 1] : 0)) {
      found.push_back(j);
    }
  }
  std::sort(found.begin(), found.end(), [&](Index p, Index q) { return sizes[p] > sizes[q]; });
  return found;
}

/// The samples of a function from left to right, with one for each place where two pieces meet.
struct SampleRow {
  explicit SampleRow(const Piecewise& f) {
    const auto own = [](Index j) { return j + j / ChebyshevRule::degree + 1; };
    const Vector<double> nodes = f.nodes();
    x = tabulate<double>(f.pieces() * ChebyshevRule::degree, [&](Index j) { return nodes[own(j)]; });
    values = tabulate<double>(x.size(), [&](Index j) { return f.values(own(j), 0); });
  }

  Vector<double> x;
  Vector<double> values;
};

/// The pulses of a function of time: its corners, and the peaks of its curvature.
inline std::vector<Pulse> pulses_of(const Function& f, double tolerance) {
  std::vector<Pulse> pulses;
  for (const Function::Corner& corner : f.corners) {
    pulses.push_back({corner.place, 0, corner.jump > 0});
  }
  const SampleRow row(f);
  const Vector<double>& t = row.x;
  const Vector<double>& u = row.values;
  const Index last = t.size() - 1;
  const Vector<double> curvature = tabulate<double>(t.size(), [&](Index j) {
    if (j == 0 || j == last || !(t[j - 1] < t[j] && t[j] < t[j + 1])) {
      return 0.0;
    }
    const double before = t[j] - t[j - 1];
    const double after = t[j + 1] - t[j];
    const double rise = abs(u[j] - std::lerp(u[j - 1], u[j + 1], before / (before + after)));
    const double noise =
        rounding_of_formula * (abs(u[j]) + abs(t[j] * (u[j + 1] - u[j - 1])) / (before + after));
    return rise > noise ? rise / before / after : 0;
  });
  const double least_impulse = tuning::least_pulse * tolerance * range_of(u).length() * f.whole().length();
  const std::vector<double> corners = f.breaks();
  for (const Index j : local_maxima(curvature)) {
    Index from = j - 1;
    Index to = j + 1;
    for (; curvature[from] > curvature[j] / 2; --from) {
    }
    for (; curvature[to] > curvature[j] / 2; ++to) {
    }
    const double width = std::max(t[to] - t[from] - (t[j + 1] - t[j - 1]),
                                  f.piece(f.piece_at(t[j])).length() / Function::points);
    const auto corner = std::lower_bound(corners.begin(), corners.end(), t[from] - width);
    const double impulse = curvature[j] * width * width * width;
    if (impulse > least_impulse && (corner == corners.end() || *corner > t[to] + width)) {
      pulses.push_back({t[j], width});
    }
  }
  return pulses;
}

}  // namespace ono::detail
