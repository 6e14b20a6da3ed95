#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <type_traits>
#include <utility>

#include <ono/core/errors.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/scheme/system_concept.hpp>
#include <ono/detail/text/require.hpp>
#include <ono/detail/time/calls.hpp>
#include <ono/detail/time/plan.hpp>
#include <ono/detail/time/seal.hpp>
#include <ono/detail/time/step_control.hpp>
#include <ono/detail/time/step_taker.hpp>
#include <ono/driver/advance_options.hpp>

namespace ono::detail {

/// The observer of a run that has none.
struct Unobserved {
  template <class State>
  void operator()(const State&) const {}
};

/// Chooses the steps and calls the observer.
template <SemiDiscreteSystem System, class Stepper, class Solver, class Cfl>
class Driver {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using State = BasicState<Real>;
  using Request = StepRequest<Real>;

 public:
  Driver(System& system, Solver solver, Cfl cfl)
      : system_(system), taker_(system, std::move(solver), std::move(cfl)) {}

  Report step(State& state, const Time& dt) {
    Call<Real> call(taker_.calls, state);
    taker_.report = {};
    const Request request = taker_.request_for(state, representable_step(state.time, dt), 0);
    taker_.require_cfl(state, request);
    taker_.require_converged(taker_.attempt(request), state, request);
    const bool estimated = taker_.estimate_if_due(state, request);
    taker_.commit(state, request, estimated, estimated ? taker_.unseen(state, static_cast<double>(dt)) : 0);
    state.time += dt;
    return taker_.report;
  }

  template <class Observer>
  Report advance(State& state, const BasicAdvanceOptions<Time>& options, Observer& observer) {
    Call<Real> call(taker_.calls, state);
    if (!Stepper::adaptive && options.tolerance) {
      refuse(Stepper::description(),
             " takes only fixed steps; give max_step, or use ExponentialGauss with a tolerance");
    }
    Report total;
    for (bool edited = true; edited && !total.stopped && options.until != state.time;) {
      edited = false;
      taker_.begin_step(state.time, 0);
      Time speed = state.detail_memory.wave_speed;
      Plan<Time> plan = plan_for(state, options, [&] {
        // The paper takes its step from the initial data, so a later call does not lengthen it.
        speed = std::max(speed, taker_.wave_speed(state));
        const Time shortened = state.detail_memory.shortened_step;
        return shortened > 0 ? std::min(shortened, taker_.step_for(speed)) : taker_.step_for(speed);
      });
      if constexpr (Forced<System>) {
        if (plan.expected_norm == 0 && (options.tolerance || !options.max_step)) {
          const auto length = static_cast<double>(plan.until - plan.start);
          plan.expected_norm = system_.expected_norm(static_cast<double>(plan.start), length,
                                                     probe_spacing(state, abs(length)));
        }
      }
      while (!edited && !total.stopped && plan.reached != plan.until) {
        taker_.report = total;
        if (plan.steps > 0) {
          next_fixed_step(state, plan);
        } else if constexpr (Stepper::adaptive) {
          next_adaptive_step(state, plan);
        }
        state.time = plan.reached;
        state.detail_memory.plan = plan;
        state.detail_memory.wave_speed = speed;
        total = taker_.report;
        if constexpr (!std::same_as<Observer, Unobserved>) {
          edited = call.lend_state([&] { total.stopped = !carries_on(observer, state); });
        }
      }
    }
    return total;
  }

  Time longest_step(const State& state) { return taker_.longest_step(state); }

 private:
  template <class Observer>
  static bool carries_on(Observer& observer, const State& state) {
    if constexpr (std::is_void_v<std::invoke_result_t<Observer&, const State&>>) {
      observer(state);
      return true;
    } else {
      return observer(state);
    }
  }

  /// How far apart the functions of time are probed, in a call of this length.
  static double probe_spacing(const State& state, double span) {
    constexpr double probes = 1024;
    return std::max(span, state.detail_memory.errors.elapsed) / probes;
  }

  /// What errors count against: the largest ‖u‖ so far, or what a source may make of it. Without
  /// the latter, a solution that starts from zero would be followed through the faintest beginnings.
  double reference_norm(const State& state, const Plan<Time>& plan) const {
    return std::max({state.detail_memory.errors.norm, taker_.errors().norm, plan.expected_norm / 4});
  }

  /// Steps of the library's choice are not spent on a solution that is lost anyway.
  void require_progress(const State& state, const Plan<Time>& plan, const Time& dt) const {
    const Memory<Real>& memory = state.detail_memory;
    const auto left = static_cast<double>((plan.until - plan.reached) / dt);
    if (memory.resolution.crawls(static_cast<double>(abs(dt)), left, memory.errors.steps)) {
      throw ConvergenceError(message("at t = ", state.time, " the step has shrunk to ", abs(dt), ", with ",
                                     ceil(left), " to go", memory.resolution.note()),
                             static_cast<double>(state.time), static_cast<double>(abs(dt)));
    }
  }

  /// By what to multiply the default step that has been estimated. It grows only if functions of time drive
  /// the waves, since those may have needed short steps for a moment only.
  double default_ratio(const State& state, const Plan<Time>& plan, const Request& request, double missed) {
    const auto length = static_cast<double>(abs(request.dt));
    const double reference = reference_norm(state, plan);
    const auto ratio_from = [&](double most) {
      return default_step_ratio(state.detail_memory.errors, taker_.errors(), length,
                                static_cast<double>(plan.steps - plan.done), system_.mode_count(),
                                Stepper::order,
                                taker_.errors().norm > 0 ? reference / taker_.errors().norm : 1, most);
    };
    if constexpr (Driven<System>) {
      constexpr double growth = 1.6;
      const double to_papers =
          static_cast<double>(taker_.step_for(Time(system_.wave_speed(taker_.next())))) / length;
      if (missed > tolerable_time_error / 4 * reference || growth * to_papers < 1) {
        return std::min({ratio_from(1), to_papers, 0.5});
      }
      if (to_papers > growth && state.detail_memory.shortened_step > 0 &&
          ratio_from(1.25 * growth) > growth) {
        return growth;
      }
    }
    return ratio_from(1);
  }

  /// A default step whose error is too large is taken again, in a new plan for the rest of the call.
  void next_fixed_step(State& state, Plan<Time>& plan) {
    Memory<Real>& memory = state.detail_memory;
    const bool by_default = plan.max_step == 0;
    const double spacing = probe_spacing(state, static_cast<double>(abs(plan.until - plan.start)));
    for (Time shortened = memory.shortened_step;; ++taker_.report.rejected) {
      const Request request = taker_.request_for(state, (plan.until - plan.start) / Time(plan.steps), 0);
      taker_.require_cfl(state, request);
      const bool converged = taker_.attempt(request);
      taker_.require_converged(converged || (Driven<System> && by_default), state, request);
      double ratio = failure_ratio;
      if (converged) {
        const bool probed = Driven<System> && abs(request.dt) > Stepper::stages * spacing;
        const bool estimated = taker_.estimate_if_due(state, request, probed);
        const double missed = estimated ? taker_.unseen(state, spacing) : 0;
        ratio = estimated && by_default ? default_ratio(state, plan, request, missed) : 1;
        // At a jump in time no length would do for a whole run, but one such step does no harm.
        constexpr double harmless = tolerable_time_error / 1000;
        const bool lets_pass =
            Driven<System> && ratio < 1 &&
            taker_.errors().over(1) * taker_.errors().norm + missed < harmless * reference_norm(state, plan);
        if (ratio >= 1 || lets_pass) {
          ratio = lets_pass ? std::max(ratio, 0.8) : ratio;
          if (by_default) {
            require_progress(state, plan, request.dt);
          }
          taker_.commit(state, request, estimated, missed);
          ++plan.done;
          plan.reached =
              plan.done == plan.steps ? plan.until : Time(plan.start + Time(plan.done) * request.dt);
          memory.shortened_step = ratio != 1 ? Time(abs(request.dt) * Time(ratio)) : shortened;
          if (ratio != 1 && plan.done < plan.steps) {
            replan(plan, memory.shortened_step);
          }
          return;
        }
      }
      shortened = abs(request.dt) * Time(ratio);
      replan(plan, shortened);
    }
  }

  void next_adaptive_step(State& state, Plan<Time>& plan) {
    Memory<Real>& memory = state.detail_memory;
    const Time span = abs(plan.until - plan.start);
    const Time limit =
        plan.max_step > 0 ? std::min(plan.max_step, taker_.longest_step(state)) : taker_.longest_step(state);
    // An earlier call may have been far shorter, and says nothing about this one then.
    constexpr int most_times_shorter = 1'000'000;
    Time proposed = memory.proposed_step;
    if (plan.done == 0 && proposed <= span / most_times_shorter) {
      proposed = std::min<Time>(Stepper::stages * taker_.step_for(taker_.wave_speed(state)), span);
    }
    proposed = std::min(proposed, limit);
    for (;; ++taker_.report.rejected) {
      const Time dt = next_step_of(plan, proposed, memory.resolution, Driven<System>);
      const Time length = abs(dt);
      const auto steps = static_cast<double>(span / length);
      const auto tolerance = static_cast<double>(plan.tolerance);
      const Request request =
          taker_.request_for(state, dt, solver_tolerance(tolerance, steps, memory.errors.latest.turn));
      if (!taker_.attempt(request)) {
        proposed = length * Time(failure_ratio);
        continue;
      }
      taker_.estimate(request);
      const double reference = reference_norm(state, plan);
      const double attainable = 4 * taker_.method().relative_rounding() * sqrt(steps);
      judged_ = taker_.errors();
      const StepVerdict verdict = judge_step(
          judged_, steps, static_cast<double>((plan.until - plan.reached) / dt), plan.spent,
          std::max(taker_.errors().norm > 0 ? tolerance * reference / taker_.errors().norm : 1, attainable),
          Stepper::order);
      const Time next = length * Time(std::min(verdict.ratio, taker_.method().longest_ratio()));
      const double missed =
          verdict.accepted ? taker_.unseen(state, probe_spacing(state, static_cast<double>(span))) : 0;
      if (verdict.accepted && missed <= std::max(tolerance, attainable) * reference / 2) {
        require_progress(state, plan, dt);
        taker_.commit(state, request, true, missed);
        ++plan.done;
        plan.spent += verdict.cost;
        memory.proposed_step = length < proposed && verdict.ratio >= 1 ? std::max(next, proposed) : next;
        plan.reached = dt == plan.until - plan.reached ? plan.until : Time(plan.reached + dt);
        return;
      }
      proposed = verdict.accepted ? Time(length * Time(failure_ratio)) : next;
    }
  }

  static constexpr double failure_ratio = 1.0 / 3;

  System& system_;
  StepTaker<System, Stepper, Solver, Cfl> taker_;
  StepErrors judged_;  // A copy for `judge_step` to spoil.
};

}  // namespace ono::detail
