#pragma once

#include <limits>

#include <ono/detail/time/loop.hpp>
#include <ono/detail/time/plan.hpp>

namespace ono::detail {

/// Equal steps of the user's choice. They are obeyed, and estimated now and then for the diagnosis. See
/// `StepController`.
template <class Taker>
class FixedSteps {
 public:
  using State = typename Taker::State;
  using Time = typename Taker::Time;
  using Request = typename Taker::Request;

  /// The plan's steps, none longer than `longest` if it is new.
  FixedSteps(Taker& taker, const Plan<Time>& plan, const Time& longest) : taker_(taker), plan_(plan) {
    if (plan_.steps == 0) {
      replan(longest);
    }
    dt_ = (plan_.until - plan_.start) / Time(plan_.steps);
  }

  /// One step, of dt unless adding that to the time rounds it noticeably.
  FixedSteps(Taker& taker, const Time& time, const Time& dt)
      : taker_(taker), plan_{.start = time, .until = time + dt, .reached = time, .steps = 1}, single_(true) {
    const Time taken = plan_.until - time;
    require(taken != 0, "a step of ", dt, " cannot change t = ", time,
            " in this precision; count the time from a nearer origin");
    dt_ = abs(taken - dt) > sqrt(epsilon<Time>()) * dt ? taken : dt;
  }

  bool is_done() const { return plan_.reached == plan_.until; }

  Proposal<Time> propose(const State& state) {
    const Time longest = taker_.longest_step(state);
    constexpr double rounding = 8 * std::numeric_limits<double>::epsilon();  // A CFL policy works in double.
    if (!(abs(dt_) <= longest * (1 + rounding))) {
      Stop stop = failed_by(StepFailure::cfl, dt_);
      stop.cfl_step = static_cast<double>(longest);
      return {.stop = stop};
    }
    return {dt_};
  }

  Verdict judge(const State& state, const Request& request, bool solved) {
    if (!solved || (estimate(state, request) && taker_.has_grown_noise(state))) {
      return {.stop = failed_by(Taker::Method::failure, dt_)};
    }
    return {.accepted = true};
  }

  void move_on(State& state, const Request&) {
    ++plan_.done;
    plan_.reached = plan_.done == plan_.steps ? plan_.until : Time(plan_.start + Time(plan_.done) * dt_);
    state.time = plan_.reached;
    state.detail_memory.plan = single_ ? state.detail_memory.plan : plan_;
  }

 protected:
  /// Divides what is left anew.
  void replan(const Time& longest) {
    plan_.start = plan_.reached;
    plan_.steps = count_steps(plan_.start, plan_.until, longest);
    plan_.done = 0;
    dt_ = (plan_.until - plan_.start) / Time(plan_.steps);
  }

  /// A step whose stages lie further apart than the probes is always estimated, lest it miss a pulse.
  bool estimate(const State& state, const Request& request) {
    const double spacing = single_ ? static_cast<double>(abs(dt_)) : probe_spacing(state, plan_);
    return taker_.estimate(state, request, spacing,
                           taker_.system.depends_on_time() && abs(dt_) > Taker::Method::stages * spacing);
  }

  Taker& taker_;
  Plan<Time> plan_;

 private:
  Time dt_ = 0;
  bool single_ = false;  // A single step is no call of `advance`, and leaves no plan behind.
};

}  // namespace ono::detail
