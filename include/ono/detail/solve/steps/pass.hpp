#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <utility>

#include <ono/detail/solve/steps/amplitude_drift.hpp>
#include <ono/detail/solve/steps/mode_growth.hpp>
#include <ono/detail/solve/steps/step_limits.hpp>
#include <ono/detail/time/adaptive_steps.hpp>
#include <ono/detail/time/step_taker.hpp>

namespace ono::detail {

/// One run from the data, on one circle. It is a client of the loop: it vetoes a step that fills the finest
/// modes, and takes it again with more. The times that it is asked for shorten no step: it vetoes the step
/// that would pass one, and gives dense output from the start of that step.
class Pass {
 public:
  using Pauses = std::function<bool()>;

  Pass(const Grids& grids, const PassPlan& its_plan, Work& work)
      : plan(its_plan),
        ends(grids.ends(plan)),
        scales_(grids.scales),
        problem_(scales_.problem),
        work_(work),
        growth_(scales_, plan.size) {
    const SolveOptions& options = problem_.options;
    state.time = options.start;
    state.detail_memory.plan = {.start = options.start,
                                .until = options.until,
                                .tolerance = plan.tolerance,
                                .reached = options.start,
                                .expected_norm = plan.norm / trust_in_expected_norm};
    restart(scales_.data_on(plan.circle, plan.size / 2));
  }

  /// Goes to the target, or less far if `pauses()` after a step. Returns the time that `modes` are then for.
  /// Its steps are at most those of the `coarse` pass, over `refinement`.
  double advance(double target, const Pauses& pauses, const Pass* coarse = nullptr, double refinement = 1) {
    log_.erase(log_.begin(), log_.end() - (log_.empty() ? 0 : 1));
    while (state.time != target) {
      if (is_before(target, judged_until_) && dense_output(target)) {
        return target;
      }
      const Stop stop =
          system_->visit([&](auto& taker) { return run(taker, target, pauses, coarse, refinement); });
      if (stop.reason == Stop::paused) {
        break;
      }
      if (stop.reason == Stop::vetoed
              ? veto_ == Veto::unresolved
              : stop.reason == Stop::failed && stop.failure == StepFailure::unresolved) {
        resize(static_cast<Index>(tuning::growth_of_size * static_cast<double>(plan.size)));
      } else if (stop.reason == Stop::failed) {
        throw refusal_for(stop.step);
      }
    }
    modes = modes_of_coefficients(state.coefficients);
    return state.time;
  }

  /// Takes at least so many unknowns from now on.
  void resize(Index size) {
    if (size > plan.size) {
      const Modes now = modes_of_coefficients(state.coefficients);
      growth_.grow(plan, size, now, state.time);
      if (growth_.sees_front(size) && !suspects_blow_up() &&
          2 * problem_.elapsed(state.time) < problem_.span()) {
        require_work_for_stability(
            scales_, plan, work_,
            scales_.geometry->is_closed() ? tuning::doubt_of_front : tuning::doubt_before_steps);
      }
      restart(now);
    }
  }

  /// Whether a lower order could take longer steps.
  bool is_held_by_stability() const {
    return plan.stepper.adams_order > StepperChoice::lowest_order &&
           state.detail_memory.proposed_step > tuning::nearly_stable * stable_step_;
  }

  /// Goes on with this stepper, and tries this step first.
  void change_stepper(StepperChoice stepper, double step) {
    plan.stepper = stepper;
    drift_ = {};
    state.detail_memory.proposed_step = step;
    restart(modes_of_coefficients(state.coefficients));
  }

  /// What the steps themselves take the norm of their error to be.
  double time_error() const {
    return earlier_error_ + global_error(state.detail_memory.errors) * state.detail_memory.errors.norm;
  }

  /// Saves or restores it at the time of its `modes`. Returns whether what it read is for this circle.
  bool serialise(Archive& archive, double time) {
    Memory<double>& memory = state.detail_memory;
    Interval circle = plan.circle;
    double error = time_error();
    Vector<double> u = coefficients_of_modes(modes.size() > 0 ? modes : Modes::Zero(1), plan.size);
    archive.numbers("pass", circle.from, circle.to, report.steps, phase, error, memory.errors.norm,
                    memory.proposed_step);
    archive.list("coefficients", u);
    ends->serialise(archive, mean(), mean_of_modes(time));
    if (archive.reads()) {
      archive.require_intact(
          u.size() >= min_elements && u.size() <= most_unknowns && u.size() == fast_length(u.size()),
          "coefficients");
      earlier_error_ = error;
      state.time = memory.plan.reached = time;
      memory.plan.spent = problem_.elapsed(time) / problem_.span();
      modes = modes_of_coefficients(u);
      plan.size = u.size();
      restart(modes);
    }
    return circle.from == plan.circle.from && circle.to == plan.circle.to;
  }

  /// Those of `modes`, which are for this time, and of what has left the circle.
  Invariants<double> invariants(double time) const {
    return ends->invariants({0, plan.circle.length(), modes}, system(), mean(), mean_of_modes(time));
  }

  /// Of an evaluation. Calling a source at every point takes longer than the transforms.
  double price() const {
    return Work::of_evaluations(problem_.terms.source ? tuning::price_with_source : 1, plan.size);
  }

  bool suspects_blow_up() const { return growth_.suspects_blow_up(plan.size, state.time); }
  const SolveSystem& system() const { return system_->system; }

  PassPlan plan;
  std::unique_ptr<Ends> ends;
  State state;
  Report report;
  Modes modes;
  double phase = 0;  // The nonlinear phase so far, in radians.

 private:
  enum class Veto { unresolved, passes_target };

  /// For steps that have shrunk to this length. At a jump they cannot be shorter than the rounding of t.
  Refused refusal_for(double step) const {
    if (growth_.blow_up.explodes(state.detail_memory.errors.norm)) {
      return Refused(Refusal::blow_up);
    }
    const double close = 2 * problem_.direction() * landing_slack(problem_);
    const double steps = abs(problem_.options.until - state.time) / step;
    const double work = Work::of_evaluations(Work::evaluations_of_adams * steps, plan.size);
    return has_landed(scales_, state.time - close, state.time + close) || work < work_.limit
               ? Refused::for_rounding(plan.tolerance)
               : Refused::for_work(work);
  }

  Ends::Mean mean() const { return {state.time, system().mean(state.coefficients.data())}; }
  Ends::Mean mean_of_modes(double time) const { return {time, modes.size() > 0 ? modes[0].real() : 0}; }

  bool is_before(double time, double other) const { return (other - time) * problem_.direction() > 0; }

  template <class Taker>
  Stop run(Taker& taker, double target, const Pauses& pauses, const Pass* coarse, double refinement) {
    Memory<double>& memory = state.detail_memory;
    if (coarse != nullptr && report.steps == 0 && !coarse->log_.empty()) {
      memory.proposed_step = coarse->log_.front().second;
    }
    AdaptiveSteps control(taker, memory.plan, state);
    stable_step_ = stable_step();
    control.limit = longest_step(coarse, refinement, state.time);
    control.negligible = plan.negligible;
    control.probes_oscillations = coarse == nullptr;
    control.lasting = drift_.lasting();
    control.estimates = report.steps >= estimates_resume_at_;
    std::int64_t paid = report.evaluations;
    const auto pay = [&] {
      work_.spent +=
          price() * static_cast<double>(report.evaluations - std::exchange(paid, report.evaluations));
    };

    Ends::Mean began{};
    const auto admits = [&](const StepRequest<double>& request) {
      began = mean();
      if (taker.is_estimated() &&
          growth_.needs_more(taker.unresolved() * taker.errors().norm,
                             plan.unresolved * reference_norm(state, memory.plan, taker.errors()))) {
        veto_ = Veto::unresolved;
        return false;
      }
      if (log_.empty() || log_.back().second != abs(request.dt)) {
        log_.emplace_back(request.time, abs(request.dt));
      }
      const bool is_last = request.dt == memory.plan.until - request.time;
      judged_until_ = is_last ? memory.plan.until : request.time + request.dt;
      solver_tolerance_ = request.tolerance;
      memory.proposed_step = abs(request.dt);
      veto_ = Veto::passes_target;
      return !is_before(target, judged_until_);
    };
    const Stop stop = take_steps(taker, control, state, report, admits, [&](const State& now) {
      pay();
      note_step(began, taker.is_estimated());
      control.lasting = taker.is_estimated() ? drift_.lasting() : control.lasting;
      control.limit = longest_step(coarse, refinement, now.time);
      if (ends->absorb(system(), state, std::min(control.limit, memory.proposed_step))) {
        estimates_resume_at_ = report.steps + plan.stepper.adams_order;
        control.limit = longest_step(coarse, refinement, now.time);
      }
      control.estimates = report.steps >= estimates_resume_at_;
      return now.time != target && !pauses();
    });
    pay();
    return stop;
  }

  /// Tells all who need to know of the step that has just been committed.
  void note_step(const Ends::Mean& began, bool is_estimated) {
    Memory<double>& memory = state.detail_memory;
    phase += memory.errors.latest.phase_per_step * memory.errors.latest.norm *
             reciprocal_or_zero(memory.errors.norm);
    if (has_landed(scales_, began.time, state.time)) {
      memory.stepper = {};
      system_->system.smooth_times = smooth_times_from(scales_, state.time);
    }
    ends->note_step(began, mean());
    drift_.add(memory.errors.latest.amplitude_error);
    if (problem_.options.observer) {
      problem_.options.observer({plan.number, state.time, plan.size});
    }
    if (is_estimated) {
      stable_step_ = stable_step();
      ends->note_estimates(system(), memory.errors);
      if (growth_.blow_up.blows_up(memory.errors.norm, state.time)) {
        throw Refused(Refusal::blow_up);
      }
    }
  }

  /// Sets `modes` by a part of the step that has been judged, and leaves the state alone.
  bool dense_output(double target) {
    const bool solved = system_->visit([&](auto& taker) {
      const std::int64_t before = taker.method.evaluations();
      const bool converged = taker
                                 .attempt({state.coefficients, state.detail_memory.stepper, state.time,
                                           target - state.time, solver_tolerance_, false})
                                 .converged;
      work_.spent +=
          price() * static_cast<double>(taker.method.evaluations() - before + tuning::price_of_weights);
      modes = modes_of_coefficients(taker.next());
      return converged;
    });
    if (!solved) {
      state.detail_memory.proposed_step = abs(target - state.time) * ratio_after_failure;
      judged_until_ = state.time;
    }
    return solved;
  }

  double stable_step() const {
    return detail::stable_step(scales_, system(), state, plan.courant, plan.stepper);
  }

  double longest_step(const Pass* coarse, double refinement, double time) const {
    // Steps that are not estimated would not notice the foot of a pulse, so together they stay short of it.
    const double blind_steps = report.steps < estimates_resume_at_ ? plan.stepper.adams_order + 1 : 1;
    // One that can be estimated must fit in before the sponge acts again, whichever way the times are
    // rounded.
    constexpr double spare = 1.001;
    const double limit = std::min({step_within_pulses(scales_, time) / blind_steps, stable_step_,
                                   ends->interval() / (plan.stepper.adams_order + spare)});
    return coarse != nullptr ? step_behind(coarse->log_, refinement, time, problem_.direction(), limit)
                             : limit;
  }

  /// Makes the system and the stepper anew, as the plan now has them.
  void restart(const Modes& now) {
    system_.reset();
    system_ = std::make_unique<PassSystem>(scales_, plan, *ends);
    system_->system.smooth_times = smooth_times_from(scales_, state.time);
    state.coefficients = coefficients_of_modes(now, plan.size);
    state.detail_memory.resolution = {};
    estimates_resume_at_ = 0;
    growth_.forget();
    state.detail_memory.stepper = {};
    state.detail_memory.errors.latest_length = 0;
    judged_until_ = state.time;
  }

  const ProblemScales& scales_;
  const Problem& problem_;
  Work& work_;
  ModeGrowth growth_;
  std::unique_ptr<PassSystem> system_;
  StepLog log_;
  AmplitudeDrift drift_;
  double earlier_error_ = 0;  // From before it was restored.
  double stable_step_ = 0;
  Veto veto_{};  // The reason for the latest.
  // The step from which on the stepper remembers nothing from before the sponge acted.
  std::int64_t estimates_resume_at_ = 0;
  double judged_until_ = 0;  // The end of the latest step that was accepted, even if it was not committed.
  std::optional<double> solver_tolerance_;
};

}  // namespace ono::detail
