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
#include <ono/detail/time/plan.hpp>
#include <ono/detail/time/step_control.hpp>
#include <ono/driver/advance_options.hpp>
#include <ono/solver/concept.hpp>

namespace ono::detail {

/// Chooses the steps, applies the CFL check and calls the observer. A state changes only by whole steps.
template <SemiDiscreteSystem System, class Stepper, class Solver, class Cfl>
class Driver {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using State = BasicState<Real>;

 public:
  Driver(System& system, Solver solver, Cfl cfl)
      : system_(system), method_(system), solver_(std::move(solver)), cfl_(std::move(cfl)) {}

  Report step(State& state, const Time& dt) {
    report_ = {};
    fixed_step(state, dt);
    state.time += dt;
    return report_;
  }

  template <class Observer>
  Report advance(State& state, const BasicAdvanceOptions<Time>& options, Observer& observer) {
    Report total;
    if (options.until == state.time) {
      return total;
    }
    // The paper takes its step from the initial data, so a later call does not lengthen it.
    Time speed = state.detail_memory.wave_speed;
    Plan<Time> plan = plan_for(state, options, [&] {
      speed = std::max(speed, wave_speed(state));
      return step_for(speed);
    });
    while (!total.stopped && (plan.steps > 0 ? plan.done < plan.steps : plan.reached != plan.until)) {
      report_ = total;
      plan.steps > 0 ? next_fixed_step(state, plan) : next_adaptive_step(state, plan);
      ++plan.done;
      state.time = plan.reached;
      state.detail_memory.plan = plan;
      state.detail_memory.wave_speed = speed;
      total = report_;
      if constexpr (std::is_void_v<std::invoke_result_t<Observer&, const State&>>) {
        observer(std::as_const(state));
      } else {
        total.stopped = !observer(std::as_const(state));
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
                                     .wave_speed = static_cast<double>(system_.wave_speed(u)),
                                     .weighted_norm = static_cast<double>(sqrt(system_.inner_product(u, u))),
                                     .nonlinearity = flux(1) - 2 * flux(0) + flux(-1),
                                     .inverse_constant = System::inverse_constant}));
    }
  }

 private:
  Time wave_speed(const State& state) { return Time(system_.wave_speed(state.coefficients)); }

  /// The paper's step, which is infinite for zero data.
  Time step_for(const Time& speed) const { return Time(system_.spacing()) / 2 / speed; }

  bool attempt(const Vector<Real>& u, const History<Real>& history, const Time& dt, const Real& tolerance,
               Vector<Real>& out) {
    const std::int64_t before = method_.evaluations();
    const SolverResult result = method_.attempt(solver_, u, history, dt, tolerance, out);
    report_.iterations += result.iterations;
    report_.evaluations += method_.evaluations() - before;
    return result.converged;
  }

  void fixed_step(State& state, const Time& dt) {
    const auto now = static_cast<double>(state.time);
    const Time longest = longest_step(state);
    if (!(abs(dt) <= longest * (1 + 8 * epsilon<double>()))) {
      throw CflError(message("at t = ", state.time, " the step ", abs(dt),
                             " breaks the CFL condition; take at most ", longest),
                     now, static_cast<double>(longest));
    }
    History<Real>& history = state.detail_memory.history;
    if (!attempt(state.coefficients, history, dt, 0, state.coefficients)) {
      const auto shorter = static_cast<double>(std::min<Time>(abs(dt) / 2, step_for(wave_speed(state))));
      throw ConvergenceError(
          message("at t = ", state.time, " the nonlinear solver did not converge for the step ", abs(dt),
                  "; try ", shorter, ", or a tolerance",
                  dt < 0 ? ". Backwards in time, only Unweighted is stable on a line" : ""),
          now, shorter);
    }
    method_.record(history);
    history.shift(dt);
    ++report_.steps;
  }

  void next_fixed_step(State& state, Plan<Time>& plan) {
    const Time dt = (plan.until - plan.start) / Time(plan.steps);
    fixed_step(state, dt);
    plan.reached = plan.done + 1 == plan.steps ? plan.until : Time(plan.start + Time(plan.done + 1) * dt);
  }

  void next_adaptive_step(State& state, Plan<Time>& plan) {
    const Time span = abs(plan.until - plan.start);
    const Time left = plan.until - plan.reached;
    const Time limit = plan.max_step > 0 ? std::min(plan.max_step, longest_step(state)) : longest_step(state);
    // An earlier call may have been far shorter, and says nothing about this one then.
    constexpr int most_times_shorter = 1'000'000;
    Time proposed = state.detail_memory.proposed_step;
    if (plan.done == 0 && proposed <= span / most_times_shorter) {
      proposed = std::min(step_for(wave_speed(state)), span);
    }
    proposed = std::min(proposed, limit);
    for (;; ++report_.rejected) {
      // The last two steps share what is left, so that neither is a sliver.
      const bool last = abs(left) <= proposed;
      const Time length = last ? abs(left) : std::min<Time>(proposed, abs(left) / 2);
      const Time dt = left > 0 ? length : Time(-length);
      if (length < span / Time(max_steps) || plan.reached + dt == plan.reached || plan.done >= max_steps) {
        throw ConvergenceError(message("at t = ", state.time, " the step has shrunk to ", length,
                                       "; the solution may be blowing up, or the tolerance is too tight"),
                               static_cast<double>(state.time), static_cast<double>(length));
      }
      const double excess = double_step(state, dt, Real(plan.tolerance * length / span));
      const Time next = length * Time(step_factor(excess, Stepper::order));
      if (excess <= 1) {
        state.coefficients.swap(fine_);
        state.detail_memory.history = history_;
        state.detail_memory.proposed_step = length < proposed ? std::max(next, proposed) : next;
        plan.reached = last ? plan.until : Time(plan.reached + dt);
        ++report_.steps;
        return;
      }
      proposed = next;
    }
  }

  /// Takes the step whole and in two halves, which the whole one predicts well. Returns the estimated
  /// relative error of the halves over the allowed one, or infinity if the solver fails.
  double double_step(const State& state, const Time& dt, const Real& allowed) {
    constexpr double failure = std::numeric_limits<double>::infinity();
    constexpr int divisor = error_divisor(Stepper::order);
    constexpr int solver_margin = 32;
    const Vector<Real>& u = state.coefficients;
    const Real tolerance = allowed / solver_margin;
    coarse_.resize(u.size());
    fine_.resize(u.size());
    if (!attempt(u, state.detail_memory.history, dt, tolerance, coarse_)) {
      return failure;
    }
    const Real noise = method_.noise();
    history_ = state.detail_memory.history;
    method_.record(history_);
    for (const Vector<Real>* from : {&u, &std::as_const(fine_)}) {
      if (!attempt(*from, history_, dt / 2, tolerance, fine_)) {
        return failure;
      }
      history_.shift(dt / 2);
    }
    const Real difference = distance(fine_, coarse_);
    return difference == 0 ? 0 : static_cast<double>(difference / norm(u) / (divisor * allowed + noise));
  }

  System& system_;
  typename Stepper::template Method<System> method_;
  Solver solver_;
  Cfl cfl_;
  Report report_;
  Vector<Real> coarse_;
  Vector<Real> fine_;
  History<Real> history_;
};

}  // namespace ono::detail
