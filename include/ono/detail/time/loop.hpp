#pragma once

#include <concepts>
#include <cstdint>
#include <optional>

#include <ono/core/errors.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/time/step_method.hpp>
#include <ono/driver/advance_options.hpp>

namespace ono::detail {

/// Why the loop has ended.
struct Stop {
  enum Reason { reached, paused, vetoed, failed };

  Reason reason = reached;
  StepFailure failure{};  // The rest is for a run that has failed.
  double step = 0;        // The length that was tried.
  double cfl_step = 0;    // The longest that the CFL condition allows.
  double steps_left = 0;  // At that length, if the resolution is lost.
};

template <class Time>
Stop failed_by(StepFailure failure, const Time& step) {
  return {Stop::failed, failure, std::abs(static_cast<double>(step))};
}

/// A controller's choice of the next step, unless it has to stop.
template <class Time>
struct Proposal {
  Time dt = 0;
  std::optional<double> tolerance{};  // See `StepRequest`.
  std::optional<Stop> stop{};
};

/// A controller's judgement of an attempt. One that is neither accepted nor the end is made again.
struct Verdict {
  bool accepted = false;
  std::optional<Stop> stop{};
};

/// What chooses the steps. Models: `FixedSteps`, `DefaultSteps`, `AdaptiveSteps`.
///
/// - `is_done()`: whether the end has been reached.
/// - `propose(state)`: the next step.
/// - `judge(state, request, solved)`: after the attempt, which it may have the `StepTaker` estimate.
/// - `move_on(state, request)`: after the commit. It sets the time.
template <class C, class Real>
concept StepController = requires(C& control, BasicState<Real>& state, const StepRequest<Real>& request) {
  { control.is_done() } -> std::same_as<bool>;
  { control.propose(state) } -> std::same_as<Proposal<TimeOf<Real>>>;
  { control.judge(state, request, true) } -> std::same_as<Verdict>;
  control.move_on(state, request);
};

/// The hook that lets everything pass.
inline constexpr auto always = [](const auto&) { return true; };

/// The one loop that takes steps: it attempts, judges and commits them until the controller is done. A client
/// has two hooks. `admits(request)` may veto a step that the controller has accepted, and
/// `carries_on(state)` may pause the run after one. In every case the state is that of the last good step.
template <class Taker, StepController<typename Taker::Real> Controller, class Admits, class CarriesOn>
Stop take_steps(Taker& taker, Controller& control, typename Taker::State& state, Report& report,
                const Admits& admits, const CarriesOn& carries_on) {
  while (!control.is_done()) {
    const auto proposal = control.propose(state);
    if (proposal.stop) {
      return *proposal.stop;
    }
    const auto& memory = state.detail_memory;
    const typename Taker::Request request{state.coefficients, memory.stepper,
                                          state.time,         proposal.dt,
                                          proposal.tolerance, memory.author != taker.author};
    const std::int64_t evaluations = taker.method.evaluations();
    const SolverResult result = taker.attempt(request);
    const Verdict verdict = control.judge(state, request, result.converged);
    report.iterations += result.iterations;
    report.evaluations += taker.method.evaluations() - evaluations;
    if (verdict.stop) {
      return *verdict.stop;
    }
    if (!verdict.accepted) {
      ++report.rejected;
      continue;
    }
    if (!admits(request)) {
      return {Stop::vetoed};
    }
    taker.commit(state, request);
    control.move_on(state, request);
    ++report.steps;
    if (!carries_on(state)) {
      return {Stop::paused};
    }
  }
  return {};
}

}  // namespace ono::detail
