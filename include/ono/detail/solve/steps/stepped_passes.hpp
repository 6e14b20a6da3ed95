#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include <ono/detail/solve/method.hpp>
#include <ono/detail/solve/steps/error_estimate.hpp>
#include <ono/detail/solve/steps/implicit_trial.hpp>
#include <ono/detail/solve/steps/pilot_pass.hpp>
#include <ono/detail/solve/steps/work_rate.hpp>

namespace ono::detail {

/// Solves by steps. Two passes are compared now and then, and their difference gives the error. If that is
/// too large, a finer pair starts anew. After each comparison it predicts the work, and chooses the stepper.
class SteppedPasses final : public Method {
 public:
  static bool applies(const ProblemScales&) { return true; }

  explicit SteppedPasses(const Task& task)
      : Method(task),
        aim_(scales_.data.is_rough(tolerance_ / 2) ? tolerance_ : std::min(tolerance_, tuning::loosest_aim)),

        discretisation_(scales_, aim_) {
    // Short waves stay on the two levels of a bore for long, and explicit steps are unstable on one or the
    // other.
    if (scales_.geometry->is_bore()) {
      constexpr double hopeless_rate = 1e100;  // So it never goes back to them.
      replaced_ = Replaced{std::exchange(discretisation_.stepper, StepperChoice::implicit()).adams_order,
                           hopeless_rate};
    }
  }

  double predicted_work(std::size_t next) const override {
    return predicted_work_ ? *predicted_work_
                           : discretisation_.guessed_work(problem_.options.times.size() - next);
  }

  std::optional<Profile> advance(std::size_t next) override {
    require_room_for_rounding(scales_.rounding_error(problem_.span()), tolerance_);
    try {
      return advance_and_compare(problem_.options.times[next], problem_.options.times.size() - next);
    } catch (const Refused& refused) {
      if (refused.reason == Refusal::blow_up) {
        latest = attempt_->passes.farthest(tolerance_);
      } else if (refused.reason == Refusal::too_much_work) {
        predicted_work_ = std::max(predicted_work_.value_or(0), refused.work - work_.spent);
      }
      throw;
    }
  }

  /// The time of the latest comparison.
  std::optional<double> time() const override { return attempt_ ? attempt_->time : problem_.options.start; }

  /// Saves the passes or restores them, unless they are past the target or on other circles by now.
  void serialise(Archive& archive, double target) override {
    double compared = *time();
    archive.numbers("time", compared);
    if (compared == problem_.options.start) {
      return;
    }
    Replaced replaced = replaced_.value_or(Replaced{0, 0});
    discretisation_.serialise(archive);
    archive.numbers("replaced", replaced.order, replaced.rate);
    if (archive.reads()) {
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

  /// The norm that its errors are relative to.
  double largest_norm() const { return attempt_ ? attempt_->estimate.largest_norm() : 0; }

  Index steps() const override {
    return attempt_ ? static_cast<Index>(attempt_->passes.fine.report.steps) : 0;
  }

 private:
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
    std::int64_t next_trial = tuning::first_implicit_trial;
    double explicit_work = 0;  // Before it changed to implicit steps.
  };

  /// The explicit steps that implicit ones have replaced, and must stay quicker than.
  struct Replaced {
    int order;
    double rate;
  };

  std::optional<Profile> advance_and_compare(double target, std::size_t times_left) {
    if (!attempt_ && !pilot_.is_done()) {
      pilot_.advance();
      return {};
    }
    if (!attempt_) {
      // A large pair takes seconds and most of a gigabyte before it can predict anything.
      const PassPlan plan = discretisation_.coarse_plan(1);
      if (tuning::price_of_pair * Work::of_evaluations(tuning::least_between, plan.size) >
          tuning::noticeable_work / 2) {
        require_work_for_stability(scales_, plan, work_, tuning::doubt_before_steps);
      }
      attempt_.emplace(*this);
      passes_made_ += 2;
    }
    const double time = attempt_->time = attempt_->passes.advance(attempt_->time, target);
    const ErrorParts error = attempt_->estimate(attempt_->passes, time);
    longest_run = std::max(longest_run, error.elapsed);
    if (error.beyond_core > tuning::share_beyond_core * tolerance_) {
      discretisation_.grids->widen();
      attempt_.reset();
      return {};
    }
    if (!(error.total <= (passes_made_ == 2 ? aim_ : tolerance_))) {
      refine(error);
      return {};
    }

    latest = attempt_->passes.profile(time, error.total);
    if (time == target) {
      latest->invariants = attempt_->passes.fine.invariants(time);
    }
    if (time != problem_.options.until) {
      plan_ahead(time, times_left);
    }
    return time == target ? latest : std::nullopt;
  }

  void refine(const ErrorParts& error) {
    if (error.rounding > tuning::most_rounding * tolerance_) {
      // It grows at most as t².
      const double rest =
          error.elapsed > 0 ? std::min(problem_.span() / error.elapsed, tuning::far_above_rounding) : 1;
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
    blow_up_ruled_out_ = true;
    attempt_->passes.fine.advance(problem_.options.until,
                                  [&] { return work_.spent > tuning::share_of_side_runs * work_.limit; });
  }

  void plan_ahead(double time, std::size_t times_left) {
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
    // Going back starts anew, so implicit steps get as much work again to catch up.
    if (discretisation_.stepper.is_implicit() && *rate > replaced_->rate &&
        attempt_->work_rate.spent() > 2 * attempt_->explicit_work) {
      discretisation_.stepper = {replaced_->order};
      predicted_work_.reset();
      attempt_.reset();
      return;
    }
    if (!replaced_) {
      consider_implicit_steps(time, times_left, *rate);
    }
    work_.require(*predicted_work_, may_ease(problem_) ? tuning::doubt_if_easing : 1);
  }

  /// Explicit steps make a wave's size drift, and on a long run that keeps them short. So implicit ones are
  /// tried ever more seldom, and once more before the work is refused.
  void consider_implicit_steps(double time, std::size_t times_left, double rate) {
    const Pass& coarse = attempt_->passes.coarse;
    const double left = abs(problem_.options.until - time);
    const double steps = left / coarse.state.detail_memory.proposed_step;
    const bool last_chance = *predicted_work_ > work_.limit &&
                             *predicted_work_ < tuning::most_implicit_gain * work_.limit &&
                             attempt_->next_trial == tuning::first_implicit_trial;
    if (steps < tuning::worth_trying * tuning::first_implicit_trial ||
        (coarse.report.evaluations < attempt_->next_trial && !last_chance)) {
      return;
    }
    attempt_->next_trial = tuning::rarer_trials *
                           std::max<std::int64_t>(coarse.report.evaluations, tuning::first_implicit_trial);
    const std::optional<ImplicitSteps> implicit = try_implicit_steps(scales_, coarse, work_);
    if (!implicit) {
      return;
    }
    const auto [step, evaluations] = *implicit;
    const auto times = static_cast<double>(times_left);
    const double ratio = tuning::price_of_implicit * evaluations * (left / step + times) /
                         (Work::evaluations_of_adams * steps + tuning::price_of_time * times);
    if (ratio < tuning::worth_changing) {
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

  double aim_;
  Discretisation discretisation_;
  PilotPass pilot_{scales_, discretisation_, work_};
  std::optional<Attempt> attempt_;
  std::optional<double> predicted_work_;
  std::optional<Replaced> replaced_;
  int passes_made_ = 0;

  bool blow_up_ruled_out_ = false;
};

}  // namespace ono::detail
