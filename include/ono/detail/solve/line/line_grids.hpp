#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <memory>

#include <ono/detail/solve/line/line_ends.hpp>
#include <ono/detail/solve/line/rough_symbol.hpp>

namespace ono::detail {

/// The two circles that stand in for a line. They have one centre, and lengths in a ratio of whole numbers.
///
/// With `LineKernel` and `LineEnds`, the error of a circle of length P is that of the tails which it cuts
/// off, and which the kernel would have brought back. If the linear rate λ(k) has a kink |k|^s at zero, that
/// is about (λ(2π/P) T)² ∫u / P, and so goes as P^(−q) with q = 1 + 2s. For Benjamin–Ono q is 5.
class LineGrids final : public Grids {
 public:
  LineGrids(const ProblemScales& its_scales, const LineContent& content, double tolerance)
      : Grids(its_scales),
        content_(content),
        outreach_(content.first_outreach()),
        core_(content.core(outreach_)) {
    const Problem& problem = scales.problem;
    const double shortest = scales.first_circle.length();
    const double kappa = 2 * pi<double>() / shortest;
    const auto dispersion = [&](double k) { return problem.equation.dispersion(k); };
    const AddedTerms::Dissipation damping = problem.terms.damping();

    // A sponge takes the place of a long circle only where it can rest for many steps.
    const double k = std::max(scales.wavenumber_for(tolerance), scales.source_wavenumber);
    group_speed_ =
        problem.equation.group_speed(k) * scales.time_dependence.most_dispersion + scales.nonlinear_speed() +
        scales.time_dependence.most_rotation * squared_modulus(reciprocal_or_zero(scales.wavenumber));
    const double unreached = tuning::reach_of_waves * group_speed_ * problem.span() +
                             (core_.length() + content.extent.length()) / 2;
    const double for_sponge = tuning::phase_round_circle / k;
    stretch_ = std::max(1.0, std::min(unreached, for_sponge) / shortest);

    constexpr double analytic = 1.9;  // An order that is above this is taken for 2.
    const double scale =
        tuning::weight_of_tails * content.mass / shortest * sqrt(core_.length()) *
        reciprocal_or_zero(scales.norm) *
        (1 + tuning::tails_under_solitons * scales.nonlinear_speed() * scales.wavenumber * problem.span());
    // The `gain` is had only on a circle that is too long for the sponge to act, which heeds waves twice as
    // fast.
    const auto add_kink = [&](double lowest_rate, double power, double gain) {
      const double excess = scale * squared_modulus(lowest_rate * problem.span()) / tolerance;
      const auto stretch_for = [=](double factor) { return pow(factor, 1 / (1 + 2 * power)); };
      order_ = std::min(order_, 1 + 2 * power);
      stretch_ = std::max(
          {stretch_, stretch_for(excess / gain), std::min(stretch_for(excess), 2 * unreached / shortest)});
    };

    if (const double order = problem.equation.order(kappa / 4); order < analytic && dispersion(kappa) != 0) {
      add_kink(kappa * dispersion(kappa) * scales.time_dependence.most_dispersion, 1 + order, 1);
    }
    if (DampedTails::exist(problem.terms)) {
      add_kink(damping.rate_at(kappa), damping.order, DampedTails::gain(problem.terms));
    }

    if (content.levels.front) {
      // The ramp that closes a bore is felt across the circle, and is to need no more modes than the data.
      constexpr double after_correction = 3;  // See `source_against_ramp`.
      order_ = order_ == smooth_order
                   ? order_
                   : std::min(after_correction,
                              damping.rate > 0 && damping.order > 0 ? 1 + damping.order : order_);
      stretch_ = std::max(stretch_,
                          std::min(tuning::phase_round_circle / scales.wavenumber_for(tolerance) / shortest,
                                   tuning::most_lengthening));
    }
    // The integral of a tail like 1/x² converges no faster.
    order_ = problem.terms.rotation.rate != 0 ? 1 : order_;

    // The longer circle is to be about three times as accurate.
    while (units_ > 1 && pow(ratio(), order_) < tuning::gain_of_longer_circle) {
      --units_;
    }
  }

  Interval circle(bool is_fine) const override {
    if (!is_fine && stretch_ == 1) {
      return Taper::circle_around(core_);
    }
    return Interval{core_.middle(), core_.middle()}.widened(unit() * static_cast<double>(units(is_fine)) / 2);
  }

  std::unique_ptr<Ends> ends(const PassPlan& plan) const override {
    return std::make_unique<LineEnds>(scales, content_, plan, core_.length(), group_speed_);
  }

  double least_size(double fraction) const override {
    return 2 * content_.taper.modes_for(std::min(fraction, tuning::negligible_part));
  }

  /// Over the whole core, so that the window has no part in the accuracy.
  Comparison compare(const Modes& coarse, const Modes& fine, double time) const override {
    const Index per_unit = fast_length((2 * fine.size() - 1) / units(true) + 1);
    const double spacing = unit() / static_cast<double>(per_unit);
    const auto half = static_cast<Index>(core_.length() / 2 / spacing);
    const auto around_core = [&](const Vector<double>& values, Index from, Index count) {
      const double moved = std::fmod(core_shift(scales, time) / spacing, static_cast<double>(values.size()));
      Index j = wrap(static_cast<Index>(std::llround(moved)) + values.size() / 2 + from, values.size());
      return tabulate<double>(
          count, [&](Index) { return values[std::exchange(j, j + 1 == values.size() ? 0 : j + 1)]; });
    };
    const Vector<double> values = values_of_modes(fine, per_unit * units(true));
    const Vector<double> on_core = around_core(values, -half, 2 * half + 1);
    const Vector<double> other =
        around_core(values_of_modes(coarse, per_unit * units(false)), -half, 2 * half + 1);
    const auto strip = static_cast<Index>(tuning::untouched / 2 * static_cast<double>(values.size())) - half;
    const double root = sqrt(spacing);
    const auto off_level = [&](Index from, double level) {
      return root *
             distance<double>(around_core(values, from, strip), Vector<double>::Constant(strip, level));
    };
    const Levels levels = content_.levels.at(time);
    return {root * distance(other, on_core),
            root * norm(on_core),
            sqrt(core_.length()) * rough_symbol_.error(fine, circle(true).length(), time),
            {{off_level(-half - strip, levels.left), off_level(half + 1, levels.right)}}};
  }

  double error_per_difference() const override { return 1 / (pow(ratio(), order_) - 1); }

  /// It is twice what has been seen, as waves that have crossed the strip one by one may all be in the
  /// window.
  double lacking_in_windows(const Array<double, 2>& beyond_core, double time) const override {
    const Problem& problem = scales.problem;
    const std::vector<double>& times = problem.options.times;
    const bool kept =
        std::binary_search(times.begin() + (content_.samples_start ? 1 : 0), times.end(), time,
                           [&](double p, double q) { return problem.elapsed(p) < problem.elapsed(q); });
    const Interval last = content_.window_at(problem.options.until);
    const Interval seen = kept ? last.joined(content_.window_at(time)) : last;
    return 2 * ((seen.from < core_.from ? beyond_core[0] : 0) + (seen.to > core_.to ? beyond_core[1] : 0));
  }

  Profile profile(Series u, double time) const override {
    if (content_.samples_start && time == scales.problem.options.start) {
      // From samples as close as those of the pass, on a circle that is at least as long.
      const Interval own = Taper::circle_around(scales.problem.window()).at_least(u.period);
      const auto count =
          static_cast<Index>(own.length() / u.period * 2 * static_cast<double>(u.modes.size()));
      return {time,
              {own.from, own.length(),
               modes_of_values(
                   scales.data_for(own).values(equally_spaced(own.from, own.to, fast_length(count))))}};
    }
    constexpr double rounding = 1e-6;  // Keeps the ends of a window inside.
    const Interval core =
        core_.shifted(scales.time_dependence.drift(time)).widened(rounding * core_.length());
    return {time, std::move(u), core.from, core.to, content_.levels.at(time)};
  }

  /// Where a window lies beyond the core, no packet of the data or the source may cross the strip beside it
  /// unseen.
  double longest_unwatched(double time) const override {
    const Problem& problem = scales.problem;
    const Interval& windows = content_.windows;
    const double strip = (tuning::untouched * circle(true).length() - core_.length()) / 2;
    if ((windows.from >= core_.from && windows.to <= core_.to) || group_speed_ == 0) {
      return std::numeric_limits<double>::max();
    }
    // The later it is, the slower are those of the data that have yet to leave.
    const double since = problem.terms.source || problem.terms.varies() ? 0 : problem.elapsed(time);
    return strip * std::max(1 / group_speed_, since / (core_.length() + strip));
  }

  void lengthen(double gain, double least_factor) override {
    stretch_ *=
        std::clamp(pow(gain, 1 / order_), least_factor, std::max(tuning::most_lengthening, least_factor));
  }

  void widen() override {
    const double before = core_.length();
    outreach_ *= tuning::widening;
    core_ = content_.core(outreach_);
    stretch_ = std::max(stretch_ * sqrt(before / core_.length()), 1.0);
  }

  void serialise(Archive& archive) override {
    archive.numbers("circles", outreach_, stretch_);
    core_ = content_.core(outreach_);
  }

 private:
  static constexpr double smooth_order = 6;  // Without a kink the error falls faster than any power.

  /// The length of a circle, in a unit that the two have in common.
  Index units(bool is_fine) const { return units_ + (is_fine ? 1 : 0); }
  double unit() const {
    return stretch_ * Taper::circle_around(core_).length() / static_cast<double>(units_);
  }
  double ratio() const { return 1 + 1 / static_cast<double>(units_); }

  const LineContent& content_;
  mutable RoughSymbol rough_symbol_{scales};
  double outreach_;
  Interval core_;
  double group_speed_ = 0;       // Of the fastest waves that are known beforehand.
  double order_ = smooth_order;  // q.
  Index units_ = 4;              // So the longer circle is at least a quarter longer.
  double stretch_ = 1;           // Of the shorter circle, over what the core needs.
};

}  // namespace ono::detail
