#pragma once

#include <algorithm>
#include <concepts>
#include <optional>
#include <string>
#include <type_traits>
#include <utility>

#include <ono/core/errors.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/scheme/calls.hpp>
#include <ono/detail/time/adaptive_steps.hpp>
#include <ono/detail/time/default_steps.hpp>
#include <ono/detail/time/fixed_steps.hpp>
#include <ono/detail/time/step_taker.hpp>
#include <ono/driver/advance_options.hpp>

namespace ono::detail {

/// The observer of a run that has none.
struct Unobserved {
  template <class State>
  void operator()(const State&) const {}
};

/// A scheme's `step` and `advance`: it gives the loop its controller and the observer, and turns a failure
/// into an exception.
template <SemiDiscreteSystem System, class Stepper, class Solver, class Cfl>
class Driver {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using State = BasicState<Real>;
  using Taker = StepTaker<System, typename Stepper::template Method<System>, Solver, Cfl>;

 public:
  template <class... Arguments>
  Driver(System& system, Solver solver, Cfl cfl, const Arguments&... of_method)
      : taker_(system, std::move(solver), std::move(cfl), of_method...) {
    taker_.author = calls_.author;
  }

  Report step(State& state, const Time& dt) {
    require_positive("the step", dt);
    require_finite("the time after the step", Time(state.time + dt));
    const Call<Real> call(calls_, state);
    Report report;
    FixedSteps control(taker_, state.time, dt);
    throw_if_failed(take_steps(taker_, control, state, report, always, always), state, false);
    return report;
  }

  template <class Observer>
  Report advance(State& state, const BasicAdvanceOptions<Time>& options, Observer& observer) {
    require_valid(options);
    Call<Real> call(calls_, state);
    Report report;
    // An observer that edits the state pauses the loop, and the rest of the run is planned anew.
    const auto carries_on = [&](const State&) {
      if constexpr (std::same_as<Observer, Unobserved>) {
        return true;
      } else {
        const bool edited = call.lend_state([&] { report.stopped = !show(observer, state); });
        return !edited && !report.stopped;
      }
    };
    while (!report.stopped && state.time != options.until) {
      const Stop stop = with_controller(state, options, [&](auto control) {
        return take_steps(taker_, control, state, report, always, carries_on);
      });
      throw_if_failed(stop, state, options.until < state.time);
    }
    return report;
  }

  Time longest_step(const State& state) { return taker_.longest_step(state); }

 private:
  static void require_valid(const BasicAdvanceOptions<Time>& options) {
    require_finite("the time `until`", options.until);
    if (options.max_step) {
      require_positive("max_step", *options.max_step);
    }
    if (options.tolerance) {
      require_tolerance(*options.tolerance);
      if constexpr (!Stepper::adaptive) {
        refuse(Stepper::description(),
               " takes only fixed steps or the default ones; leave out the tolerance, or use "
               "GaussCollocation or ExponentialGauss");
      }
    }
  }

  template <class Observer>
  static bool show(Observer& observer, const State& state) {
    if constexpr (std::is_void_v<std::invoke_result_t<Observer&, const State&>>) {
      observer(state);
      return true;
    } else {
      return observer(state);
    }
  }

  /// Calls `run` with the controller that the options ask for.
  template <class Run>
  Stop with_controller(const State& state, const BasicAdvanceOptions<Time>& options, const Run& run) {
    const Memory<Real>& memory = state.detail_memory;
    Plan<Time> plan = plan_for(state, options);
    if (options.max_step && !options.tolerance) {
      return run(FixedSteps(taker_, plan, plan.max_step));
    }
    if (plan.done == 0 && plan.expected_norm == 0) {
      plan.expected_norm = taker_.system.expected_norm(
          static_cast<double>(plan.start), static_cast<double>(plan.until), probe_spacing(state, plan));
    }
    if constexpr (Stepper::adaptive) {
      if (options.tolerance) {
        count_steps<Time>(plan.start, plan.until, options.max_step.value_or(abs(plan.until - plan.start)));
        return run(AdaptiveSteps(taker_, plan, state));
      }
    }
    const Time now = plan.steps == 0 ? taker_.wave_speed(state.time, state.coefficients) : Time(0);
    return run(DefaultSteps(taker_, plan, std::max(memory.wave_speed, now), memory.shortened_step));
  }

  void throw_if_failed(const Stop& stop, const State& state, bool backwards) {
    if (stop.reason != Stop::failed) {
      return;
    }
    const auto time = static_cast<double>(state.time);
    if (stop.failure == StepFailure::cfl) {
      throw CflError(message("at t = ", time, " the step ", stop.step,
                             " breaks the CFL condition; take at most ", stop.cfl_step),
                     time, stop.cfl_step, stop.failure, {},
                     joined("the step ", stop.step, " breaks the CFL condition"));
    }
    std::string cause;
    std::string advice;
    double suggested = stop.step;
    if (stop.failure == StepFailure::unresolved) {
      cause = joined("the step has shrunk to ", stop.step, ", with ", stop.steps_left, " to go");
    } else if (stop.failure == StepFailure::step_too_short) {
      cause = joined(
          "the step has shrunk to ", stop.step,
          state.time + Time(stop.step) == state.time ? ", which cannot change t in this precision" : "");
      advice = "; the solution may be blowing up, or the tolerance is too tight";
    } else {
      suggested = std::min(stop.step / 2, static_cast<double>(taker_.papers_step(state)));
      cause = joined(stop.failure == StepFailure::unstable ? "the explicit method became unstable"
                                                           : "the nonlinear solver did not converge",
                     " for the step ", stop.step);
      advice = joined("; try ", suggested, Stepper::adaptive ? ", or a tolerance" : "",
                      backwards ? ". Backwards in time, only Unweighted is stable on a line" : "");
    }
    std::optional<double> resolved_until;
    if (const ResolutionHistory& history = state.detail_memory.resolution; history.stage == history.lost) {
      resolved_until = history.until;
      const Time* const wrapping = find_wrapping(state.detail_memory);
      advice +=
          ". The solution can be trusted only until t = " + to_text(static_cast<float>(history.until)) +
          (wrapping != nullptr && wrapping[Wrapping::was_resolved] != 0
               ? ", when it began to wrap round the ends of the line: take a longer one, or add Absorbing"
               : ", when it lost its resolution: it may be blowing up, or need more unknowns");
    }
    throw ConvergenceError(message("at t = ", time, " ", cause, advice), time, suggested, stop.failure,
                           resolved_until, cause);
  }

  Calls<Real> calls_;
  Taker taker_;
};

}  // namespace ono::detail
