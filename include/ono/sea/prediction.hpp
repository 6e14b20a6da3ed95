#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <string>
#include <utility>
#include <variant>
#include <vector>

#include <ono/detail/sea/predicted.hpp>

namespace ono {
inline namespace ONO_DETAIL_WIDTH {

/// The records that `predict` has found. Their times are on the clock of the given record, so waves get to a
/// place about its `delay` later. Copies share one immutable result.
class Prediction {
 public:
  /// Not part of the interface.
  explicit Prediction(detail::sea::Predicted found)
      : found_(std::make_shared<const detail::sea::Predicted>(std::move(found))) {}

  /// Not part of the interface.
  const detail::sea::Predicted& detail_findings() const { return *found_; }

  /// The displacement at x = 0 or at one of the `places()`, at the time t.
  double operator()(double x, double t) const { return values(x, Vector<double>::Constant(1, t))[0]; }

  /// The same at many times. Unless the record repeats, none may be later than the last of `times(x)`.
  Vector<double> values(double x, const Vector<double>& times) const {
    const double time = time_at(x);
    std::for_each(times.begin(), times.end(), [](double t) { detail::require_finite("the time t", t); });
    Vector<double> retarded = delay(x) - times.array();
    if (const auto* const line = std::get_if<Line>(&found_->solution.region());
        line != nullptr && times.size() > 0) {
      constexpr double slack = 1e-9;
      detail::require(retarded.minCoeff() >= line->a - slack * (line->b - line->a),
                      "the prediction at x = ", x, " ends at t = ", delay(x) - line->a,
                      ", before t = ", times.maxCoeff(), "; give that as the option `until`");
      retarded =
          retarded.cwiseMax(line->a).cwiseMin(line->b).eval();  // Before its waves, the water is level.
    }
    return section(x).gain * found_->solution.values(retarded, time);
  }

  /// Equally spaced times for a place: one period, or from before its first waves to the last time computed.
  Vector<double> times(double x) const { return delay(x) - found_->solution.grid().reverse().array(); }

  /// The places that were asked for, ascending.
  const std::vector<double>& places() const { return found_->places; }

  /// The time ∫dx/c that long waves take to any place up to the last.
  double delay(double x) const {
    return inside(x) == 0 ? 0 : found_->sections(x, detail::sea::Transect::delay_column);
  }

  /// The depth and the coefficients at any such place.
  Section section(double x) const {
    const detail::Piecewise& at = found_->sections;
    return {at(inside(x), 0), at(x, 1), at(x, 2), at(x, 3), at(x, 4), at(x, 5)};
  }

  /// The estimated error of solving the model: the L² norm over the time, of u/gain, relative to its largest.
  double error() const { return found_->solution.error(); }

  /// The tolerance that was aimed at.
  double tolerance() const { return found_->solution.tolerance(); }

  /// Whether the record is taken to repeat.
  bool is_periodic() const { return std::holds_alternative<Circle>(found_->solution.region()); }

  /// For a file and its picture: the `equation` and the `estimated_error`; and the `cast` nearest to x = 0,
  /// its `mode` and the `transect`, each as the lines of a small table under a header.
  const SetUp& set_up() const { return found_->set_up; }

  /// Doubts about the data and the model, as sentences.
  const std::vector<std::string>& warnings() const { return found_->warnings; }

  /// See `Solution::gap_warning`.
  const std::string& gap_warning() const { return found_->gap_warning; }

 private:
  double inside(double x) const {
    detail::require(x >= 0 && x <= places().back() * (1 + rounding), "x = ", x,
                    " is not between 0 and the last of the places, ", places().back());
    return x;
  }

  double time_at(double x) const {
    const std::vector<double>& all = places();
    const auto found = std::lower_bound(all.begin(), all.end(), x * (1 - rounding));
    detail::require(x == 0 || (found != all.end() && *found <= x * (1 + rounding)),
                    "the record was not kept at x = ", x, "; add that to the option `places`");
    return x == 0 ? 0 : found_->times[static_cast<std::size_t>(found - all.begin())];
  }

  static constexpr double rounding = 1e-12;

  std::shared_ptr<const detail::sea::Predicted> found_;
};

}  // namespace ONO_DETAIL_WIDTH
}  // namespace ono
