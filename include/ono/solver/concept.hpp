#pragma once

#include <concepts>
#include <limits>
#include <span>

#include <ono/core/scalar.hpp>

namespace ono {

/// One time step, posed as x = g(x). The unknown x holds the changes of the coefficients from the start of
/// the step to each stage, so x = 0 stands for the old solution. A solver needs to know no more than that.
template <RealNumber Real>
class FixedPointProblem {
 public:
  virtual ~FixedPointProblem() = default;

  /// Improves x = 0 to a first guess drawn from the previous steps, if there are any.
  virtual void predict(Vector<Real>& x) = 0;

  /// The paper's map: freezes the nonlinear term at x and solves the linear system fully.
  virtual void map(const Vector<Real>& x, Vector<Real>& image) = 0;

  /// A cheaper map with the same fixed point: one preconditioned sweep in place of the full solve.
  virtual void sweep(const Vector<Real>& x, Vector<Real>& image) = 0;

  /// The Euclidean length of a change in x that changes the new solution by as much as its own size.
  virtual Real scale() const = 0;

  /// The error in x, relative to `scale`, that is good enough. Zero asks for all that rounding allows.
  virtual Real tolerance() const = 0;

  /// A change in x, relative to `scale`, below which a lack of progress is due to rounding.
  virtual Real rounding() const = 0;

  /// Vectors of the size of x, allocated once and then lent to every step. They may be swapped with x.
  /// Each call lends the same ones, and ends the loan before it.
  virtual std::span<Vector<Real>> workspace(int count) = 0;

  /// How many such vectors are worth their memory. A solver that can do with fewer should keep to it.
  virtual int workspace_advice() const { return std::numeric_limits<int>::max(); }
};

/// What a solver tells the stepper.
struct SolverResult {
  bool converged = false;  ///< Whether x is the solution.
  int iterations = 0;      ///< How many iterations were made.
};

/// A method for the nonlinear equation of a step. Models: `Anderson`, `Picard`, `Newton`.
///
/// - `solver.solve(problem, x)`: takes a `FixedPointProblem` and x = 0, and leaves the solution in x. It is
///   `const`, and either takes `double` or is a template to work in other precisions.
template <class S>
concept SolverPolicy = requires(const S& solver, FixedPointProblem<double>& problem, Vector<double>& x) {
  { solver.solve(problem, x) } -> std::same_as<SolverResult>;
};

}  // namespace ono
