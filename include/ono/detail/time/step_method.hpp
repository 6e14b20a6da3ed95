#pragma once

#include <concepts>
#include <cstdint>
#include <optional>

#include <ono/core/scalar.hpp>
#include <ono/core/state_memory.hpp>
#include <ono/detail/space/system_concept.hpp>
#include <ono/solver/concept.hpp>

namespace ono::detail {

/// The step that a stepper is asked to take.
template <class Real>
struct StepRequest {
  const Vector<Real>& u;
  const StepperMemory<Real>& memory;
  TimeOf<Real> time;
  TimeOf<Real> dt;
  /// The relative error that the solver may leave in an adaptive step. A fixed one is solved to rounding.
  std::optional<double> tolerance;
  bool foreign;  // Whether another scheme may have left the memory.
};

/// What a stepper's `Method<System>` does. It keeps only workspace: all that lasts goes into the memory.
///
/// - `attempt(solver, request, out)`: takes the step, and on success writes the new solution to `out`.
/// - `estimate(solver, request, out, errors)`: the `StepErrors` of that attempt.
/// - `remember(request, memory)`: makes that attempt the past of the next one.
/// - `evaluations()`: how often the nonlinear term has been evaluated.
/// - `estimate_interval(request)`: how many steps up to that one may share an estimate. Zero says
///   that not even a client can waive it.
/// - `relative_rounding()`: about the relative rounding error of that attempt.
/// - `longest_ratio()`: how many times longer the next step may be, whatever its error.
/// - `stencil(request)`: the `TimeStencil` of that attempt.
/// - `order()`, `M::stages`: as in `StepperPolicy`.
/// - `courant()`: the default step as a fraction of the paper's.
/// - `M::failure`: what it means if an attempt fails.
template <class M, class Real, class Solver>
concept StepMethod = requires(M& method, const Solver& solver, const StepRequest<Real>& request,
                              Vector<Real>& out, StepErrors& errors, StepperMemory<Real>& memory) {
  { method.attempt(solver, request, out) } -> std::same_as<SolverResult>;
  method.estimate(solver, request, out, errors);
  method.remember(request, memory);
  { method.evaluations() } -> std::same_as<std::int64_t>;
  { method.estimate_interval(request) } -> std::same_as<int>;
  { method.relative_rounding() } -> std::same_as<double>;
  { method.longest_ratio() } -> std::same_as<double>;
  { method.stencil(request) } -> std::same_as<TimeStencil>;
  { method.order() } -> std::same_as<int>;
  { method.courant() } -> std::same_as<double>;
};

}  // namespace ono::detail
