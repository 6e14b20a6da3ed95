#pragma once

#include <algorithm>
#include <cstdint>
#include <optional>

#include <ono/detail/solve/steps/pass.hpp>

namespace ono::detail {

/// What implicit steps would settle on.
struct ImplicitSteps {
  double length;
  double evaluations;  // In each.
};

/// Takes a few from the state of a pass, which it leaves alone. There is no result if they fail or reach the
/// end.
inline std::optional<ImplicitSteps> try_implicit_steps(const ProblemScales& scales, const Pass& pass,
                                                       Work& work) {
  PassPlan plan = pass.plan;
  plan.stepper = StepperChoice::implicit();
  PassSystem trial(scales, plan, *pass.ends);
  State state = pass.state;
  state.detail_memory.stepper = {};

  const auto longest_step = [&] {
    return std::min(step_within_pulses(scales, state.time),
                    stable_step(scales, pass.system(), state, plan.courant, plan.stepper));
  };
  Report tried;
  double settled_at = 0;
  std::int64_t for_settling = 0;
  trial.visit([&](auto& taker) {
    AdaptiveSteps control(taker, state.detail_memory.plan, state);
    control.negligible = plan.negligible;
    control.limit = longest_step();
    return take_steps(taker, control, state, tried, always, [&](const State& now) {
      if (tried.steps == tuning::settling_steps) {
        settled_at = now.time;
        for_settling = tried.evaluations;
      }
      control.limit = longest_step();
      return tried.steps < tuning::settling_steps + tuning::measured_steps;
    });
  });
  work.spent += pass.price() * static_cast<double>(tried.evaluations);
  if (tried.steps < tuning::settling_steps + tuning::measured_steps) {
    return {};
  }
  return ImplicitSteps{abs(state.time - settled_at) / tuning::measured_steps,
                       static_cast<double>(tried.evaluations - for_settling) / tuning::measured_steps};
}

}  // namespace ono::detail
