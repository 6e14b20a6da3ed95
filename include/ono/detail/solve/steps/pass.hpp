#pragma once

#include <algorithm>
#include <cmath>
#include <memory>
#include <optional>
#include <utility>

#include <ono/detail/solve/line/sponge.hpp>
#include <ono/detail/solve/steps/blow_up.hpp>
#include <ono/detail/solve/steps/pass_system.hpp>
#include <ono/detail/solve/steps/size_drift.hpp>
#include <ono/detail/solve/steps/step_limits.hpp>
#include <ono/detail/solve/work.hpp>
#include <ono/detail/time/adaptive_steps.hpp>
#include <ono/detail/time/step_taker.hpp>

namespace ono::detail {

/// One run from the data, on one circle. It is a client of the loop: it vetoes a step that fills the finest
/// modes, and takes it again with more. The times that it is asked for shorten no step: it vetoes the step
/// that would pass one, and gives dense output from the start of that step.
class Pass {
 public:
  Pass(const ProblemScales& scales, const PassPlan& its_plan, Work& work)
      : plan(its_plan), scales_(scales), problem_(scales.problem), work_(work), blow_up_(scales) {
    const SolveOptions& options = problem_.options;
    state.time = options.start;
    state.detail_memory.plan = {.start = options.start,
                                .until = options.until,
                                .tolerance = plan.tolerance,
                                .reached = options.start,
                                .expected_norm = plan.norm / trust_in_expected_norm};
    if (scales.line) {
      sponge_.emplace(scales, plan);
    }
    set_size(plan.size, scales.data_on(plan.circle, plan.size / 2));
  }

  /// Goes to the target, or less far if `pauses()` after a step. Returns the time that `modes` are then for.
  /// Its steps are at most those of the `coarse` pass, over `refinement`.
  template <class Pauses>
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
        constexpr double growth = 1.2;  // A new size costs some thirty steps.
        resize(static_cast<Index>(growth * static_cast<double>(plan.size)));
      } else if (stop.reason == Stop::failed) {
        throw refusal_for(stop.step);
      }
    }
    modes = modes_of_coefficients(state.coefficients);
    return state.time;
  }

  /// Takes at least so many unknowns from now on. The need for them may show an instability, which shortens
  /// the steps and ends their aliasing, or a blow-up, which ends the run.
  void resize(Index size) {
    if (size > most_unknowns) {
      throw Refused(Refusal::too_many_unknowns);
    }
    if (size > plan.size) {
      const Modes now = modes_of_coefficients(state.coefficients);
      if (spectrum_rises(now)) {
        plan.courant /= 2;
        plan.aliased = false;
      } else if (blow_up_.blows_up(size, state.time, now)) {
        throw Refused(Refusal::blow_up);
      }
      set_size(fast_length(size), now);
    }
  }

  /// Whether a lower order could take longer steps.
  bool is_held_by_stability() const {
    constexpr double nearly = 0.8;  // The controller leaves a step alone within about this.
    return plan.stepper.adams_order > StepperChoice::lowest_order &&
           state.detail_memory.proposed_step > nearly * stable_step_;
  }

  /// Goes on with this stepper, and tries this step first.
  void change_stepper(StepperChoice stepper, double step) {
    plan.stepper = stepper;
    drift_ = {};
    state.detail_memory.proposed_step = step;
    set_size(plan.size, modes_of_coefficients(state.coefficients));
  }

  /// What the steps themselves take the norm of their error to be.
  double time_error() const {
    return earlier_error_ + global_error(state.detail_memory.errors) * state.detail_memory.errors.norm;
  }

  /// Saves or restores it at the time of its `modes`. Returns whether what it read is for this circle.
  template <class Archive>
  bool serialise(Archive& archive, double time) {
    Memory<double>& memory = state.detail_memory;
    Interval circle = plan.circle;
    double error = time_error();
    Vector<double> u = coefficients_of_modes(modes.size() > 0 ? modes : Modes::Zero(1), plan.size);
    archive.numbers("pass", circle.from, circle.to, report.steps, phase, error, memory.errors.norm,
                    memory.proposed_step);
    archive.list("coefficients", u);
    if (sponge_) {
      sponge_->serialise(archive, Archive::reads ? 0 : lost_by(time));
    }
    if constexpr (Archive::reads) {
      archive.require_intact(
          u.size() >= min_elements && u.size() <= most_unknowns && u.size() == fast_length(u.size()),
          "coefficients");
      earlier_error_ = error;
      state.time = memory.plan.reached = time;
      memory.plan.spent = problem_.elapsed(time) / problem_.span();
      modes = modes_of_coefficients(u);
      set_size(u.size(), modes);
    }
    return circle.from == plan.circle.from && circle.to == plan.circle.to;
  }

  /// Those of `modes`, which are for this time, and of what has left the circle.
  Invariants<double> invariants(double time) const {
    const InvariantParts inside(problem_.equation, Series{0, plan.circle.length(), modes});
    return sponge_ ? sponge_->with_escaped(inside, lost_by(time), time, system())
                   : inside.sum(problem_.equation, plan.circle.length());
  }

  /// Of an evaluation. Calling a source at every point takes longer than the transforms.
  double price() const {
    constexpr double with_source = 4;
    return Work::of_evaluations(problem_.terms.source ? with_source : 1, plan.size);
  }

  bool suspects_blow_up() const { return blow_up_.is_suspected(first_size_, plan.size, state.time); }
  const SolveSystem& system() const { return system_->system; }

  PassPlan plan;
  State state;
  Report report;
  Modes modes;
  double phase = 0;  // The nonlinear phase so far, in radians.

 private:
  enum class Veto { unresolved, passes_target };

  /// One that rises towards its end has been filled by unstable steps, not by the solution.
  bool spectrum_rises(const Modes& now) const {
    constexpr double noticeable = 0.1;  // Of what calls for more modes. Less may be rounding.
    const double finest_third = root_mean_square(now, 2 * now.size() / 3);
    return squared_modulus(root_mean_square(now, now.size() / 3)) < 2 * finest_third * finest_third &&
           finest_third > noticeable * plan.unresolved * root_mean_square(now);
  }

  /// Not every step is estimated, so the norm in the finest modes is judged as it will be next time, if it
  /// grows on as it has. Modes that come too late leave free waves behind.
  bool needs_more_modes(double finest, const StepErrors& errors) {
    constexpr double most_growth = 20;  // A larger one is that of the first traces, and does not last.
    const double before = std::exchange(finest_, finest);
    const double growth = before > 0 ? std::clamp(finest / before, 1.0, most_growth) : 1;
    return !is_resolved(growth * finest,
                        plan.unresolved * reference_norm(state, state.detail_memory.plan, errors));
  }

  /// For steps that have shrunk to this length. At a jump they cannot be shorter than the rounding of t.
  Refused refusal_for(double step) const {
    if (blow_up_.explodes(state.detail_memory.errors.norm)) {
      return Refused(Refusal::blow_up);
    }
    const double close = 2 * problem_.direction() * landing_slack(problem_);
    const double steps = abs(problem_.options.until - state.time) / step;
    const double work = Work::of_evaluations(Work::evaluations_of_adams * steps, plan.size);
    return has_landed(scales_, state.time - close, state.time + close) || work < work_.limit
               ? Refused::for_rounding(plan.tolerance)
               : Refused::for_work(work);
  }

  /// The mass that goes into the tails from the state to the `modes`, which are for this time.
  double lost_by(double time) const {
    return system_->tails ? system_->tails->mass_lost({state.time, mean()}, {time, modes[0].real()}) : 0;
  }

  double mean() const { return system().mean(state.coefficients.data()); }

  bool is_before(double time, double other) const { return (other - time) * problem_.direction() > 0; }

  template <class Taker, class Pauses>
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

    DampedTails::Mean began{};
    const auto admits = [&](const StepRequest<double>& request) {
      began = {request.time, mean()};
      if (taker.is_estimated() &&
          needs_more_modes(taker.unresolved() * taker.errors().norm, taker.errors())) {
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
      phase += memory.errors.latest.phase_per_step * memory.errors.latest.norm *
               reciprocal_or_zero(memory.errors.norm);
      if (has_landed(scales_, began.time, now.time)) {
        memory.stepper = {};
        system_->system.smooth_times = smooth_times_from(scales_, now.time);
      }
      if (system_->tails) {
        sponge_->add_escaped(system_->tails->mass_lost(began, {now.time, mean()}));
      }
      drift_.add(memory.errors.latest.amplitude_error);
      if (problem_.options.observer) {
        problem_.options.observer({plan.number, now.time, plan.size});
      }
      if (taker.is_estimated()) {
        stable_step_ = stable_step();
        control.lasting = drift_.lasting();
        if (sponge_) {
          sponge_->watch(system(), memory.errors);
        }
      }
      control.limit = longest_step(coarse, refinement, now.time);
      if (sponge_ && sponge_->absorb(system(), state, std::min(control.limit, memory.proposed_step))) {
        estimates_resume_at_ = report.steps + plan.stepper.adams_order;
        control.limit = longest_step(coarse, refinement, now.time);
      }
      control.estimates = report.steps >= estimates_resume_at_;
      return now.time != target && !pauses();
    });
    pay();
    return stop;
  }

  /// Sets `modes` by a part of the step that has been judged, and leaves the state alone.
  bool dense_output(double target) {
    constexpr int for_weights = 4;  // In evaluations.
    const bool solved = system_->visit([&](auto& taker) {
      const std::int64_t before = taker.method.evaluations();
      const bool converged = taker
                                 .attempt({state.coefficients, state.detail_memory.stepper, state.time,
                                           target - state.time, solver_tolerance_, false})
                                 .converged;
      work_.spent += price() * static_cast<double>(taker.method.evaluations() - before + for_weights);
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
    const double limit =
        std::min({step_within_pulses(scales_, time) / blind_steps, stable_step_,
                  sponge_ ? sponge_->interval() / (plan.stepper.adams_order + spare) : stable_step_});
    return coarse != nullptr ? step_behind(coarse->log_, refinement, time, problem_.direction(), limit)
                             : limit;
  }

  void set_size(Index size, const Modes& now) {
    plan.size = size;
    system_.reset();
    system_ = std::make_unique<PassSystem>(scales_, plan);
    system_->system.smooth_times = smooth_times_from(scales_, state.time);
    state.coefficients = coefficients_of_modes(now, size);
    state.detail_memory.resolution = {};
    estimates_resume_at_ = 0;
    finest_ = 0;
    state.detail_memory.stepper = {};
    state.detail_memory.errors.latest_length = 0;
    judged_until_ = state.time;
  }

  const ProblemScales& scales_;
  const Problem& problem_;
  Work& work_;
  BlowUpTest blow_up_;
  std::optional<Sponge> sponge_;
  std::unique_ptr<PassSystem> system_;
  StepLog log_;
  SizeDrift drift_;
  double earlier_error_ = 0;  // From before it was restored.
  double stable_step_ = 0;
  double finest_ = 0;  // The norm in the finest modes at the latest estimate.
  Index first_size_ = plan.size;
  Veto veto_{};  // The reason for the latest.
  // The step from which on the stepper remembers nothing from before the sponge acted.
  std::int64_t estimates_resume_at_ = 0;
  double judged_until_ = 0;  // The end of the latest step that was accepted, even if it was not committed.
  std::optional<double> solver_tolerance_;
};

}  // namespace ono::detail
