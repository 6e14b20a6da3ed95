#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <optional>
#include <utility>

#include <ono/detail/solve/error_estimate.hpp>
#include <ono/detail/solve/pace.hpp>

namespace ono::detail {

/// Solves by steps. A pair of passes meets now and then, and their difference gives the error. If that is too
/// large, a finer pair starts anew. Between the legs it predicts the work, and chooses the stepper.
class SteppedPasses {
 public:
  SteppedPasses(const Survey& survey, double tolerance, Work& work)
      : survey_(survey),
        problem_(survey.problem),
        tolerance_(tolerance),
        work_(work),
        fineness_(survey, tolerance) {
    // Short waves stay on the two levels of a bore for long, and explicit steps are unstable on one or the
    // other.
    if (survey.line && survey.line->levels.front) {
      constexpr double never = 1e100;
      replaced_ = Replaced{std::exchange(fineness_.adams_order, 0), never};
    }
  }

  /// The work that is still to do, for so many times.
  double predicted_work(std::size_t times) const {
    return predicted_work_.value_or(fineness_.guessed_work(times));
  }

  /// Goes some way towards a time. Returns the solution there once it is reached and checked.
  std::optional<Profile> advance(double target, std::size_t times_left) {
    try {
      return take_leg(target, times_left);
    } catch (const Refused& refused) {
      if (refused.reason == Refusal::blow_up) {
        latest = attempt_->passes.farthest(tolerance_);
      }
      throw;
    }
  }

  /// Where the passes have last met.
  double time() const { return attempt_ ? attempt_->time : problem_.options.start; }

  /// Saves the passes or restores them, unless they are past the target or on other circles by now.
  template <class Archive>
  void visit(Archive& archive, double target) {
    double met = time();
    archive.numbers("time", met);
    if (met == problem_.options.start) {
      return;
    }
    Replaced replaced = replaced_.value_or(Replaced{0, 0});
    fineness_.visit(archive);
    archive.numbers("replaced", replaced.order, replaced.pace);
    if constexpr (Archive::reads) {
      const int order = fineness_.adams_order == 0 ? replaced.order : fineness_.adams_order;
      archive.require_intact(order >= PassSystem::lowest_order && order <= PassSystem::highest_order,
                             "fineness");
      replaced_ = replaced.order > 0 ? std::optional(replaced) : std::nullopt;
      attempt_.emplace(*this);
      attempt_->time = met;
      attempt_->pace.restart(met);
    }
    attempt_->estimate.visit(archive);
    const bool coarse_fits = attempt_->passes.coarse.visit(archive, met);
    const bool fine_fits = attempt_->passes.fine.visit(archive, met);
    if (!coarse_fits || !fine_fits || (target - met) * problem_.direction() < 0 ||
        (met - problem_.options.start) * problem_.direction() < 0) {
      attempt_.reset();
    }
  }

  /// Those of the fine pass.
  Index steps() const { return attempt_ ? static_cast<Index>(attempt_->passes.fine.report.steps) : 0; }

  std::optional<Profile>
      latest;  // The last that has passed the check. Only those at a target have invariants.

 private:
  static constexpr std::int64_t first_trial =
      3000;  // Of implicit steps, in evaluations. It costs about a thousand.

  /// What starts anew with the passes.
  struct Attempt {
    explicit Attempt(SteppedPasses& run)
        : passes(run.survey_, run.fineness_, run.passes_made_ + 1, run.work_),
          estimate(run.survey_, run.fineness_.circles),
          pace(run.problem_, run.work_),
          time(run.problem_.options.start) {}

    PassPair passes;
    ErrorEstimate estimate;
    Pace pace;
    double time;
    std::int64_t next_trial = first_trial;
    double explicit_work = 0;  // Before it changed to implicit steps.
  };

  /// The explicit steps that implicit ones have replaced, and must stay quicker than.
  struct Replaced {
    int order;
    double pace;
  };

  std::optional<Profile> take_leg(double target, std::size_t times_left) {
    if (!attempt_) {
      attempt_.emplace(*this);
      passes_made_ += 2;
    }
    const double time = attempt_->time = attempt_->passes.meet(target);
    const ErrorParts error = attempt_->estimate(attempt_->passes, time);
    constexpr double most_beyond_core = 0.25;  // Of the tolerance.
    if (error.beyond_core > most_beyond_core * tolerance_) {
      fineness_.circles->widen();
      attempt_.reset();
      return {};
    }
    if (!(error.total <= tolerance_)) {
      refine(error);
      return {};
    }
    latest = attempt_->passes.profile(time, error.total);
    if (time == target) {
      latest->invariants = attempt_->passes.fine.invariants(time);
    }
    if (time != problem_.options.until) {
      prepare_next_leg(time, times_left);
    }
    return time == target ? latest : std::nullopt;
  }

  void refine(const ErrorParts& error) {
    constexpr double most_rounding = 0.8;  // Of the tolerance. Finer passes would only add to it.
    constexpr double farthest = 30;        // Rounding grows at most as t², over so much of a run.
    if (error.rounding > most_rounding * tolerance_) {
      const double rest = error.elapsed > 0 ? std::min(problem_.span() / error.elapsed, farthest) : 1;
      throw Refused(Refusal::rounding, error.rounding * rest * rest);
    }
    if (!blow_up_ruled_out_ && attempt_->passes.suspects_blow_up()) {
      rule_out_blow_up();
    }
    const double gain = fineness_.refine(error, attempt_->passes.coarse.plan);
    if (replaced_) {
      replaced_->pace *= pow(gain, 1.0 / replaced_->order);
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

  void prepare_next_leg(double time, std::size_t times_left) {
    constexpr double doubt_if_easing = 30;  // See `Work::require`.
    const Pass& leader = attempt_->passes.coarse;
    if (leader.is_held_by_stability() && attempt_->passes.is_unstable()) {
      change_order(fineness_.adams_order - 1, leader.state.detail_memory.errors.latest_length, time);
    }
    const std::optional<double> pace = attempt_->pace.measure(leader, time);
    if (!pace) {
      work_.require(0);
      return;
    }
    predicted_work_ = *pace * abs(problem_.options.until - time);
    if (fineness_.adams_order == 0 && *pace > replaced_->pace &&
        attempt_->pace.spent() > 2 * attempt_->explicit_work) {
      fineness_.adams_order = replaced_->order;
      predicted_work_.reset();
      attempt_.reset();
      return;
    }
    if (!replaced_) {
      consider_implicit_steps(time, times_left, *pace);
    }
    work_.require(*predicted_work_, attempt_->pace.may_ease() ? doubt_if_easing : 1);
  }

  /// Explicit steps make a wave's size drift, and on a long run that keeps them short. So implicit ones are
  /// tried ever more seldom, and once more before the work is refused.
  void consider_implicit_steps(double time, std::size_t times_left, double pace) {
    constexpr double least_left = 5 * first_trial;  // In steps.
    constexpr double most_gain = 30;
    constexpr double implicit_price = 1.5;  // Of an evaluation, with its weights and its mixing.
    constexpr double price_of_time = 8;     // In explicit evaluations.
    constexpr double worth_changing = 0.7;
    const Pass& leader = attempt_->passes.coarse;
    const double left = abs(problem_.options.until - time);
    const double steps = left / leader.state.detail_memory.proposed_step;
    const bool last_chance = *predicted_work_ > work_.limit && *predicted_work_ < most_gain * work_.limit &&
                             attempt_->next_trial == first_trial;
    if (steps < least_left || (leader.report.evaluations < attempt_->next_trial && !last_chance)) {
      return;
    }
    attempt_->next_trial = 3 * std::max(leader.report.evaluations, first_trial);
    const auto [step, evaluations] = leader.try_implicit_steps();
    const auto times = static_cast<double>(times_left);
    const double ratio =
        implicit_price * evaluations * (left / step + times) / (2 * steps + price_of_time * times);
    if (step > 0 && ratio < worth_changing) {
      replaced_ = Replaced{fineness_.adams_order, pace};
      attempt_->explicit_work = attempt_->pace.spent();
      *predicted_work_ *= ratio;
      change_order(0, step, time);
    }
  }

  void change_order(int order, double step, double time) {
    fineness_.adams_order = order;
    attempt_->passes.coarse.change_order(order, step);
    attempt_->passes.fine.change_order(order, step);
    attempt_->pace.restart(time);
  }

  const Survey& survey_;
  const Problem& problem_;
  double tolerance_;
  Work& work_;
  Fineness fineness_;
  std::optional<Attempt> attempt_;
  std::optional<double> predicted_work_;
  std::optional<Replaced> replaced_;
  int passes_made_ = 0;
  bool blow_up_ruled_out_ = false;
};

}  // namespace ono::detail
