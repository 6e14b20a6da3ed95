#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>

#include <ono/detail/solve/steps/grids.hpp>
#include <ono/detail/solve/work.hpp>
#include <ono/detail/time/error_ledger.hpp>
#include <ono/detail/time/step_errors.hpp>

namespace ono::detail {

/// The error of a pair of passes at one time, and what may be to blame. All are relative to the largest ‖u‖.
struct ErrorParts {
  double elapsed = 0;
  double total = 0;
  double rounding = 0;
  double beyond_core = 0;
  double in_time = 0;    // What the coarse pass's steps take theirs to be.
  double in_space = 0;   // What lies in the modes that the coarse pass lacks.
  double of_period = 0;  // See `Comparison`.
};

/// How fine the passes are to be: a first guess from the scales, and what follows when they disagree.

class Discretisation {
 public:
  Discretisation(const ProblemScales& scales, double tolerance)
      : grids(scales.geometry->grids(scales, tolerance)),
        norm(scales.norm),
        scales_(scales),
        tolerance_(tolerance) {
    time_tolerance_ = std::min(tuning::coarse_tolerance * tolerance, tuning::loosest_step_tolerance);
    negligible_ = tolerance / 2;
    space_tolerance_ = first_space_tolerance();

    wavenumber_ = first_wavenumber();

    // Order 5 lets some free waves grow, by e in some hundred radians of nonlinear phase. Order 4 damps them
    // all.
    const bool is_long =
        scales.geometry->is_closed() &&
        wavenumber_ * scales.nonlinear_speed() * scales.problem.span() > tuning::long_run_of_short_waves;
    stepper.adams_order = tolerance > tuning::fifth_below || is_long ? 4
                          : tolerance > tuning::sixth_below          ? 5
                                                                     : 6;
  }

  /// That of the coarse pass, with this number.
  PassPlan coarse_plan(int number) const {
    return {.number = number,
            .circle = coarse_circle(),

            .size = affordable(std::max({wavenumber_ * coarse_circle().length() / pi<double>(),
                                         tuning::least_size, grids->least_size(space_tolerance_)})),
            .norm = norm,
            .tolerance = time_tolerance_,
            .unresolved = unresolved(),
            .negligible = negligible_,
            .courant = courant_,
            .stepper = stepper};
  }

  /// That of the pass which follows it, as it is now.
  PassPlan fine_plan(const PassPlan& coarse) const {
    PassPlan plan = coarse;
    ++plan.number;
    plan.is_fine = true;
    plan.circle = grids->circle(true);
    plan.size = affordable(static_cast<double>(coarse.size) * tuning::finer_modes * plan.circle.length() /
                           coarse.circle.length());
    return plan;
  }

  /// Of the coarse pass's steps to the fine pass's.
  double step_ratio() const {
    constexpr int stiff_order = 5;  // That of implicit steps for the short waves.
    return pow(tuning::finer_steps, 1.0 / (stepper.is_implicit() ? stiff_order : stepper.adams_order));
  }

  /// Before any step has been taken. It is good to a factor of about five.
  double guessed_work(std::size_t times) const {
    const double k =
        std::max({wavenumber_, scales_.wavenumber_of_solitons(tolerance_), scales_.last_source_wavenumber});
    const double phase =
        scales_.problem.span() * (tuning::weight_of_advection * k * scales_.nonlinear_speed() +
                                  tuning::weight_of_dispersion * scales_.frequency);
    const double steps =
        phase * pow((1 + phase / tuning::drifting_phase) / tolerance_, 1 / tuning::mean_order);
    const double size = std::min<double>(k * scales_.first_circle.length() / pi<double>(), most_unknowns);
    return tuning::price_of_pair *
           Work::of_evaluations(Work::evaluations_of_adams * steps +
                                    tuning::price_of_time * static_cast<double>(times) +
                                    tuning::price_of_start,
                                static_cast<Index>(size));
  }

  /// Tightens most what is to blame, by twice what it has missed, and all else ever more each time, lest the
  /// blame be wrong. Returns by how much it has tightened the steps.
  double refine(const ErrorParts& error, const PassPlan& coarse) {
    const double least_gain = std::exp2(++failures_);
    const double gain = std::max(std::min(2 * error.total / tolerance_, tuning::most_tightening), least_gain);
    const bool is_closed = scales_.geometry->is_closed();
    const bool space = tuning::blame_ratio * error.in_space > error.total;
    const bool time = tuning::blame_ratio * error.in_time > error.total || (!space && is_closed);

    const bool improved = tuning::least_progress * error.total < latest_.total ||
                          error.elapsed > tuning::least_progress * latest_.elapsed;
    if (time_tolerance_ == finest && (is_closed || !improved)) {
      throw Refused::for_rounding(error.total);
    }
    latest_ = error;
    const double before =
        std::exchange(time_tolerance_, std::max(time_tolerance_ / (time ? gain : least_gain), finest));
    // The unknowns for a jump go as the square of the gain, and the work as its fourth power.
    constexpr double for_jumps = 0.25;
    const double softer = scales_.data.is_rough(tolerance_ / 2) ? for_jumps : 1;
    negligible_ /= pow(least_gain, softer);
    courant_ /= time || stepper.is_implicit() ? 2 : 1;
    constexpr double in_finest_third = 1.5;  // The modes grow with that, which gains only the power 2/3.
    refine_in_space(coarse, pow(space ? pow(gain, in_finest_third) : least_gain, softer), space);
    // What the length of the circles is known to cost falls only in proportion to it.
    const double least_factor = tuning::blame_ratio * error.of_period > error.total
                                    ? gain
                                    : pow(tuning::least_lengthening, failures_);
    // Where the error falls slowly with that length, lengthening on suspicion alone would cost more than all
    // else.
    const bool is_explained = 2 * (error.in_time + error.in_space) > error.total;
    grids->lengthen(is_explained && failures_ == 1 ? 1 : time || space ? sqrt(gain) : gain, least_factor);
    return before / time_tolerance_;
  }

  void serialise(Archive& archive) {
    archive.numbers("fineness", time_tolerance_, space_tolerance_, negligible_, wavenumber_, courant_,
                    failures_, stepper.adams_order);
    grids->serialise(archive);
  }

  std::unique_ptr<Grids> grids;
  StepperChoice stepper;
  double norm;  // See `PassPlan`.

 private:
  static constexpr double finest = 1e-15;  // Rounding leaves more.

  static Index affordable(double size) {
    if (!(size <= most_unknowns)) {
      throw Refused(Refusal::too_many_unknowns);
    }
    return fast_length(static_cast<Index>(size));
  }

  Interval coarse_circle() const { return grids->circle(false); }

  /// A spectrum that falls exponentially has this fraction in its finest third when the part beyond is as
  /// wanted. A cubic flux aliases more, and solitons go on narrowing under varying coefficients and in a
  /// bore. Either sheds short free waves, which the steps would then have to follow.
  double unresolved() const {
    const bool sheds = scales_.problem.equation.degree() > 2 || scales_.problem.terms.varies() ||
                       scales_.geometry->is_bore();
    // For a jump at a loose tolerance, that would ask more of the finest third than of the modes beyond it.
    return std::max((sheds ? tuning::for_shed_waves : 1) * pow(space_tolerance_, 2.0 / 3),
                    2 * space_tolerance_);
  }

  double first_space_tolerance() const {
    const Spectrum& data = scales_.data;
    if (data.is_rough(tolerance_ / 2)) {
      // The usual margin would take far more modes.
      return std::max(tuning::negligible_part * tolerance_, 2 * data.tail(data.count_for(tolerance_)));
    }
    // Truncation sheds free waves and changes the speed of solitons. On a long run even faint waves keep the
    // steps short, and the solitons drift apart.
    const double length = scales_.wavenumber * scales_.nonlinear_speed() * scales_.problem.span() /
                          tuning::long_nonlinear_phase;
    const bool is_long = length > 1 && !data.is_rough(tolerance_ / length);
    return is_long ? std::min(tuning::negligible_part * tolerance_,
                              std::max(tuning::negligible_part * tolerance_ / length, tuning::harmless_waves))
                   : tuning::negligible_part * tolerance_;
  }

  double first_wavenumber() const {
    // The harmonics of the main waves must fit, or they would be aliased onto modes that look resolved.
    const double harmonics =
        std::max(scales_.problem.equation.degree(), 2) * scales_.wavenumber_for(main_waves);
    const double for_data =
        std::max({scales_.wavenumber_for(space_tolerance_ / 2),
                  scales_.wavenumber_for(unresolved() / 2) * 3 / 2, scales_.source_wavenumber, harmonics});
    // The guess for solitons may be far too high, so a large pass had better grow when it must.
    const double per_unknown = pi<double>() / coarse_circle().length();
    const double most = std::clamp(tuning::most_over_data * for_data, tuning::free_size * per_unknown,
                                   tuning::cheap_size * per_unknown);
    return std::max(for_data, std::min(scales_.wavenumber_of_solitons(tolerance_), most));
  }

  void refine_in_space(const PassPlan& coarse, double gain, bool is_to_blame) {
    const double before = std::exchange(space_tolerance_, std::max(space_tolerance_ / gain, finest));
    wavenumber_ =
        std::max(wavenumber_, pi<double>() * static_cast<double>(coarse.size) / coarse.circle.length());
    if (is_to_blame) {
      wavenumber_ *= std::clamp(log(space_tolerance_) / log(before), tuning::growth_of_size, 2.0);
    }
  }

  const ProblemScales& scales_;
  double tolerance_;
  double time_tolerance_;                   // The coarse pass's tolerance.
  double space_tolerance_;                  // The fraction of u that its modes may leave out.
  double negligible_;                       // The size of short waves that need not be followed.
  double wavenumber_;                       // The highest that it starts with.
  double courant_ = tuning::first_courant;  // See `PassPlan`.
  int failures_ = 0;
  ErrorParts latest_;
};

}  // namespace ono::detail
