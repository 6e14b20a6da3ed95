#pragma once

#include <memory>
#include <vector>

#include <ono/detail/solve/steps/grids.hpp>

namespace ono::detail {

class CircleGeometry final : public Geometry {
 public:
  explicit CircleGeometry(const Problem& problem)
      : Geometry(problem, places_on(problem.window())),
        problem_(problem),
        data_(look_at(problem.data, problem.places, 1)) {
    // Zeros alone may mean a hump between the samples, though beside a source they are no surprise.
    if (data_.norm == 0 && time_dependence.peaks.empty()) {
      data_ = look_at(problem.data, problem.places, tuning::finer_search);
    }
  }

  bool is_closed() const override { return true; }
  const Function& data() const override { return data_; }
  Interval first_circle(double) const override { return problem_.window(); }

  Function source(double time, double place) const override {
    std::vector<double> named = problem_.options.breaks;
    named.push_back(place);
    return look_at(time_dependence.source_at(time), named, 1);
  }

  std::unique_ptr<Grids> grids(const ProblemScales& scales, double) const override {
    return std::make_unique<Grids>(scales);
  }

 private:
  static TimeDependence::Places places_on(const Interval& circle) {
    return [circle](const Interval&, Index count, double offset) {
      const Interval moved = circle.shifted(offset * circle.length() / static_cast<double>(count));
      return equally_spaced(moved.from, moved.to, count);
    };
  }

  /// The pieces go once round from a little before the seam, so that the seam is a place like any other.
  Function look_at(const Vectorised& f, std::vector<double> named, Index finer) const {
    const Interval circle = problem_.window();
    const double period = circle.length();
    const Interval round = circle.shifted(-period / std::numbers::phi / tuning::pieces_of_circle);
    for (double& place : named) {
      place -= period * floor((place - round.from) / period);
    }
    const auto periodic = Vectorised::on_arrays([&](std::span<double> x) {
      std::for_each(x.begin(), x.end(), [&](double& point) { point += point < circle.from ? period : 0; });
      f.replace(x);
    });
    return {periodic, scan_of(round, finer * tuning::pieces_of_circle, named),
            problem_.tolerance() / tuning::sampling_margin, tuning::most_halvings};
  }

  const Problem& problem_;
  Function data_;
};

}  // namespace ono::detail
