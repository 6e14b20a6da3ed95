#pragma once

#include <cstddef>
#include <optional>

#include <ono/detail/problem/scales.hpp>
#include <ono/detail/solve/archive.hpp>
#include <ono/detail/solve/work.hpp>

namespace ono::detail {

/// What every method is given.
struct Task {
  const ProblemScales& scales;
  double tolerance;  // What the uncertainty of the data leaves of the user's.
  Work& work;
};

/// One way to solve a problem. To add one, derive from this, give it a constructor from a `Task` and a static
/// `applies(scales)`, and name it in the list of the `Scheduler`. Times are passed by their number in
/// `times`.
class Method {
 public:
  explicit Method(const Task& task)
      : scales_(task.scales), problem_(scales_.problem), tolerance_(task.tolerance), work_(task.work) {}
  Method(const Method&) = delete;
  Method& operator=(const Method&) = delete;
  virtual ~Method() = default;

  /// The work that is still to do for the times from this one on.
  virtual double predicted_work(std::size_t next) const = 0;

  /// Does a little of that. Returns the solution at that time once it is reached and checked. Throws
  /// `Refused`.
  virtual std::optional<Profile> advance(std::size_t next) = 0;

  /// How far it has come, if it has to pass through all times on its way.
  virtual std::optional<double> time() const { return {}; }

  /// A guess at the least spacing of its answers from this time on.
  virtual double expected_spacing(std::size_t /*next*/) const {
    return pi<double>() / scales_.expected_wavenumber();
  }

  /// Those of its finest pass.
  virtual Index steps() const { return 0; }

  /// Saves or restores what it remembers. Only one method has anything in the present format.
  virtual void serialise(Archive&, double /*target*/) {}

  /// For a refusal: the latest solution that it has checked on its way, at whatever time,
  std::optional<Profile> latest;
  /// and the longest that it has run, even if it has started anew since.
  double longest_run = 0;

 protected:
  /// Tells the user's observer of work that is no step.
  void announce(int pass, double time, Index size) const {
    if (problem_.options.observer) {
      problem_.options.observer({pass, time, size});
    }
  }

  const ProblemScales& scales_;
  const Problem& problem_;
  double tolerance_;
  Work& work_;
};

/// The β of a problem that is Benjamin–Ono without added terms, and else zero. That goes by the type of its
/// equation, whose claim is checked at a few wavenumbers. If the user asks for the formula for another type,
/// its symbol is compared at every wavenumber that a grid could have.
inline double benjamin_ono_dispersion(const ProblemScales& scales) {
  const Problem& problem = scales.problem;
  const SolveEquation& equation = problem.equation;
  const bool is_declared = equation.detail_is_hilbert();
  if (!equation.nonlinearity() || problem.terms.act() ||
      (!is_declared && problem.options.method != SolveMethod::explicit_formula)) {
    return 0;
  }
  const double beta = equation.dispersion_coefficient(scales.first_circle.length());
  const Vector<double> k =
      tabulate<double>(is_declared ? std::ilogb(most_unknowns) : most_unknowns / 2, [&](Index j) {
        return scales.data.fundamental() * static_cast<double>(is_declared ? Index{1} << j : j + 1);
      });
  const Vector<double> lags = equation.dispersions(k);
  for (Index j = 0; j < k.size(); ++j) {
    if (abs(lags[j] - beta * k[j]) > 8 * epsilon<double>() * (abs(beta * k[j]) + abs(equation.speed()))) {
      return 0;
    }
  }
  return beta;
}

}  // namespace ono::detail
