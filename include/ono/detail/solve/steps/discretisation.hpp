#pragma once

#include <algorithm>
#include <cmath>
#include <optional>

#include <ono/detail/solve/line/line_circles.hpp>
#include <ono/detail/solve/steps/pass.hpp>

namespace ono::detail {

/// The error of a pair of passes at one time, and what may be to blame. All are relative to the largest ‖u‖.
struct ErrorParts {
  double elapsed = 0;
  double total = 0;
  double at_end = 0;  // What it would grow to.
  double rounding = 0;
  double beyond_core = 0;
  double in_time = 0;   // What the coarse pass's steps take theirs to be.
  double in_space = 0;  // What lies in the modes that the coarse pass lacks.
  double shared = 0;    // What both passes may have alike, so that their difference does not show it.
};

/// How fine the passes are to be: a first guess from the scales, and what follows when they disagree. The
/// numbers are heuristic. They minimise the work for a dozen problems at six tolerances, and that minimum is
/// flat.
class Discretisation {
 public:
  Discretisation(const ProblemScales& scales, double tolerance)
      : norm(scales.norm), scales_(scales), tolerance_(tolerance) {
    // Only the fine pass must meet the tolerance. Any looser, and more is lost to passes that start anew.
    constexpr double of_steps = 1.3;
    constexpr double loosest = 0.02;  // Beyond it, the error of a step no longer follows its order.
    time_tolerance_ = std::min(of_steps * tolerance, loosest);
    negligible_ = tolerance / 2;
    space_tolerance_ = first_space_tolerance();
    if (scales.line) {
      circles.emplace(scales, tolerance);
    }
    wavenumber_ = first_wavenumber();

    // Order 5 lets some free waves grow, by e in some hundred radians of nonlinear phase. Order 4 damps them
    // all.
    constexpr double long_run = 5000;  // In radians of the shortest wave.
    constexpr double fifth_below = 1e-4;
    constexpr double sixth_below = 3e-8;
    const bool is_long =
        !scales.line && wavenumber_ * scales.nonlinear_speed() * scales.problem.span() > long_run;
    stepper.adams_order = tolerance > fifth_below || is_long ? 4 : tolerance > sixth_below ? 5 : 6;
  }

  /// That of the coarse pass, with this number.
  PassPlan coarse_plan(int number) const {
    constexpr double least_size = 32;       // Fewer would be no quicker.
    constexpr double absorbed = 30;         // What the sponge takes is seldom more than u over this.
    constexpr double roughest_taper = 0.1;  // The most of it that the modes may leave out.
    const double for_taper =
        circles ? 2 * scales_.taper.modes_for(std::min(absorbed * space_tolerance_, roughest_taper)) : 0;
    return {.number = number,
            .circle = coarse_circle(),
            .core = circles ? circles->core().length() : 0,
            .size = affordable(
                std::max({wavenumber_ * coarse_circle().length() / pi<double>(), least_size, for_taper})),
            .norm = norm,
            .tolerance = time_tolerance_,
            .unresolved = unresolved(),
            .negligible = negligible_,
            .courant = courant_,
            .stepper = stepper};
  }

  /// That of the pass which follows it, as it is now.
  PassPlan fine_plan(const PassPlan& coarse) const {
    constexpr double refinement = 1.1;  // It takes an error of 1e-4 to a third, and smaller ones further.
    PassPlan plan = coarse;
    ++plan.number;
    plan.is_fine = true;
    plan.circle = circles ? circles->circle(1) : coarse.circle;
    plan.size = affordable(static_cast<double>(coarse.size) * refinement * plan.circle.length() /
                           coarse.circle.length());
    return plan;
  }

  /// Of the coarse pass's steps to the fine pass's.
  double step_ratio() const {
    constexpr double gain = 4;      // In the error.
    constexpr int stiff_order = 5;  // That of implicit steps for the short waves.
    return pow(gain, 1.0 / (stepper.is_implicit() ? stiff_order : stepper.adams_order));
  }

  /// Before any step has been taken. It is good to a factor of about five.
  double guessed_work(std::size_t times) const {
    constexpr double both_passes = 3;   // Over the coarse pass.
    constexpr double per_time = 10;     // Evaluations.
    constexpr double setting_up = 300;  // Likewise.
    constexpr double mean_order = 6.7;  // With which the steps follow the tolerance.
    constexpr double drifting = 10;     // The phase from which on errors add up.
    const double k = std::max(wavenumber_, scales_.wavenumber_of_solitons(tolerance_));
    constexpr double of_advection = 1.0 / 3;  // The weights of two frequencies, fitted to the races.
    constexpr double of_dispersion = 2;
    const double phase = scales_.problem.span() *
                         (of_advection * k * scales_.nonlinear_speed() + of_dispersion * scales_.frequency);
    const double steps = phase * pow((1 + phase / drifting) / tolerance_, 1 / mean_order);
    const double size = std::min<double>(k * scales_.first_circle.length() / pi<double>(), most_unknowns);
    return both_passes * Work::of_evaluations(Work::evaluations_of_adams * steps +
                                                  per_time * static_cast<double>(times) + setting_up,
                                              static_cast<Index>(size));
  }

  /// Tightens most what is to blame, and all else ever more each time, lest the blame be wrong. Returns by
  /// how much it has tightened the steps.
  double refine(const ErrorParts& error, const PassPlan& coarse) {
    constexpr double safety = 2;       // A second failure costs far more than steps that are a little short.
    constexpr double most_gain = 100;  // An error that is further off has grown by an instability.
    constexpr double explains = 5;     // A part that is within this factor of the whole.
    constexpr double progress = 1.25;  // A smaller gain in the error, or in the time reached, is none.
    const double least_gain = std::exp2(++failures_);
    const double gain = std::max(std::min(safety * error.at_end / tolerance_, most_gain), least_gain);
    const bool space = explains * error.in_space > error.total;
    const bool time = explains * error.in_time > error.total || (!space && !circles);

    const bool improved =
        progress * error.total < latest_.total || error.elapsed > progress * latest_.elapsed;
    if (time_tolerance_ == finest && (!circles || !improved)) {
      throw Refused::for_rounding(error.at_end);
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
    if (circles) {
      constexpr double least_lengthening = 1.12;  // It halves an error of order 6.
      circles->lengthen(time || space ? sqrt(gain) : gain, pow(least_lengthening, failures_));
    }
    return before / time_tolerance_;
  }

  template <class Archive>
  void serialise(Archive& archive) {
    archive.numbers("fineness", time_tolerance_, space_tolerance_, negligible_, wavenumber_, courant_,
                    failures_, stepper.adams_order);
    if (circles) {
      circles->serialise(archive);
    }
  }

  std::optional<LineCircles> circles;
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

  Interval coarse_circle() const { return circles ? circles->circle(0) : scales_.first_circle; }

  /// A spectrum that falls exponentially has this fraction in its finest third when the part beyond is as
  /// wanted. A cubic flux aliases more, and solitons go on narrowing under varying coefficients and in a
  /// bore. Either sheds short free waves, which the steps would then have to follow.
  double unresolved() const {
    constexpr double precaution = 0.1;  // About a quarter more modes.
    const bool sheds = scales_.problem.equation.degree() > 2 || scales_.problem.terms.varies() ||
                       (scales_.line && scales_.line->levels.front);
    // For a jump at a loose tolerance, that would ask more of the finest third than of the modes beyond it.
    return std::max((sheds ? precaution : 1) * pow(space_tolerance_, 2.0 / 3), 2 * space_tolerance_);
  }

  double first_space_tolerance() const {
    constexpr double usual = 0.1;  // Of the tolerance.
    const Spectrum& data = scales_.data;
    if (data.is_rough(tolerance_ / 2)) {
      // That margin would take far more modes.
      constexpr double needed = 0.6;       // Of the tolerance, which leaves the rest for the steps.
      constexpr double most_margin = 1.5;  // In modes, over those.
      const auto modes =
          static_cast<Index>(most_margin * static_cast<double>(data.count_for(needed * tolerance_)));
      return std::max(usual * tolerance_, 2 * data.tail(modes));
    }
    // Truncation sheds free waves and changes the speed of solitons. On a long run even faint waves keep the
    // steps short, and the solitons drift apart.
    constexpr double long_run = 100;   // In radians of nonlinear phase.
    constexpr double harmless = 1e-7;  // Waves of this size shorten no step.
    const double length = scales_.wavenumber * scales_.nonlinear_speed() * scales_.problem.span() / long_run;
    const bool is_long = length > 1 && !data.is_rough(tolerance_ / length);
    return is_long ? std::min(usual * tolerance_, std::max(usual * tolerance_ / length, harmless))
                   : usual * tolerance_;
  }

  double first_wavenumber() const {
    // The harmonics of the main waves must fit, or they would be aliased onto modes that look resolved.
    const double harmonics =
        std::max(scales_.problem.equation.degree(), 2) * scales_.wavenumber_for(main_waves);
    const double for_data =
        std::max({scales_.wavenumber_for(space_tolerance_ / 2),
                  scales_.wavenumber_for(unresolved() / 2) * 3 / 2, scales_.source_wavenumber, harmonics});
    // The guess for solitons may be far too high, so a large pass had better grow when it must.
    constexpr double free_size = 512;    // Growing to it would cost more than starting with it.
    constexpr double cheap_size = 4096;  // Beyond it, a wrong guess costs tenths of a second.
    const double per_unknown = pi<double>() / coarse_circle().length();
    const double most = std::clamp(ProblemScales::most_over_data * for_data, free_size * per_unknown,
                                   cheap_size * per_unknown);
    return std::max(for_data, std::min(scales_.wavenumber_of_solitons(tolerance_), most));
  }

  void refine_in_space(const PassPlan& coarse, double gain, bool is_to_blame) {
    constexpr double least_growth = 1.2;  // Less may give the same length of transform.
    constexpr double most_growth = 2;     // A pass that needs more grows by itself.
    const double before = std::exchange(space_tolerance_, std::max(space_tolerance_ / gain, finest));
    wavenumber_ =
        std::max(wavenumber_, pi<double>() * static_cast<double>(coarse.size) / coarse.circle.length());
    if (is_to_blame) {
      wavenumber_ *= std::clamp(log(space_tolerance_) / log(before), least_growth, most_growth);
    }
  }

  const ProblemScales& scales_;
  double tolerance_;
  double time_tolerance_;   // The coarse pass's tolerance.
  double space_tolerance_;  // The fraction of u that its modes may leave out.
  double negligible_;       // The size of short waves that need not be followed.
  double wavenumber_;       // The highest that it starts with.
  double courant_ = 2;      // See `PassPlan`.
  int failures_ = 0;
  ErrorParts latest_;
};

}  // namespace ono::detail
