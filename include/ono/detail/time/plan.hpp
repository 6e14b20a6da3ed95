#pragma once

#include <algorithm>
#include <cstdint>

#include <ono/core/errors.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/text/require.hpp>
#include <ono/driver/advance_options.hpp>

namespace ono::detail {

template <class Time>
void require_valid(const BasicAdvanceOptions<Time>& options) {
  require_finite("the time `until`", options.until);
  if (options.max_step) {
    require_positive("max_step", *options.max_step);
  }
  if (options.tolerance) {
    require(is_finite(*options.tolerance) && *options.tolerance > 0 && *options.tolerance < 1,
            "the tolerance is ", *options.tolerance, ", but must be in (0, 1)");
  }
}

/// The fewest equal steps from `start` to `until` that are, but for rounding, no longer than `longest`.
template <class Time>
std::int64_t count_steps(const Time& start, const Time& until, const Time& longest) {
  const Time slack = 4 * epsilon<Time>() * std::max<Time>(abs(start), abs(until));
  const Time steps = ceil((abs(until - start) - std::min<Time>(slack, longest / 2)) / longest);
  require(steps <= Time(max_steps), "going from t = ", start, " to ", until, " in steps of ", longest,
          " takes ", steps, " of them, but the limit is ", max_steps, "; take longer steps or a shorter run");
  const Time dt = abs(until - start) / std::max<Time>(steps, 1);
  const Time farthest = std::max<Time>(abs(start), abs(until));
  require(steps <= 1 || farthest - dt / 2 != farthest, "a step of ", dt, " cannot change t = ", farthest,
          " in this precision; count the time from a nearer origin");
  return std::max<std::int64_t>(static_cast<std::int64_t>(steps), 1);
}

/// Starts a plan of fixed steps anew, from where it has come to.
template <class Time>
void replan(Plan<Time>& plan, const Time& longest) {
  plan.start = plan.reached;
  plan.steps = count_steps(plan.start, plan.until, longest);
  plan.done = 0;
}

/// dt, or if adding it to the time rounds it noticeably, the step that the time does take.
template <class Time>
Time representable_step(const Time& time, const Time& dt) {
  const Time taken = (time + dt) - time;
  require(taken != 0, "a step of ", dt, " cannot change t = ", time,
          " in this precision; count the time from a nearer origin");
  return abs(taken - dt) > sqrt(epsilon<Time>()) * dt ? taken : dt;
}

/// The next step of an adaptive plan, of about the proposed length. The last two share what is left, so that
/// neither is a sliver. The others are multiples of the rounding of t, so that their sum is exact.
/// If the equation `may_jump` in time, a few steps may be far shorter than a whole run of them could be.
template <class Time>
Time next_step_of(const Plan<Time>& plan, const Time& proposed, const ResolutionWatch& resolution,
                  bool may_jump) {
  Time left = plan.until - plan.reached;
  if (abs(left) <= proposed) {
    return left;
  }
  const Time farthest = std::max<Time>(abs(plan.start), abs(plan.until));
  const Time length = farthest - (farthest - std::min<Time>(proposed, abs(left) / 2));
  const Time shortest =
      may_jump ? Time(4 * epsilon<Time>() * farthest) : Time(abs(plan.until - plan.start) / Time(max_steps));
  if (!(length >= shortest) || plan.done >= max_steps) {
    throw ConvergenceError(
        message("at t = ", plan.reached, " the step has shrunk to ", proposed,
                farthest - proposed == farthest ? ", which cannot change t in this precision" : "",
                "; the solution may be blowing up, or the tolerance is too tight", resolution.note()),
        static_cast<double>(plan.reached), static_cast<double>(proposed));
  }
  return left > 0 ? length : Time(-length);
}

/// The plan that the state is in the middle of, if these options made it, or else a new one.
template <class Real, class DefaultStep>
Plan<TimeOf<Real>> plan_for(const BasicState<Real>& state, const BasicAdvanceOptions<TimeOf<Real>>& options,
                            const DefaultStep& default_step) {
  using Time = TimeOf<Real>;
  Plan<Time> plan{.start = state.time,
                  .until = options.until,
                  .max_step = options.max_step.value_or(Time(0)),
                  .tolerance = options.tolerance.value_or(Time(0)),
                  .reached = state.time};
  const Plan<Time>& old = state.detail_memory.plan;
  if (old.reached == plan.reached && old.until == plan.until && old.max_step == plan.max_step &&
      old.tolerance == plan.tolerance) {
    return old;
  }
  require_finite("the length of the run", Time(plan.until - plan.start));
  if (!options.tolerance) {
    plan.steps = count_steps<Time>(plan.start, plan.until, options.max_step ? plan.max_step : default_step());
  } else if (options.max_step) {
    count_steps(plan.start, plan.until, plan.max_step);  // Only to refuse too many.
  }
  return plan;
}

}  // namespace ono::detail
