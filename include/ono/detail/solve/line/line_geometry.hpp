#pragma once

#include <memory>

#include <ono/detail/approx/composed.hpp>
#include <ono/detail/solve/line/line_grids.hpp>

namespace ono::detail {

class LineGeometry final : public Geometry {
 public:
  explicit LineGeometry(const Problem& problem)
      : Geometry(problem, places_on_line), problem_(problem), content_(problem, time_dependence) {}

  bool is_closed() const override { return false; }
  const Function& data() const override { return *content_.data; }
  Function source(double time, double place) const override { return content_.source_at(time, {place}); }
  Levels levels_at(double time) const override { return content_.levels.at(time); }
  bool is_bore() const override { return content_.levels.front.has_value(); }
  double most_norm() const override { return content_.most_norm; }

  Interval first_circle(double time) const override {
    return Taper::circle_around(content_.core(content_.first_outreach()))
        .shifted(time_dependence.drift(time));
  }

  /// It is tapered, and a formula may overflow far from its humps.
  Vectorised on_circle(const Vectorised& f, const Interval& circle, const Levels& levels) const override {
    const Interval checked = content_.extent.widened(content_.extent.length());
    return composed(f, [this, circle, checked, levels](double x, double u) {
      const bool overflow = !is_finite(u) && !checked.contains(x) && !problem_.window().contains(x);
      const double offset = (x - circle.middle()) / circle.length();
      const double weight = overflow ? 0 : content_.taper(offset);
      return (weight == 0 ? 0 : weight * u) + (1 - weight) * content_.taper.ramp(offset, levels);
    });
  }

  std::unique_ptr<Grids> grids(const ProblemScales& scales, double tolerance) const override {
    return std::make_unique<LineGrids>(scales, content_, tolerance);
  }

 private:
  const Problem& problem_;
  LineContent content_;
};

}  // namespace ono::detail
