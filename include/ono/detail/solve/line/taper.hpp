#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include <ono/detail/approx/series.hpp>
#include <ono/detail/base/interval.hpp>
#include <ono/detail/base/tuning.hpp>

namespace ono::detail {

/// A line is a long circle, on which this factor takes the data, the source and the radiation to zero towards
/// the seam. It is an error function, the smoothest step there is for a given width.
class Taper {
 public:
  /// The shortest circle on which it leaves this core untouched.
  static Interval circle_around(const Interval& core) {
    return core.widened(core.length() * (1 / tuning::untouched - 1) / 2);
  }

  explicit Taper(double tolerance)
      : steepness_(std::sqrt(-std::log(std::max(tolerance / tuning::taper_margin, epsilon<double>() / 2))) *
                   4 / (tuning::reached - tuning::untouched)) {}

  static bool is_zero_at(double offset) { return 2 * std::abs(offset) >= tuning::reached; }

  /// At this fraction of the period from the centre.
  double operator()(double offset) const {
    const double distance = std::abs(offset);
    return 2 * distance <= tuning::untouched ? 1
           : is_zero_at(offset)
               ? 0
               : std::erfc(steepness_ * (distance - (tuning::untouched + tuning::reached) / 4)) / 2;
  }

  /// What takes the place of u where this factor is zero: the level of that side, and at the seam a ramp to
  /// the other. The ramp is twice as steep, so as to fit in.
  double ramp(double offset, const Levels& levels) const {
    if (levels.are_zero()) {
      return 0;
    }
    const double other = std::erfc(ramp_steepness() * (0.5 - std::abs(offset))) / 2;
    return std::lerp(levels.left, levels.right, offset < 0 ? other : 1 - other);
  }

  double ramp_steepness() const { return 2 * steepness_; }

  /// How many modes hold all but this fraction of it.
  double modes_for(double fraction) const {
    return steepness_ * std::sqrt(-std::log(fraction)) / std::numbers::pi;
  }

 private:
  double steepness_;
};

}  // namespace ono::detail
