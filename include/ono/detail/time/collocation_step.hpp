#pragma once

#include <algorithm>
#include <cstddef>
#include <cstdint>
#include <span>
#include <vector>

#include <ono/core/state.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/scheme/system_concept.hpp>
#include <ono/detail/text/require.hpp>
#include <ono/detail/time/predictor.hpp>
#include <ono/detail/time/stage_equations.hpp>
#include <ono/solver/concept.hpp>

namespace ono::detail {

/// One step of Gauss collocation, as a fixed-point problem for the increments of the stages.
template <SemiDiscreteSystem System, Index s>
class CollocationStep final : public FixedPointProblem<typename System::Real> {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;

 public:
  explicit CollocationStep(System& system)
      : system_(system),
        equations_(system),
        increments_(s * system.size()),
        forcing_(s * system.size()),
        stage_(system.size()) {}

  /// Tries a step from u, and on success writes the new solution to `out`, which may be u.
  template <class Solver>
  SolverResult attempt(const Solver& solver, const Vector<Real>& u, const History<Real>& history,
                       const Time& dt, const Real& tolerance, Vector<Real>& out) {
    start_ = &u;
    history_ = &history;
    tolerance_ = tolerance;
    scale_ = norm(u) * sqrt(Real(s)) / 2;
    rounding_ =
        std::min<Real>(noise_margin * epsilon<Real>() * system_.noise(abs(Real(dt))), sqrt(epsilon<Real>()));
    for (Index i = 0; i < s; ++i) {
      times_[i] = equations_.tableau().nodes[i] * dt;
    }
    equations_.prepare(u, Real(dt));

    SolverResult result = run(solver);
    if (!result.converged && predicted_) {  // The guess may have been to blame.
      const int wasted = result.iterations;
      history_ = nullptr;
      result = run(solver);
      result.iterations += wasted;
    }
    if (result.converged) {
      apply_table(u.size(), equations_.tableau().to_end, increments_.data(), Array<Real, 1>{{1}}, u.data(),
                  out.data());
    }
    return result;
  }

  /// Adds the latest attempt to a history whose origin is the start of that step.
  void record(History<Real>& history) const { Predictor<Real, s>::record(forcing_, times_, history); }

  /// How often the nonlinear term has been evaluated.
  std::int64_t evaluations() const { return evaluations_; }

  /// About how much of a difference between two steps of this length is rounding, relative to u.
  Real noise() const { return rounding_ / noise_margin; }

  void predict(Vector<Real>& x) override {
    predicted_ = history_ != nullptr && Predictor<Real, s>::predict(*history_, times_, forcing_);
    if (predicted_) {
      x.resize(forcing_.size());
      equations_.estimate(forcing_, x);
    }
  }

  void map(const Vector<Real>& x, Vector<Real>& image) override {
    evaluate_forcing(x, image);
    equations_.solve(forcing_, x, epsilon<Real>() * scale_, image);
  }

  void sweep(const Vector<Real>& x, Vector<Real>& image) override {
    evaluate_forcing(x, image);
    equations_.sweep(forcing_, x, image);
  }

  Real scale() const override { return scale_; }
  Real tolerance() const override { return tolerance_; }
  Real rounding() const override { return rounding_; }

  std::span<Vector<Real>> workspace(int count) override {
    while (std::ssize(workspace_) < count) {
      workspace_.emplace_back(forcing_.size());
    }
    return {workspace_.data(), static_cast<std::size_t>(count)};
  }

 private:
  static constexpr int noise_margin = 64;

  template <class Solver>
  SolverResult run(const Solver& solver) {
    predicted_ = false;
    increments_.setZero(forcing_.size());
    SolverResult result = solver.solve(static_cast<FixedPointProblem<Real>&>(*this), increments_);
    result.converged =
        result.converged && increments_.size() == forcing_.size() && is_finite(dot(increments_, increments_));
    return result;
  }

  /// Also makes room in `image`.
  void evaluate_forcing(const Vector<Real>& x, Vector<Real>& image) {
    require(x.size() == forcing_.size() && &x != &image,
            "the solver must give `sweep` and `map` an x of the size that it got, and another vector for the "
            "image");
    image.resize(x.size());
    const Index n = stage_.size();
    for (Index i = 0; i < s; ++i) {
      combine<Real>(n, 1, start_->data(), 1, x.data() + i * n, stage_.data());
      system_.flux(stage_.data(), forcing_.data() + i * n);
    }
    evaluations_ += s;
  }

  System& system_;
  StageEquations<System, s> equations_;
  Vector<Real> increments_;
  Vector<Real> forcing_;
  Vector<Real> stage_;
  std::vector<Vector<Real>> workspace_;
  std::int64_t evaluations_ = 0;

  // The step in hand.
  const Vector<Real>* start_ = nullptr;
  const History<Real>* history_ = nullptr;
  Array<Time, s> times_{};
  Real scale_ = 0;
  Real tolerance_ = 0;
  Real rounding_ = 0;
  bool predicted_ = false;
};

}  // namespace ono::detail
