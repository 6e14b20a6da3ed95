#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include <ono/detail/approx/composed.hpp>
#include <ono/detail/approx/function.hpp>
#include <ono/detail/base/require.hpp>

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

  /// From N². Each piece of its samples is cut into equal cells, across which it changes so little that the
  /// modes have seven digits.
  WaterColumn(const Vectorised& n_squared, double bottom) : points_{{0, 0}} {
    constexpr Index first_pieces = 800;       // No two samples are then more than 1/8000 of the depth apart.
    constexpr Index most_halvings = 1 << 16;  // They do for N² that is interpolated from a raw cast.
    constexpr double accuracy = 2e-7;
    const auto checked = [](double depth, double value) {
      require(is_finite(value) && value >= 0, "N^2 is ", value, " at the depth ", depth,
              " m, but must be finite and not negative");
      return value;
    };
    const Function found(composed(n_squared, checked), ends_of_pieces({0, bottom}, first_pieces),
                         accuracy / tuning::sampling_margin, most_halvings);
    const Piecewise gravity = found.integrals();
    const double allowed = accuracy * gravity(bottom);
    for (Index j = 0; j < found.pieces(); ++j) {
      const auto [top, foot] = found.piece(j);
      const double change =
          range_of(std::span(&found.values(j * Function::points, 0), Function::points)).length();
      const int cells = 1 + static_cast<int>(sqrt(change * (foot - top) * reciprocal_or_zero(allowed)));
      for (int cell = 1; cell <= cells; ++cell) {
        const double depth = std::lerp(top, foot, static_cast<double>(cell) / cells);
        add(depth, std::max(gravity(depth), points_.back().gravity));
      }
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
  void add(double depth, double gravity) {
    const Point last = points_.back();
    points_.push_back({depth, gravity, last.integral + (depth - last.depth) * (last.gravity + gravity) / 2});
  }

  std::vector<Point> points_;
};

}  // namespace ono::detail::sea
