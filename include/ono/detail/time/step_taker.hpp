#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <utility>

#include <ono/cfl/no_cfl_check.hpp>
#include <ono/core/errors.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/quadrature/gauss_rule.hpp>
#include <ono/detail/scheme/system_concept.hpp>
#include <ono/detail/text/require.hpp>
#include <ono/detail/time/calls.hpp>
#include <ono/detail/time/step_method.hpp>
#include <ono/driver/advance_options.hpp>

namespace ono::detail {

/// One step of a given length: checked, attempted, estimated and committed. Only the last changes the state.
template <SemiDiscreteSystem System, class Stepper, class Solver, class Cfl>
class StepTaker {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using State = BasicState<Real>;
  using Method = typename Stepper::template Method<System>;
  using Request = StepRequest<Real>;

 public:
  StepTaker(System& system, Solver solver, Cfl cfl)
      : system_(system),
        method_(system),
        solver_(std::move(solver)),
        cfl_(std::move(cfl)),
        next_(system.size()) {
    static_assert(StepMethod<Method, Real, Solver>);
  }

  const Method& method() const { return method_; }
  const Vector<Real>& next() const { return next_; }
  const StepErrors& errors() const { return errors_; }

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

  Time wave_speed(const State& state) { return Time(system_.wave_speed(state.coefficients)); }

  /// The paper's step, or the share of it that the stepper needs. It is infinite for zero data.
  Time step_for(const Time& speed) const {
    return Time(Method::courant) * Time(system_.spacing()) / 2 / speed;
  }

  Request request_for(const State& state, const Time& dt, double tolerance) const {
    const Memory<Real>& memory = state.detail_memory;
    return {state.coefficients, memory.stepper, state.time, dt, tolerance, memory.author != calls.author};
  }

  void begin_step([[maybe_unused]] const Time& time, [[maybe_unused]] const Time& dt) {
    if constexpr (HasTerms<System>) {
      system_.begin_step(time, dt);
    }
  }

  bool attempt(const Request& request) {
    begin_step(request.time, request.dt);
    const std::int64_t before = method_.evaluations();
    const SolverResult result = method_.attempt(solver_, request, next_);
    report.iterations += result.iterations;
    report.evaluations += method_.evaluations() - before;
    return result.converged;
  }

  void estimate(const Request& request) {
    const std::int64_t before = method_.evaluations();
    method_.estimate(solver_, request, next_, errors_);
    report.evaluations += method_.evaluations() - before;
  }

  bool estimate_if_due(const State& state, const Request& request, bool anyway = false) {
    const auto length = static_cast<double>(abs(request.dt));
    const bool due = anyway || state.detail_memory.errors.needs_estimate(length, method_.estimate_interval());
    if (due) {
      estimate(request);
    }
    return due;
  }

  /// The norm of what the attempt has missed of the functions of time, which are probed `spacing` apart.
  double unseen([[maybe_unused]] const State& state, [[maybe_unused]] double spacing) {
    if constexpr (Driven<System>) {
      return system_.unseen(state.coefficients, gauss_rule<double, (Stepper::order + 1) / 2>(), spacing,
                            state.detail_memory.errors.steps);
    }
    return 0;
  }

  void commit(State& state, const Request& request, bool estimated, double missed) {
    Memory<Real>& memory = state.detail_memory;
    ErrorLedger& ledger = memory.errors;
    const auto length = static_cast<double>(abs(request.dt));
    method_.remember(request, memory.stepper);
    if (estimated) {
      ledger.set_rate(errors_, length);
    }
    ledger.charge(length, Stepper::order);
    if constexpr (Driven<System>) {
      ledger.unseen = std::hypot(ledger.unseen, missed);
    }
    if (estimated && errors_.norm > 0) {
      memory.resolution.see(unresolved() * errors_.norm / ledger.norm, static_cast<double>(request.time),
                            static_cast<double>(request.time + request.dt),
                            ledger.elapsed / static_cast<double>(ledger.steps));
    }
    memory.author = calls.author;
    copy(next_.size(), next_.data(), state.coefficients.data());
    ++report.steps;
  }

  void require_cfl(const State& state, const Request& request) {
    const Time longest = longest_step(state);
    if (!(abs(request.dt) <= longest * (1 + 8 * epsilon<double>()))) {
      throw CflError(message("at t = ", state.time, " the step ", abs(request.dt),
                             " breaks the CFL condition; take at most ", longest),
                     static_cast<double>(state.time), static_cast<double>(longest));
    }
  }

  void require_converged(bool converged, const State& state, const Request& request) {
    if (!converged) {
      const Time length = abs(request.dt);
      const auto shorter = static_cast<double>(std::min<Time>(length / 2, step_for(wave_speed(state))));
      throw ConvergenceError(
          message("at t = ", state.time, " ", Method::failure, " for the step ", length, "; try ", shorter,
                  Stepper::adaptive ? ", or a tolerance" : "",
                  request.dt < 0 ? ". Backwards in time, only Unweighted is stable on a line" : "",
                  state.detail_memory.resolution.note()),
          static_cast<double>(state.time), shorter);
    }
  }

  Calls<Real> calls;
  Report report;

 private:
  double unresolved() const { return norm_between(errors_.size, system_.mode_count(), 2.0 / 3, 1); }

  System& system_;
  Method method_;
  Solver solver_;
  Cfl cfl_;
  Vector<Real> next_;
  StepErrors errors_;
};

}  // namespace ono::detail
