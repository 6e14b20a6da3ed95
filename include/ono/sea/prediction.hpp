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

/// The motion of the water at fixed depths, as instruments there would see it. Each matrix has a row for each
/// time and a column for each depth.
struct Fields {
  Eigen::MatrixXd displacement;      ///< How far the water that is there has been lifted, in m.
  Eigen::MatrixXd current;           ///< Along x, in m/s, with any background current.
  Eigen::MatrixXd vertical_current;  ///< Upwards, in m/s.
};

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

  /// The motion at such a place, with the nonlinear correction of the mode. Throws `std::invalid_argument` if
  /// a wave is so high that the levels of the water would overturn.
  Fields fields(double x, const Vector<double>& times, const Vector<double>& depths) const {
    constexpr double slack = 1e-6;
    const Section here = section(x);
    for (const double depth : depths) {
      detail::require(depth >= 0 && depth <= (1 + slack) * here.bottom, "the depth ", depth,
                      " m is not between the surface and the bottom at ", static_cast<float>(here.bottom),
                      " m");
    }
    const Vector<double> a = values(x, times);
    const auto [rate, bend] = derivatives(x, times);
    const Eigen::MatrixXd zero = Eigen::MatrixXd::Zero(times.size(), depths.size());
    Fields all{zero, zero, zero};
    found_->waters.blend(
        x, here.bottom,
        [&, &rate = rate, &bend = bend](const detail::sea::SolvedMode& mode, double weight, double sign) {
          for (const double extreme : {a.size() > 0 ? a.minCoeff() : 0, a.size() > 0 ? a.maxCoeff() : 0}) {
            detail::require(!mode.wave.overturns(sign * extreme), "at x = ", x, " m a wave of ",
                            detail::three_digits(extreme),
                            " m would overturn the water, so the model gives no currents for it");
          }
          for (Index i = 0; i < times.size(); ++i) {
            for (Index j = 0; j < depths.size(); ++j) {
              const auto motion =
                  mode.wave.motion(std::min(depths[j], here.bottom), sign * a[i], sign * rate[i],
                                   -sign * rate[i] / here.speed, sign * bend[i] / (here.speed * here.speed));
              all.displacement(i, j) += weight * motion.displacement;
              all.current(i, j) += weight * motion.current;
              all.vertical_current(i, j) += weight * motion.vertical_current;
            }
          }
        });
    return all;
  }

  /// The energy that the waves carry past such a place, in W for each metre of their crests.
  Vector<double> energy_flux(double x, const Vector<double>& times) const {
    double factor = 0;
    found_->waters.blend(0, section(0).bottom,
                         [&](const detail::sea::SolvedMode& mode, double weight, double) {
                           factor += weight * std::log(mode.water.density * mode.wave.flux_factor());
                         });
    return std::exp(factor) * (values(x, times) / section(x).gain).array().square();
  }

  /// The depth at rest of the water whose displacement is u, at any place up to the last.
  double reference_depth(double x) const {
    double depth = 0;
    found_->waters.blend(
        x, section(x).bottom, [&](const detail::sea::SolvedMode& mode, double weight, double sign) {
          depth = sign < 0 ? depth / (1 - weight)
                           : depth + weight * mode.reference_depth();  // Another lobe does not count.
        });
    return depth;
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
  /// The first two in time, by differences. At the end of the record they are taken just before it.
  std::pair<Vector<double>, Vector<double>> derivatives(double x, Vector<double> times) const {
    // Of the spacing. The differences then have four digits, and little rounding.
    constexpr double part = 0.02;
    const double step = part * found_->solution.spacing();
    if (const auto* const line = std::get_if<Line>(&found_->solution.region())) {
      times = times.cwiseMin(delay(x) - line->a - step).cwiseMax(delay(x) - line->b + step).eval();
    }
    const Vector<double> before = values(x, times.array() - step);
    const Vector<double> after = values(x, times.array() + step);
    return {(after - before) / (2 * step), (after - 2 * values(x, times) + before) / (step * step)};
  }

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

/// `predict` cannot meet the tolerance. The `time()` and the `solution()` of its base are in internal
/// variables.
class PredictionError : public AccuracyError {
 public:
  /// See the members.
  PredictionError(const std::string& message, const AccuracyError& error, Prediction prediction)
      : AccuracyError(message, error.attainable(), error.solution(), error.reason(), error.cause()),
        prediction_(std::move(prediction)) {}

  /// How far the tolerance was met.
  double place() const { return prediction_.places().back(); }

  /// The records at that place, and at those before it that were asked for.
  const Prediction& prediction() const noexcept { return prediction_; }

 private:
  Prediction prediction_;
};

}  // namespace ONO_DETAIL_WIDTH
}  // namespace ono
