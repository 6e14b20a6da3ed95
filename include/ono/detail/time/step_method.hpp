#pragma once

#include <concepts>
#include <cstdint>

#include <ono/core/scalar.hpp>
#include <ono/detail/time/memory.hpp>
#include <ono/detail/time/step_errors.hpp>
#include <ono/solver/concept.hpp>

namespace ono::detail {

/// The step that a stepper is asked to take.
template <class Real>
struct StepRequest {
  const Vector<Real>& u;
  const StepperMemory<Real>& memory;
  TimeOf<Real> time;
  TimeOf<Real> dt;
  double tolerance;  // The relative error that the solver may leave. Zero for a fixed step.
  bool foreign;      // Whether another scheme may have left the memory.
};

/// What a stepper's `Method<System>` does. It keeps only workspace: all that lasts goes into the memory.
///
/// - `attempt(solver, request, out)`: takes the step, and on success writes the new solution to `out`.
/// - `estimate(solver, request, out, errors)`: the `StepErrors` of that attempt.
/// - `remember(request, memory)`: makes that attempt the past of the next one.
/// - `evaluations()`: how often the nonlinear term has been evaluated.
/// - `estimate_interval()`: how many fixed steps up to that one may share an estimate, to keep its cost
/// slight.
/// - `M::failure`: what it means if an attempt fails, for a message.
/// - `M::courant`: the default step as a share of the paper's.
///
/// That of an adaptive stepper also has:
///
/// - `relative_rounding()`: about the relative rounding error of that attempt.
/// - `longest_ratio()`: how many times longer a step could be before the solver labours.
template <class M, class Real, class Solver>
concept StepMethod = requires(M& method, const Solver& solver, const StepRequest<Real>& request,
                              Vector<Real>& out, StepErrors& errors, StepperMemory<Real>& memory) {
  { method.attempt(solver, request, out) } -> std::same_as<SolverResult>;
  method.estimate(solver, request, out, errors);
  method.remember(request, memory);
  { method.evaluations() } -> std::same_as<std::int64_t>;
  { method.estimate_interval() } -> std::same_as<int>;
  { M::courant } -> std::convertible_to<double>;
};

}  // namespace ono::detail
