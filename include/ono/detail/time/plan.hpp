#pragma once

#include <algorithm>
#include <cstdint>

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
    require(*options.tolerance > 0 && *options.tolerance < 1, "the tolerance is ", *options.tolerance,
            ", but must be in (0, 1)");
  }
}

/// The fewest equal steps from `start` to `until` that are, but for rounding, no longer than `longest`.
template <class Time>
std::int64_t count_steps(const Time& start, const Time& until, const Time& longest) {
  const Time slack = 4 * epsilon<Time>() * std::max<Time>(abs(start), abs(until));
  const Time steps = ceil((abs(until - start) - std::min<Time>(slack, longest / 2)) / longest);
  require(steps <= Time(max_steps), "going from t = ", start, " to ", until, " in steps of ", longest,
          " takes ", steps, " of them, but the limit is ", max_steps, "; take longer steps or a shorter run");
  return std::max<std::int64_t>(static_cast<std::int64_t>(steps), 1);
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
