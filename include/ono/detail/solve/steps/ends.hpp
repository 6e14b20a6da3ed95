#pragma once

#include <limits>

#include <ono/detail/solve/archive.hpp>
#include <ono/detail/solve/invariants.hpp>
#include <ono/detail/solve/steps/solve_system.hpp>
#include <ono/detail/time/step_errors.hpp>

namespace ono::detail {

/// What happens where the two ends of the circle of a pass meet. On a `Circle` that is nothing, as in this
/// class.
class Ends {
 public:
  /// The mean of u at a time.
  struct Mean {
    double time;
    double value;
  };

  explicit Ends(const Problem& its_problem) : problem(its_problem) {}
  Ends(const Ends&) = delete;
  Ends& operator=(const Ends&) = delete;
  virtual ~Ends() = default;

  /// The terms with which the system of the pass is made,
  virtual AddedTerms terms() const { return problem.terms; }
  /// and what is changed in it then.
  virtual void adapt(SolveSystem&) {}

  /// Is told of each step, and of the latest estimates if they are new.
  virtual void note_step(const Mean& /*from*/, const Mean& /*to*/) {}
  virtual void note_estimates(const SolveSystem&, const ErrorLedger&) {}

  /// The longest that it may go without acting.
  virtual double interval() const { return std::numeric_limits<double>::max(); }

  /// Changes the state if it cannot wait until after the next step, and returns whether it has.
  virtual bool absorb(const SolveSystem&, State&, double /*next_step*/) { return false; }

  /// Those of u, which is of the time `at`, and of what has left the circle. The state is at `from`.
  virtual Invariants<double> invariants(const Series& u, const SolveSystem&, const Mean& /*from*/,
                                        const Mean& /*at*/) const {
    return invariants_of(problem.equation, u);
  }

  /// Saves or restores it as of the time `at`, likewise.
  virtual void serialise(Archive&, const Mean& /*from*/, const Mean& /*at*/) {}

  const Problem& problem;
};

}  // namespace ono::detail
