#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <utility>
#include <vector>

#include <ono/core/vectorised.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail::sea {

/// The reduced gravity b = ∫N² from the surface to the bottom, along straight lines between points. Two
/// points at one depth are an interface.
class WaterColumn {
 public:
  struct Point {
    double depth;
    double gravity;
    double integral = 0;  // Of b.
  };

  /// The water is uniform above the first of the points and below the last.
  WaterColumn(const std::vector<Point>& points, double bottom) : points_{{0, points.front().gravity}} {
    for (const Point& point : points) {
      const Point last = points_.back();
      if (point.depth >= bottom) {
        add(bottom,
            std::lerp(last.gravity, point.gravity, (bottom - last.depth) / (point.depth - last.depth)));
        return;
      }
      point.depth == 0 ? void(points_.front().gravity = point.gravity) : add(point.depth, point.gravity);
    }
    add(bottom, points.back().gravity);
  }

  /// From N². Cells are halved until it changes so little across each that the modes have seven digits.
  WaterColumn(const Vectorised& n_squared, double bottom) : points_{{0, 0}} {
    constexpr Index first_cells = 4096;
    constexpr double accuracy = 2e-7;
    constexpr std::size_t most_cells = 1 << 20;  // More are noise.
    const Vector<double> ends = sampled(n_squared, Vector<double>::LinSpaced(first_cells + 1, 0, bottom));
    std::vector<Cell> open;
    std::vector<Cell> done;
    for (Index j = 0; j < first_cells; ++j) {
      open.push_back({bottom * static_cast<double>(j) / first_cells, ends[j], ends[j + 1]});
    }
    double settled = 0;
    for (double width = bottom / first_cells; !open.empty(); width /= 2) {
      const Vector<double> middles = sampled(n_squared, tabulate<double>(std::ssize(open), [&](Index j) {
                                               return open[static_cast<std::size_t>(j)].top + width / 2;
                                             }));
      const double allowed = accuracy * (settled + width * middles.sum());
      const bool may_halve =
          done.size() + open.size() < most_cells && width > 1e3 * epsilon<double>() * bottom;
      std::vector<Cell> halves;
      for (Index j = 0; j < middles.size(); ++j) {
        Cell cell = open[static_cast<std::size_t>(j)];
        if (may_halve &&
            (std::abs(cell.upper - middles[j]) + std::abs(cell.lower - middles[j])) * width > allowed) {
          halves.insert(halves.end(), {Cell{cell.top, cell.upper, middles[j]},
                                       Cell{cell.top + width / 2, middles[j], cell.lower}});
        } else {
          settled += cell.rise = width * (cell.upper + 4 * middles[j] + cell.lower) / 6;
          done.push_back(cell);
        }
      }
      open = std::move(halves);
    }
    std::sort(done.begin(), done.end(), [](const Cell& p, const Cell& q) { return p.top < q.top; });
    for (std::size_t j = 0; j < done.size(); ++j) {
      add(j + 1 < done.size() ? done[j + 1].top : bottom, points_.back().gravity + done[j].rise);
    }
  }

  const std::vector<Point>& points() const { return points_; }
  double bottom() const { return points_.back().depth; }
  double rise() const { return points_.back().gravity - points_.front().gravity; }

  /// ∫ f(depth) N², by a rule that is exact for a quadratic f.
  template <class F>
  double moment(const F& f) const {
    double sum = 0;
    for (std::size_t j = 1; j < points_.size(); ++j) {
      const double top = points_[j - 1].depth;
      const double bottom = points_[j].depth;
      sum += (points_[j].gravity - points_[j - 1].gravity) *
             (f(top) + 4 * f((top + bottom) / 2) + f(bottom)) / 6;
    }
    return sum;
  }

  /// At a depth between the surface and the bottom.
  Point at(double depth) const {
    const auto below = std::partition_point(points_.begin(), points_.end() - 1,
                                            [&](const Point& p) { return p.depth <= depth; });
    const Point& above = below[-1];
    const double gravity =
        std::lerp(above.gravity, below->gravity, (depth - above.depth) / (below->depth - above.depth));
    return {depth, gravity, above.integral + (depth - above.depth) * (above.gravity + gravity) / 2};
  }

 private:
  struct Cell {
    double top;
    double upper;  // N² at its ends.
    double lower;
    double rise = 0;
  };

  static Vector<double> sampled(const Vectorised& n_squared, const Vector<double>& depths) {
    Vector<double> values = n_squared.values(depths);
    for (Index j = 0; j < values.size(); ++j) {
      require(is_finite(values[j]) && values[j] >= 0, "N^2 is ", values[j], " at the depth ", depths[j],
              " m, but must be finite and not negative");
    }
    return values;
  }

  void add(double depth, double gravity) {
    const Point last = points_.back();
    points_.push_back({depth, gravity, last.integral + (depth - last.depth) * (last.gravity + gravity) / 2});
  }

  std::vector<Point> points_;
};

}  // namespace ono::detail::sea
