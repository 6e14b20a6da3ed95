#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include <ono/detail/problem/scales.hpp>
#include <ono/detail/solve/line/damped_tails.hpp>

namespace ono::detail {

/// The two circles that stand in for a line. They have one centre, and lengths in a ratio of whole numbers.
///
/// With `LineKernel` and `Sponge`, the error of a circle of length P is that of the tails which it cuts off,
/// and which the kernel would have brought back. If the linear rate λ(k) has a kink |k|^s at zero, that is
/// about (λ(2π/P) T)² ∫u / P, and so goes as P^(−q) with q = 1 + 2s. For Benjamin–Ono q is 5.
class LineCircles {
 public:
  LineCircles(const ProblemScales& scales, double tolerance)
      : scales_(scales), outreach_(scales.line->first_outreach()), core_(scales.line->core(outreach_)) {
    const Problem& problem = scales.problem;
    const double shortest = scales.first_circle.length();
    const double kappa = 2 * pi<double>() / shortest;
    const auto dispersion = [&](double k) { return problem.equation.dispersion(k); };
    const auto [rate, damping_order] = problem.terms.damping();

    // A sponge takes the place of a long circle only where it can rest for many steps.
    const double k = std::max(scales.wavenumber_for(tolerance), scales.source_wavenumber);
    group_speed_ =
        (1 + local_order(dispersion, k)) * abs(dispersion(k)) * scales.time_dependence.most_dispersion +
        scales.nonlinear_speed() +
        scales.time_dependence.most_rotation * squared_modulus(reciprocal_or_zero(scales.wavenumber));
    constexpr double reach = 0.7;          // The fastest waves are faint, and may be absorbed once.
    constexpr double restful_phase = 700;  // Of such waves around the circle.
    const double unreached =
        reach * group_speed_ * problem.span() + (core_.length() + scales.line->extent.length()) / 2;
    const double restful = restful_phase / k;
    stretch_ = std::max(1.0, std::min(unreached, restful) / shortest);

    // The factors are fitted to humps, solitons and damped waves, for which it holds to a factor of three.
    constexpr double of_tails = 0.02;
    constexpr double of_nonlinearity = 0.05;  // A soliton turns an error in the level into one in its place.
    constexpr double beyond_reach = 2;        // The sponge heeds fainter waves than those.
    constexpr double analytic = 1.9;          // An order that is above this is taken for 2.
    const double scale =
        of_tails * scales.line->mass / shortest * sqrt(core_.length()) * reciprocal_or_zero(scales.norm) *
        (1 + of_nonlinearity * scales.nonlinear_speed() * scales.wavenumber * problem.span());
    // The `gain` is had only on a circle that is too long for the sponge to act.
    const auto add_kink = [&](double lowest_rate, double power, double gain) {
      const double excess = scale * squared_modulus(lowest_rate * problem.span()) / tolerance;
      const auto stretch_for = [=](double factor) { return pow(factor, 1 / (1 + 2 * power)); };
      order_ = std::min(order_, 1 + 2 * power);
      stretch_ = std::max({stretch_, stretch_for(excess / gain),
                           std::min(stretch_for(excess), beyond_reach * unreached / shortest)});
    };
    constexpr double near_zero = 0.25;  // Of the lowest wavenumber.
    if (const double order = local_order(dispersion, near_zero * kappa);
        order < analytic && dispersion(kappa) != 0) {
      add_kink(kappa * dispersion(kappa) * scales.time_dependence.most_dispersion, 1 + order, 1);
    }
    if (DampedTails::exist(problem.terms)) {
      add_kink(rate * pow(kappa, damping_order), damping_order, DampedTails::gain(problem.terms));
    }

    if (scales.line->levels.front) {
      // The ramp that closes a bore is felt across the circle, and is to need no more modes than the data.
      constexpr double after_correction = 3;  // See `source_against_ramp`.
      constexpr double ramp_phase = 1000;     // Of its shortest waves around the circle.
      order_ = order_ == smooth_order
                   ? order_
                   : std::min(after_correction, rate > 0 && damping_order > 0 ? 1 + damping_order : order_);
      stretch_ =
          std::max(stretch_, std::min(ramp_phase / scales.wavenumber_for(tolerance) / shortest, most_factor));
    }
    // The integral of a tail like 1/x² converges no faster.
    order_ = problem.terms.rotation.rate != 0 ? 1 : order_;

    // The longer circle is to be about three times as accurate.
    constexpr double least_gain = 2.8;
    while (units_ > 1 && pow(ratio(), order_) < least_gain) {
      --units_;
    }
  }

  /// What the passes compute, at the start.
  const Interval& core() const { return core_; }

  /// The length of the shorter circle, 0, or the longer one, 1, in a unit that they have in common.
  Index units(Index which) const { return units_ + which; }
  double unit() const {
    return stretch_ * ProblemScales::circle_around(core_).length() / static_cast<double>(units_);
  }

  Interval circle(Index which) const {
    if (which == 0 && stretch_ == 1) {
      return ProblemScales::circle_around(core_);
    }
    return Interval{core_.middle(), core_.middle()}.widened(unit() * static_cast<double>(units(which)) / 2);
  }

  /// The error of the longer circle over the difference of the two.
  double error_per_difference() const { return 1 / (pow(ratio(), order_) - 1); }

  /// How long the passes may go on from a time without a comparison. Where a window lies beyond the core, no
  /// packet of the data or the source may cross the strip beside it unseen.
  double longest_unwatched(double time) const {
    const Problem& problem = scales_.problem;
    const Interval& windows = scales_.line->windows;
    const double strip = (Taper::untouched * circle(1).length() - core_.length()) / 2;
    if ((windows.from >= core_.from && windows.to <= core_.to) || group_speed_ == 0) {
      return std::numeric_limits<double>::max();
    }
    // The later it is, the slower are those of the data that have yet to leave.
    const double since = problem.terms.source || problem.terms.varies() ? 0 : problem.elapsed(time);
    return strip * std::max(1 / group_speed_, since / (core_.length() + strip));
  }

  /// Makes the error smaller by this factor.
  void lengthen(double gain, double least_factor) {
    stretch_ *= std::clamp(pow(gain, 1 / order_), least_factor, std::max(most_factor, least_factor));
  }

  /// Takes in more of the windows.
  void widen() {
    constexpr double growth = 4;  // Each widening starts the passes anew, so there are to be few.
    const double before = core_.length();
    outreach_ *= growth;
    core_ = scales_.line->core(outreach_);
    stretch_ = std::max(stretch_ * sqrt(before / core_.length()), 1.0);
  }

  template <class Archive>
  void serialise(Archive& archive) {
    archive.numbers("circles", outreach_, stretch_);
    core_ = scales_.line->core(outreach_);
  }

 private:
  static constexpr double most_factor = 6;   // Of one lengthening. The cause of an error may be another.
  static constexpr double smooth_order = 6;  // Without a kink the error falls faster than any power.

  double ratio() const { return 1 + 1 / static_cast<double>(units_); }

  const ProblemScales& scales_;
  double outreach_;
  Interval core_;
  double group_speed_ = 0;       // Of the fastest waves that are known beforehand.
  double order_ = smooth_order;  // q.
  Index units_ = 4;              // So the longer circle is at least a quarter longer.
  double stretch_ = 1;           // Of the shorter circle, over what the core needs.
};

}  // namespace ono::detail
