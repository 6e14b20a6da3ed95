#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/solver/concept.hpp>

namespace ono::detail {

/// What the steps that are fixed-point problems have in common. See `StepMethod`.
template <class Real>
class ImplicitStep : public FixedPointProblem<Real> {
 public:
  static constexpr StepFailure failure = StepFailure::not_converged;
  static double courant() { return 1; }

  Real scale() const final { return scale_; }
  Real tolerance() const final { return tolerance_; }
  Real rounding() const final { return rounding_; }

  std::span<Vector<Real>> workspace(int count) final {
    while (std::ssize(workspace_) < count) {
      workspace_.emplace_back(unknowns_);
    }
    return {workspace_.data(), static_cast<std::size_t>(count)};
  }

  void predict(Vector<Real>& x) final {
    x.resize(unknowns_);
    predicted_ = may_predict_ && (forced_ || guess(x));
    if (predicted_ && forced_) {
      copy(unknowns_, primed_.data(), x.data());
    }
  }

  std::int64_t evaluations() const { return evaluations_; }
  double relative_rounding() const { return static_cast<double>(rounding_ / noise_margin); }

  /// The iteration contracts in proportion to the step, and a slow one costs more than a longer step saves.
  double longest_ratio() const {
    constexpr double best_contraction = 0.45;
    const double ideal = best_contraction / contraction_;
    constexpr double least = 0.7;  // Between these two, a new length is not worth its factors.
    constexpr double least_growth = 1.15;
    return ideal > least && ideal < least_growth ? 1 : std::max(ideal, least);
  }

 protected:
  /// A `forced` solution may far outgrow its start within a step.
  ImplicitStep(Index unknowns, bool forced) : unknowns_(unknowns), forced_(forced), solution_(unknowns) {}

  /// Sets x to a first guess, or returns false and leaves it zero.
  virtual bool guess(Vector<Real>& x) = 0;

  /// `noise` is how much the step magnifies rounding errors, and no error below `floor` is worth an
  /// iteration.
  template <class Solver>
  SolverResult solve(const Solver& solver, const Real& scale, double tolerance, const Real& noise,
                     const Real& floor = 0) {
    scale_ = scale;
    tolerance_ = std::max(Real(tolerance), floor);
    rounding_ = std::min<Real>(noise_margin * epsilon<Real>() * noise, sqrt(epsilon<Real>()));
    if (forced_) {
      solution_.setZero(unknowns_);
      guess(solution_);
      this->sweep(solution_, primed_);
      scale_ = std::max(scale_, norm(primed_));
    }
    SolverResult result = run(solver, true);
    constexpr double least_gain = 3;  // In powers of e. A looser tolerance would seem to show no contraction.
    const double gain = std::max(-log(std::max(tolerance, static_cast<double>(epsilon<Real>()))), least_gain);
    contraction_ = tolerance > 0 ? exp(-gain / std::max(result.iterations, 1)) : 0;
    // The guess may have been to blame. An adaptive step does better to try a shorter length.
    if (!result.converged && predicted_ && tolerance == 0) {
      const int wasted = result.iterations;
      result = run(solver, false);
      result.iterations += wasted;
    }
    return result;
  }

  const Vector<Real>& solution() const { return solution_; }

  /// The relative error that the solver has left in the size of u, if it may have stopped sooner than it was
  /// asked to. Most of what it leaves changes only the shape.
  template <class Solver>
  double unsolved(const Solver& solver) {
    if constexpr (requires { solver.tolerance <= 0.0; }) {
      if (solver.tolerance <= static_cast<double>(tolerance_)) {
        return 0;
      }
    }
    constexpr double fraction_in_size = 0.03;
    Vector<Real>& image = workspace(1)[0];
    this->sweep(solution_, image);
    const Real change = distance(image, solution_);
    const Real allowed = std::max(tolerance_, rounding_) * scale_;
    return change > allowed ? fraction_in_size * static_cast<double>((change - allowed) / scale_) : 0;
  }

  /// Checks what the solver has given to an iteration of so many evaluations, and makes room in `image`.
  void begin_iteration(const Vector<Real>& x, Vector<Real>& image, Index evaluations) {
    require(x.size() == unknowns_ && &x != &image,
            "the solver must give `sweep` and `map` an x of the size that it got, and another vector for the "
            "image");
    image.resize(unknowns_);
    count(evaluations);
  }

  void count(Index evaluations) { evaluations_ += evaluations; }

 private:
  static constexpr int noise_margin = 64;

  template <class Solver>
  SolverResult run(const Solver& solver, bool may_predict) {
    may_predict_ = may_predict;
    predicted_ = false;
    solution_.setZero(unknowns_);
    SolverResult result = solver.solve(static_cast<FixedPointProblem<Real>&>(*this), solution_);
    result.converged =
        result.converged && solution_.size() == unknowns_ && is_finite(dot(solution_, solution_));
    return result;
  }

  Index unknowns_;
  bool forced_;
  Vector<Real> solution_;
  Vector<Real> primed_;
  std::vector<Vector<Real>> workspace_;
  std::int64_t evaluations_ = 0;
  Real scale_ = 0;
  Real tolerance_ = 0;
  Real rounding_ = 0;
  double contraction_ = 0;
  bool may_predict_ = false;
  bool predicted_ = false;
};

}  // namespace ono::detail
