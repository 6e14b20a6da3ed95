#pragma once

#include <algorithm>
#include <cmath>
#include <concepts>
#include <cstdint>
#include <limits>
#include <utility>

#include <ono/cfl/no_cfl_check.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/ends.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/detail/space/resolution.hpp>
#include <ono/detail/space/system_concept.hpp>
#include <ono/detail/time/error_ledger.hpp>
#include <ono/detail/time/step_method.hpp>

namespace ono::detail {

/// A stepper with its solver and its CFL condition, on a system. It attempts and estimates a step of a given
/// length, and only `commit` changes the state.
template <SemiDiscreteSystem System, class MethodType, class Solver, class Cfl>
class StepTaker {
 public:
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using State = BasicState<Real>;
  using Request = StepRequest<Real>;
  using Method = MethodType;

  template <class... Arguments>
  StepTaker(System& its_system, Solver solver, Cfl cfl, const Arguments&... of_method)
      : system(its_system),
        method(its_system, of_method...),
        solver_(std::move(solver)),
        cfl_(std::move(cfl)),
        next_(system.size()) {
    static_assert(StepMethod<Method, Real, Solver>);
  }

  /// The speed of the fastest wave in u at that time.
  Time wave_speed(const Time& time, const Vector<Real>& u) {
    const Coefficients scales = system.coefficients_at(time);
    const Real linear = abs(symbol_of(system.equation(), Real(0)));
    return Time(Real(std::max(abs(scales.nonlinearity), abs(scales.cubic))) * system.flux_speed(u) +
                Real(abs(scales.dispersion)) * linear);
  }

  /// The paper's step, or the fraction of it that the stepper needs. It is infinite for zero data.
  Time papers_step(const Time& speed) const {
    return Time(method.courant()) * Time(system.spacing()) / 2 / speed;
  }
  Time papers_step(const State& state) { return papers_step(wave_speed(state.time, state.coefficients)); }

  /// The longest that the CFL condition allows.
  Time longest_step(const State& state) {
    if constexpr (std::same_as<Cfl, NoCflCheck>) {
      return std::numeric_limits<Time>::infinity();
    } else {
      const Vector<Real>& u = state.coefficients;
      const auto flux = [&](int value) { return static_cast<double>(system.equation().flux(Real(value))); };
      const double curvature = flux(1) - 2 * flux(0) + flux(-1);
      return Time(
          cfl_.longest_step({.spacing = static_cast<double>(system.spacing()),
                             .wave_speed = static_cast<double>(wave_speed(state.time, u)),
                             .weighted_norm = static_cast<double>(sqrt(system.inner_product(u, u))),
                             .nonlinearity = system.coefficients_at(state.time).nonlinearity * curvature,
                             .inverse_constant = System::inverse_constant}));
    }
  }

  SolverResult attempt(const Request& request) {
    estimated_ = false;
    missed_ = 0;
    system.begin_step(request.time, request.dt);
    return method.attempt(solver_, request, next_);
  }

  /// Estimates the attempt if it is told to or its turn has come, and returns whether it has. The functions
  /// of time are probed `probe_spacing` apart.
  bool estimate(const State& state, const Request& request, double probe_spacing, bool anyway = false) {
    const ErrorLedger& ledger = state.detail_memory.errors;
    const int interval = method.estimate_interval(request);
    estimated_ = anyway || needs_estimate(ledger, static_cast<double>(abs(request.dt)), interval);
    if (estimated_) {
      method.estimate(solver_, request, next_, errors_);
      missed_ = system.missed_by_stages(request.u, (method.order() + 1) / 2, probe_spacing, ledger.steps);
    }
    return estimated_;
  }

  /// Whether an attempt that has been estimated ends a resolved run by filling the finest Fourier modes from
  /// above. A solution fills them from below, so this is a slow instability of an explicit method.
  bool has_grown_noise(const State& state) const {
    return DiagonalSystem<System> && Method::failure == StepFailure::unstable && !system.has_source() &&
           state.detail_memory.resolution.stage == ResolutionHistory::resolved &&
           !is_resolved(unresolved()) &&
           unresolved() > norm_between(errors_.size, system.mode_count(), 1.0 / 3, 2.0 / 3);
  }

  /// Leaves the time to the caller.
  void commit(State& state, const Request& request) {
    Memory<Real>& memory = state.detail_memory;
    ErrorLedger& ledger = memory.errors;
    const auto length = static_cast<double>(abs(request.dt));
    method.remember(request, memory.stepper);
    if (estimated_) {
      record_estimate(ledger, errors_, length);
    }
    charge_step(ledger, length, method.order());
    if (missed_ > 0) {
      ledger.missed = std::hypot(ledger.missed, missed_);
    }
    if (estimated_ && errors_.norm > 0) {
      record_resolution(memory.resolution, unresolved() * errors_.norm / ledger.norm,
                        static_cast<double>(request.time), static_cast<double>(request.time + request.dt),
                        ledger.elapsed / static_cast<double>(ledger.steps));
    }
    if constexpr (requires { system.wraps(); }) {
      if (estimated_ && system.wraps()) {
        record_ends(memory, system.part_at_ends(next_), request.time + request.dt);
      }
    }
    memory.author = author;
    copy(next_.size(), next_.data(), state.coefficients.data());
  }

  // What the latest attempt has found.
  const Vector<Real>& next() const { return next_; }
  bool is_estimated() const { return estimated_; }
  const StepErrors& errors() const { return errors_; }
  double missed() const { return missed_; }
  double unresolved() const { return unresolved_fraction(errors_.size, system.mode_count()); }

  System& system;
  Method method;
  std::uint64_t author = 0;   // See `Memory`.
  StepErrors scratch_errors;  // For a controller, so that it allocates nothing.

 private:
  Solver solver_;
  Cfl cfl_;
  Vector<Real> next_;
  StepErrors errors_;
  bool estimated_ = false;
  double missed_ = 0;
};

}  // namespace ono::detail
