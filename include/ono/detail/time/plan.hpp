#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include <ono/core/state.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/time/loop.hpp>
#include <ono/driver/advance_options.hpp>

// What the controllers have in common.
namespace ono::detail {

/// An attempt that has failed says nothing of how far off it was, so the next is well shorter.
inline constexpr double ratio_after_failure = 1.0 / 3;

/// The fewest equal steps from `start` to `until` that are, but for rounding, no longer than `longest`.
template <class Time>
std::int64_t count_steps(const Time& start, const Time& until, const Time& longest) {
  const Time farthest = std::max<Time>(abs(start), abs(until));
  const Time rounding = 4 * epsilon<Time>() * farthest;
  const Time steps = ceil((abs(until - start) - std::min<Time>(rounding, longest / 2)) / longest);
  require(steps <= Time(max_steps), "going from t = ", start, " to ", until, " in steps of ", longest,
          " takes ", steps, " of them, but the limit is ", max_steps, "; take longer steps or a shorter run");
  const Time dt = abs(until - start) / std::max<Time>(steps, 1);
  require(steps <= 1 || farthest - dt / 2 != farthest, "a step of ", dt, " cannot change t = ", farthest,
          " in this precision; count the time from a nearer origin");
  return std::max<std::int64_t>(static_cast<std::int64_t>(steps), 1);
}

/// The plan that the state is in the middle of, if these options made it, or else a new one without steps.
template <class Real, class Time = TimeOf<Real>>
Plan<Time> plan_for(const BasicState<Real>& state, const BasicAdvanceOptions<Time>& options) {
  require_finite("the length of the run", Time(options.until - state.time));
  const Plan<Time> plan{.start = state.time,
                        .until = options.until,
                        .max_step = options.max_step.value_or(Time(0)),
                        .tolerance = options.tolerance.value_or(Time(0)),
                        .reached = state.time};
  const Plan<Time>& old = state.detail_memory.plan;
  const bool same = old.reached == plan.reached && old.until == plan.until && old.max_step == plan.max_step &&
                    old.tolerance == plan.tolerance;
  return same ? old : plan;
}

/// How far apart the functions of time are probed. A thousand probes cost about as much as a short run.
template <class Real, class Time = TimeOf<Real>>
double probe_spacing(const BasicState<Real>& state, const Plan<Time>& plan) {
  constexpr double probes = 1024;
  return std::max(static_cast<double>(abs(plan.until - plan.start)), state.detail_memory.errors.elapsed) /
         probes;
}

/// The norm that a source is expected to make leaves out dispersion and damping.
inline constexpr double trust_in_expected_norm = 0.25;

/// What errors count against: the largest ‖u‖ so far, or what a source may make of it.
/// Without the latter, a solution that starts from zero would be followed through its faintest beginnings.
template <class Real>
double reference_norm(const BasicState<Real>& state, const Plan<TimeOf<Real>>& plan,
                      const StepErrors& errors) {
  return std::max(
      {state.detail_memory.errors.norm, errors.norm, trust_in_expected_norm * plan.expected_norm});
}

/// Steps of the library's choice are not spent on a solution that is lost anyway. That is one whose steps
/// have dwindled since it lost its resolution, with most of them still to go.
template <class Real, class Time = TimeOf<Real>>
std::optional<Stop> stop_if_lost(const BasicState<Real>& state, const Plan<Time>& plan, const Time& dt) {
  constexpr double factor = 3;         // Beyond the usual swing of the step.
  constexpr double affordable = 2000;  // So many steps take no time to speak of.
  const Memory<Real>& memory = state.detail_memory;
  if (memory.resolution.stage != ResolutionHistory::lost) {
    return {};
  }
  const auto left = static_cast<double>((plan.until - plan.reached) / dt);
  const bool lost = factor * static_cast<double>(abs(dt)) < memory.resolution.mean_step &&
                    left > affordable + factor * static_cast<double>(memory.errors.steps);
  Stop stop = failed_by(StepFailure::unresolved, dt);
  stop.steps_left = ceil(left);
  return lost ? std::optional(stop) : std::nullopt;
}

}  // namespace ono::detail
