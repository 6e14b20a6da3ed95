#pragma once

#include <algorithm>
#include <concepts>
#include <cstdint>
#include <limits>
#include <type_traits>
#include <utility>

#include <ono/cfl/concept.hpp>
#include <ono/core/errors.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/scheme/system_concept.hpp>
#include <ono/detail/text/require.hpp>
#include <ono/detail/time/calls.hpp>
#include <ono/detail/time/plan.hpp>
#include <ono/detail/time/seal.hpp>
#include <ono/detail/time/step_control.hpp>
#include <ono/detail/time/step_method.hpp>
#include <ono/driver/advance_options.hpp>
#include <ono/solver/concept.hpp>

namespace ono::detail {

/// The observer of a run that has none.
struct Unobserved {
  template <class State>
  void operator()(const State&) const {}
};

/// Chooses the steps, applies the CFL check and calls the observer. A state changes only by whole steps.
template <SemiDiscreteSystem System, class Stepper, class Solver, class Cfl>
class Driver {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using State = BasicState<Real>;
  using Method = typename Stepper::template Method<System>;
  using Request = StepRequest<Real>;

 public:
  Driver(System& system, Solver solver, Cfl cfl)
      : system_(system),
        method_(system),
        solver_(std::move(solver)),
        cfl_(std::move(cfl)),
        next_(system.size()) {
    static_assert(StepMethod<Method, Real, Solver>);
  }

  Report step(State& state, const Time& dt) {
    Call<Real> call(calls_, state);
    report_ = {};
    const Request request = request_for(state, representable_step(state.time, dt), 0);
    commit(state, request, attempt_fixed(state, request));
    state.time += dt;
    return report_;
  }

  template <class Observer>
  Report advance(State& state, const BasicAdvanceOptions<Time>& options, Observer& observer) {
    Call<Real> call(calls_, state);
    require(Stepper::adaptive || !options.tolerance, Stepper::description(),
            " takes only fixed steps; give max_step, or use ExponentialGauss with a tolerance");
    Report total;
    for (bool edited = true; edited && !total.stopped && options.until != state.time;) {
      edited = false;
      Time speed = state.detail_memory.wave_speed;
      Plan<Time> plan = plan_for(state, options, [&] {
        // The paper takes its step from the initial data, so a later call does not lengthen it.
        speed = std::max(speed, wave_speed(state));
        const Time shortened = state.detail_memory.shortened_step;
        return shortened > 0 ? std::min(shortened, step_for(speed)) : step_for(speed);
      });
      while (!edited && !total.stopped && plan.reached != plan.until) {
        report_ = total;
        if (plan.steps > 0) {
          next_fixed_step(state, plan);
        } else if constexpr (Stepper::adaptive) {
          next_adaptive_step(state, plan);
        }
        ++plan.done;
        state.time = plan.reached;
        state.detail_memory.plan = plan;
        state.detail_memory.wave_speed = speed;
        total = report_;
        if constexpr (!std::same_as<Observer, Unobserved>) {
          edited = call.lend_state([&] { total.stopped = !carries_on(observer, state); });
        }
      }
    }
    return total;
  }

  Time longest_step(const State& state) {
    if constexpr (std::same_as<Cfl, NoCflCheck>) {
      return std::numeric_limits<Time>::infinity();
    } else {
      const Vector<Real>& u = state.coefficients;
      const auto flux = [&](int value) { return static_cast<double>(system_.equation().flux(Real(value))); };
      return Time(cfl_.longest_step({.spacing = static_cast<double>(system_.spacing()),
                                     .wave_speed = static_cast<double>(wave_speed(state)),
                                     .weighted_norm = static_cast<double>(sqrt(system_.inner_product(u, u))),
                                     .nonlinearity = flux(1) - 2 * flux(0) + flux(-1),
                                     .inverse_constant = System::inverse_constant}));
    }
  }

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

  Time wave_speed(const State& state) { return Time(system_.wave_speed(state.coefficients)); }

  /// The paper's step, or the share of it that the stepper needs. It is infinite for zero data.
  Time step_for(const Time& speed) const {
    return Time(Method::courant) * Time(system_.spacing()) / 2 / speed;
  }

  Request request_for(const State& state, const Time& dt, double tolerance) const {
    const Memory<Real>& memory = state.detail_memory;
    return {state.coefficients, memory.stepper, state.time, dt, tolerance, memory.author != calls_.author};
  }

  bool attempt(const Request& request) {
    const std::int64_t before = method_.evaluations();
    const SolverResult result = method_.attempt(solver_, request, next_);
    report_.iterations += result.iterations;
    report_.evaluations += method_.evaluations() - before;
    return result.converged;
  }

  void estimate(const Request& request) {
    const std::int64_t before = method_.evaluations();
    method_.estimate(solver_, request, next_, errors_);
    report_.evaluations += method_.evaluations() - before;
  }

  void commit(State& state, const Request& request, bool estimated) {
    Memory<Real>& memory = state.detail_memory;
    const auto length = static_cast<double>(abs(request.dt));
    method_.remember(request, memory.stepper);
    if (estimated) {
      memory.errors.set_rate(errors_, length);
    }
    memory.errors.charge(length, Stepper::order);
    memory.author = calls_.author;
    copy(next_.size(), next_.data(), state.coefficients.data());
    ++report_.steps;
  }

  /// Returns whether the step has been estimated too.
  bool attempt_fixed(const State& state, const Request& request) {
    const auto now = static_cast<double>(state.time);
    const Time length = abs(request.dt);
    const Time longest = longest_step(state);
    if (!(length <= longest * (1 + 8 * epsilon<double>()))) {
      throw CflError(message("at t = ", state.time, " the step ", length,
                             " breaks the CFL condition; take at most ", longest),
                     now, static_cast<double>(longest));
    }
    if (!attempt(request)) {
      const auto shorter = static_cast<double>(std::min<Time>(length / 2, step_for(wave_speed(state))));
      throw ConvergenceError(
          message("at t = ", state.time, " ", Method::failure, " for the step ", length, "; try ", shorter,
                  Stepper::adaptive ? ", or a tolerance" : "",
                  request.dt < 0 ? ". Backwards in time, only Unweighted is stable on a line" : ""),
          now, shorter);
    }
    const bool due =
        state.detail_memory.errors.needs_estimate(static_cast<double>(length), method_.estimate_interval());
    if (due) {
      estimate(request);
    }
    return due;
  }

  /// A default step whose error is too large is taken again, in a new plan for the rest of the call.
  void next_fixed_step(State& state, Plan<Time>& plan) {
    Memory<Real>& memory = state.detail_memory;
    for (Time shortened = memory.shortened_step;; ++report_.rejected) {
      const Request request = request_for(state, (plan.until - plan.start) / Time(plan.steps), 0);
      const bool estimated = attempt_fixed(state, request);
      const double ratio =
          estimated && plan.max_step == 0
              ? default_step_ratio(memory.errors, errors_, static_cast<double>(abs(request.dt)),
                                   static_cast<double>(plan.steps - plan.done), system_.mode_count(),
                                   Stepper::order)
              : 1;
      if (ratio == 1) {
        commit(state, request, estimated);
        memory.shortened_step = shortened;
        const bool last = plan.done + 1 == plan.steps;
        plan.reached = last ? plan.until : Time(plan.start + Time(plan.done + 1) * request.dt);
        return;
      }
      shortened = abs(request.dt) * Time(ratio);
      plan.start = plan.reached;
      plan.steps = count_steps(plan.start, plan.until, shortened);
      plan.done = 0;
    }
  }

  void next_adaptive_step(State& state, Plan<Time>& plan) {
    Memory<Real>& memory = state.detail_memory;
    const Time span = abs(plan.until - plan.start);
    const Time limit = plan.max_step > 0 ? std::min(plan.max_step, longest_step(state)) : longest_step(state);
    // An earlier call may have been far shorter, and says nothing about this one then.
    constexpr int most_times_shorter = 1'000'000;
    Time proposed = memory.proposed_step;
    if (plan.done == 0 && proposed <= span / most_times_shorter) {
      proposed = std::min<Time>(Stepper::stages * step_for(wave_speed(state)), span);
    }
    proposed = std::min(proposed, limit);
    for (;; ++report_.rejected) {
      const Time dt = next_step_of(plan, proposed);
      const Time length = abs(dt);
      const auto steps = static_cast<double>(span / length);
      const auto tolerance = static_cast<double>(plan.tolerance);
      const Request request =
          request_for(state, dt, solver_tolerance(tolerance, steps, memory.errors.latest.turn));
      if (!attempt(request)) {
        proposed = length / 3;
        continue;
      }
      estimate(request);
      const double reference = std::max(memory.errors.norm / errors_.norm, 1.0);
      const double attainable = 4 * method_.relative_rounding() * sqrt(steps);
      judged_ = errors_;
      const StepVerdict verdict =
          judge_step(judged_, steps, static_cast<double>((plan.until - plan.reached) / dt), plan.spent,
                     std::max(errors_.norm > 0 ? tolerance * reference : 1, attainable), Stepper::order);
      const Time next = length * Time(std::min(verdict.ratio, method_.longest_ratio()));
      if (verdict.accepted) {
        commit(state, request, true);
        plan.spent += verdict.cost;
        memory.proposed_step = length < proposed && verdict.ratio >= 1 ? std::max(next, proposed) : next;
        plan.reached = dt == plan.until - plan.reached ? plan.until : Time(plan.reached + dt);
        return;
      }
      proposed = next;
    }
  }

  System& system_;
  Method method_;
  Solver solver_;
  Cfl cfl_;
  Calls<Real> calls_;
  Report report_;
  Vector<Real> next_;
  StepErrors errors_;
  StepErrors judged_;  // A copy for `judge_step` to spoil.
};

}  // namespace ono::detail
