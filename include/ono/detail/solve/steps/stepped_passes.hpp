#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include <ono/detail/solve/steps/error_estimate.hpp>
#include <ono/detail/solve/steps/implicit_trial.hpp>
#include <ono/detail/solve/steps/scout.hpp>
#include <ono/detail/solve/steps/work_rate.hpp>

namespace ono::detail {

/// Solves by steps. Two passes are compared now and then, and their difference gives the error. If that is
/// too large, a finer pair starts anew. After each comparison it predicts the work, and chooses the stepper.
class SteppedPasses {
 public:
  SteppedPasses(const ProblemScales& scales, double tolerance, Work& work)
      : scales_(scales),
        problem_(scales.problem),
        tolerance_(tolerance),
        aim_(scales.data.is_rough(tolerance / 2) ? tolerance : std::min(tolerance, loosest_aim)),
        work_(work),
        discretisation_(scales, aim_) {
    // Short waves stay on the two levels of a bore for long, and explicit steps are unstable on one or the
    // other.
    if (scales.line && scales.line->levels.front) {
      constexpr double hopeless_rate = 1e100;  // So it never goes back to them.
      replaced_ = Replaced{std::exchange(discretisation_.stepper, StepperChoice::implicit()).adams_order,
                           hopeless_rate};
    }
  }

  /// The work that is still to do, for so many times.
  double predicted_work(std::size_t times) const {
    return predicted_work_.value_or(discretisation_.guessed_work(times));
  }

  /// Goes some way towards a time. Returns the solution there once it is reached and checked.
  std::optional<Profile> advance(double target, std::size_t times_left) {
    try {
      return advance_and_compare(target, times_left);
    } catch (const Refused& refused) {
      if (refused.reason == Refusal::blow_up) {
        latest = attempt_->passes.farthest(tolerance_);
      }
      throw;
    }
  }

  /// The time of the latest comparison.
  double time() const { return attempt_ ? attempt_->time : problem_.options.start; }

  /// Saves the passes or restores them, unless they are past the target or on other circles by now.
  template <class Archive>
  void serialise(Archive& archive, double target) {
    double compared = time();
    archive.numbers("time", compared);
    if (compared == problem_.options.start) {
      return;
    }
    Replaced replaced = replaced_.value_or(Replaced{0, 0});
    discretisation_.serialise(archive);
    archive.numbers("replaced", replaced.order, replaced.rate);
    if constexpr (Archive::reads) {
      const int order =
          discretisation_.stepper.is_implicit() ? replaced.order : discretisation_.stepper.adams_order;
      archive.require_intact(order >= StepperChoice::lowest_order && order <= StepperChoice::highest_order,
                             "fineness");
      replaced_ = replaced.order > 0 ? std::optional(replaced) : std::nullopt;
      attempt_.emplace(*this);
      attempt_->time = compared;
      attempt_->work_rate.restart(compared);
    }
    attempt_->estimate.serialise(archive);
    const bool coarse_fits = attempt_->passes.coarse.serialise(archive, compared);
    const bool fine_fits = attempt_->passes.fine.serialise(archive, compared);
    if (!coarse_fits || !fine_fits || (target - compared) * problem_.direction() < 0 ||
        (compared - problem_.options.start) * problem_.direction() < 0) {
      attempt_.reset();
    }
  }

  /// Those of the fine pass.
  Index steps() const { return attempt_ ? static_cast<Index>(attempt_->passes.fine.report.steps) : 0; }

  /// The last that has passed the check. Only those at a target have invariants.
  std::optional<Profile> latest;

  /// The longest that any pair has run, whether or not it has passed.
  double longest_run = 0;

 private:
  /// The evaluations after which implicit steps are first tried. That costs about a thousand.
  static constexpr std::int64_t first_trial = 3000;

  /// Passes that err by more no longer follow their order, and have shed short waves that cost more to follow
  /// than a new start. So for smooth data the first pair is held to this, however loose the tolerance is.
  static constexpr double loosest_aim = 0.005;

  /// What starts anew with the passes.
  struct Attempt {
    explicit Attempt(SteppedPasses& run)
        : passes(run.scales_, run.discretisation_, run.passes_made_ + 1, run.work_),
          estimate(run.scales_, run.discretisation_),
          work_rate(run.problem_, run.work_),
          time(run.problem_.options.start) {}

    PassPair passes;
    ErrorEstimate estimate;
    WorkRate work_rate;
    double time;
    std::int64_t next_trial = first_trial;
    double explicit_work = 0;  // Before it changed to implicit steps.
  };

  /// The explicit steps that implicit ones have replaced, and must stay quicker than.
  struct Replaced {
    int order;
    double rate;
  };

  std::optional<Profile> advance_and_compare(double target, std::size_t times_left) {
    if (!attempt_ && !scout_.is_done()) {
      scout_.advance();
      return {};
    }
    if (!attempt_) {
      attempt_.emplace(*this);
      passes_made_ += 2;
    }
    const double time = attempt_->time = attempt_->passes.advance(attempt_->time, target);
    const ErrorParts error = attempt_->estimate(attempt_->passes, time);
    longest_run = std::max(longest_run, error.elapsed);
    constexpr double most_beyond_core = 0.25;  // Of the tolerance.
    if (error.beyond_core > most_beyond_core * tolerance_) {
      discretisation_.circles->widen();
      attempt_.reset();
      return {};
    }
    if (!(error.total <= (passes_made_ == 2 ? aim_ : tolerance_))) {
      refine(error);
      return {};
    }
    // What the passes may share widens the error bar. It is too pessimistic to start them anew.
    latest = attempt_->passes.profile(time, std::clamp(error.shared, error.total, tolerance_));
    if (time == target) {
      latest->invariants = attempt_->passes.fine.invariants(time);
    }
    if (time != problem_.options.until) {
      plan_ahead(time, times_left, error);
    }
    return time == target ? latest : std::nullopt;
  }

  void refine(const ErrorParts& error) {
    constexpr double most_rounding = 0.8;  // Of the tolerance. Finer passes would only add to it.
    constexpr double farthest = 30;        // Rounding grows at most as t², over so much of a run.
    if (error.rounding > most_rounding * tolerance_) {
      const double rest = error.elapsed > 0 ? std::min(problem_.span() / error.elapsed, farthest) : 1;
      throw Refused::for_rounding(error.rounding * rest * rest);
    }
    if (!blow_up_ruled_out_ && attempt_->passes.fine.suspects_blow_up()) {
      rule_out_blow_up();
    }
    const double gain = discretisation_.refine(error, attempt_->passes.coarse.plan);
    if (replaced_) {
      replaced_->rate *= pow(gain, 1.0 / replaced_->order);
    }
    attempt_.reset();
  }

  /// Near a blow-up, passes disagree however fine they are. So the fine one goes on alone for a while.
  void rule_out_blow_up() {
    constexpr double most_work = 0.25;  // Of the limit.
    blow_up_ruled_out_ = true;
    attempt_->passes.fine.advance(problem_.options.until,
                                  [&] { return work_.spent > most_work * work_.limit; });
  }

  void plan_ahead(double time, std::size_t times_left, ErrorParts error) {
    constexpr double doubt_if_easing = 30;  // See `Work::require`.
    const Pass& coarse = attempt_->passes.coarse;
    if (coarse.is_held_by_stability() && attempt_->passes.is_unstable()) {
      change_stepper({discretisation_.stepper.adams_order - 1},
                     coarse.state.detail_memory.errors.latest_length, time);
    }
    const std::optional<double> rate = attempt_->work_rate.measure(coarse, time);
    if (!rate) {
      work_.require(0);
      return;
    }
    predicted_work_ = *rate * abs(problem_.options.until - time);
    constexpr double worth_restarting = 5;  // The work that is left, over that which would be lost,
    constexpr double noticeable = 1e6;      // and a fifth of a second.
    if (*predicted_work_ > worth_restarting * work_.spent + noticeable && attempt_->passes.is_spoiled()) {
      error.in_space = error.total;  // Such waves are shed where the modes end.
      predicted_work_.reset();
      refine(error);
      return;
    }
    constexpr double fair_trial = 2;  // Going back starts anew, so they get as much work again to catch up.
    if (discretisation_.stepper.is_implicit() && *rate > replaced_->rate &&
        attempt_->work_rate.spent() > fair_trial * attempt_->explicit_work) {
      discretisation_.stepper = {replaced_->order};
      predicted_work_.reset();
      attempt_.reset();
      return;
    }
    if (!replaced_) {
      consider_implicit_steps(time, times_left, *rate);
    }
    work_.require(*predicted_work_, attempt_->work_rate.may_ease() ? doubt_if_easing : 1);
  }

  /// Explicit steps make a wave's size drift, and on a long run that keeps them short. So implicit ones are
  /// tried ever more seldom, and once more before the work is refused.
  void consider_implicit_steps(double time, std::size_t times_left, double rate) {
    constexpr double least_left = 5 * first_trial;  // In steps.
    constexpr double most_gain = 30;                // The most that is expected of them.
    constexpr double implicit_price = 1.5;          // Of an evaluation, with its weights and its mixing.
    constexpr double price_of_time = 8;             // In explicit evaluations.
    constexpr double worth_changing = 0.7;          // The trial is too short to tell a smaller gain.
    constexpr std::int64_t more_seldom = 3;         // All the trials then cost a small part of the run.
    const Pass& coarse = attempt_->passes.coarse;
    const double left = abs(problem_.options.until - time);
    const double steps = left / coarse.state.detail_memory.proposed_step;
    const bool last_chance = *predicted_work_ > work_.limit && *predicted_work_ < most_gain * work_.limit &&
                             attempt_->next_trial == first_trial;
    if (steps < least_left || (coarse.report.evaluations < attempt_->next_trial && !last_chance)) {
      return;
    }
    attempt_->next_trial = more_seldom * std::max(coarse.report.evaluations, first_trial);
    const std::optional<ImplicitSteps> implicit = try_implicit_steps(scales_, coarse, work_);
    if (!implicit) {
      return;
    }
    const auto [step, evaluations] = *implicit;
    const auto times = static_cast<double>(times_left);
    const double ratio = implicit_price * evaluations * (left / step + times) /
                         (Work::evaluations_of_adams * steps + price_of_time * times);
    if (ratio < worth_changing) {
      replaced_ = Replaced{discretisation_.stepper.adams_order, rate};
      attempt_->explicit_work = attempt_->work_rate.spent();
      *predicted_work_ *= ratio;
      change_stepper(StepperChoice::implicit(), step, time);
    }
  }

  void change_stepper(StepperChoice stepper, double step, double time) {
    discretisation_.stepper = stepper;
    attempt_->passes.coarse.change_stepper(stepper, step);
    attempt_->passes.fine.change_stepper(stepper, step);
    attempt_->work_rate.restart(time);
  }

  const ProblemScales& scales_;
  const Problem& problem_;
  double tolerance_;
  double aim_;
  Work& work_;
  Discretisation discretisation_;
  Scout scout_{scales_, discretisation_, work_};
  std::optional<Attempt> attempt_;
  std::optional<double> predicted_work_;
  std::optional<Replaced> replaced_;
  int passes_made_ = 0;
  bool blow_up_ruled_out_ = false;
};

}  // namespace ono::detail
