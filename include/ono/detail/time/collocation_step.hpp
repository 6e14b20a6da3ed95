#pragma once

#include <algorithm>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/system_concept.hpp>
#include <ono/detail/time/implicit_step.hpp>
#include <ono/detail/time/stage_equations.hpp>
#include <ono/detail/time/stage_predictor.hpp>
#include <ono/detail/time/step_errors.hpp>
#include <ono/detail/time/step_method.hpp>

namespace ono::detail {

/// One step of Gauss collocation, as a fixed-point problem for the increments of the stages. See
/// `StepMethod`.
template <SemiDiscreteSystem System, Index s>
class CollocationStep final : public ImplicitStep<typename System::Real> {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;

 public:
  static constexpr int stages = s;
  static int order() { return 2 * s; }

  /// Fixed steps share estimates so that these cost about 3 % of the run.
  static int estimate_interval(const StepRequest<Real>& request) {
    return request.tolerance ? 1 : s == 1 ? 8 : 3;
  }

  static TimeStencil stencil(const StepRequest<Real>& request) {
    return TimeStencil::of_stages(s, static_cast<double>(request.time), static_cast<double>(request.dt), 0);
  }

  explicit CollocationStep(System& system)
      : ImplicitStep<Real>(s * system.size(), system.has_source()),
        system_(system),
        equations_(system),
        forcing_(s * system.size()),
        stage_(system.size()),
        defect_(system.size()) {}

  template <class Solver>
  SolverResult attempt(const Solver& solver, const StepRequest<Real>& request, Vector<Real>& out) {
    request_ = &request;
    refinements_ = undecided;
    for (Index i = 0; i < s; ++i) {
      times_[i] = tableau().nodes[i] * request.dt;
    }
    equations_.prepare(request.u, Real(request.dt));
    // Where D is a long convolution, its own rounding is above this floor.
    const Real floor = system_.solves_exactly() ? Real(0) : Real(16 * epsilon<Real>());
    const SolverResult result =
        this->solve(solver, norm(request.u) * sqrt(Real(s)) / 2, request.tolerance.value_or(0),
                    system_.noise(abs(Real(request.dt))), floor);
    if (result.converged) {
      apply_table(out.size(), tableau().to_end, this->solution().data(), Array<Real, 1>{{1}},
                  request.u.data(), out.data());
    }
    return result;
  }

  /// The collocation polynomial is a multiple a of P_s, plus one that its stages determine. So its defect at
  /// the end of the step is D a, less what the stages fail to predict of the nonlinear term there. In each
  /// band, the defect over a tells how fast u turns, and D a over a how fast a free wave would.
  template <class Solver>
  void estimate(const Solver& solver, const StepRequest<Real>& request, const Vector<Real>& out,
                StepErrors& errors) {
    const Index n = out.size();
    const Real unit = reciprocal_or_zero(norm(out));
    const Real per_step = Real(request.dt) * unit;
    const auto measure_rate = [&](Vector<Real>& load, Bands& bands) {
      system_.solve_mass(load.data());
      system_.band_norms(load.data(), per_step, bands);
    };
    system_.band_norms(out.data(), unit, errors.size);
    const double relative = begin_estimate(errors, static_cast<double>(unit));

    system_.flux(request.time + request.dt, out.data(), defect_.data());
    this->count(1);
    system_.mass(out.data(), stage_.data());
    errors.phase_per_step =
        static_cast<double>(abs(Real(request.dt)) * norm(defect_) * reciprocal_or_zero(norm(stage_)));
    apply_table(n, tableau().forcing_at_end, forcing_.data(), Array<Real, 1>{{-1}}, defect_.data(),
                defect_.data());
    measure_rate(defect_, nonlinear_);

    apply_table(n, tableau().to_highest_term, this->solution().data(), stage_.data());
    system_.band_norms(stage_.data(), unit, highest_);
    Vector<Real>& linear_part = this->workspace(1)[0];
    system_.dispersion(stage_.data(), linear_part.data());
    measure_rate(linear_part, linear_);
    combine<Real>(1, defect_, 1, linear_part, defect_);
    system_.band_norms(defect_.data(), per_step, errors.secular);

    free_.resize(errors.size.size());
    for (Index band = 0; band < errors.size.size(); ++band) {
      judge_band(band, relative, errors);
    }
    transfer_to_humps(errors, 1, [&](Index band) { return free_[band]; });
    errors.amplitude_error = this->unsolved(solver);
  }

  void remember(const StepRequest<Real>& request, StepperMemory<Real>& memory) const {
    Predictor<Real, s>::record(forcing_, times_, request.dt, memory);
  }

  void map(const Vector<Real>& x, Vector<Real>& image) override {
    this->begin_iteration(x, image, s);
    evaluate_forcing(x);
    equations_.solve(forcing_, x, epsilon<Real>() * this->scale(), image);
  }

  void sweep(const Vector<Real>& x, Vector<Real>& image) override {
    this->begin_iteration(x, image, s);
    evaluate_forcing(x);
    equations_.sweep(forcing_, x, image);
    if (!system_.solves_exactly()) {
      refine(x, image);
    }
  }

 private:
  static constexpr int undecided = -1;

  const Tableau<Real, s>& tableau() const { return equations_.tableau(); }

  /// On entry `errors.secular` holds the defect. The weights are calibrated on solitons, radiation and wave
  /// packets.
  void judge_band(Index band, double relative, StepErrors& errors) {
    constexpr double oscillatory_weight = 0.15;
    constexpr double free_weight = s == 1 ? 1 : 0.6;
    const double defect = relative * errors.secular[band];
    const double own = bounded_ratio(errors.secular[band], 2 * highest_[band]);
    const double free = bounded_ratio(linear_[band], 2 * highest_[band]);
    errors.oscillatory[band] = oscillatory_weight * defect * bessel_envelope<s>(std::max(own, free));

    // A stiff linear part inflates the defect of a bound wave, and with it the speed at which it seems to
    // turn.
    const double inflation = std::hypot(1.0, 3 * free / (2 * s + 1));
    errors.secular[band] = defect / inflation * bessel_envelope<s>(own / inflation);

    // A wave is free if the nonlinear term has little part in its defect. With one stage it makes no odds.
    const double binding = s == 1 ? 0 : 2.5 * bounded_ratio(nonlinear_[band], linear_[band]);
    free_[band] =
        free_weight * defect * bessel_envelope<s>(own) / (1 + binding * binding * binding * binding);

    // Waves that the step cannot follow show in the highest term with their full size.
    if (own > s) {
      errors.waves[band] = std::min(errors.size[band], relative * highest_[band]);
    }
  }

  bool guess(Vector<Real>& x) override {
    const bool known = Predictor<Real, s>::predict(request_->memory, times_, forcing_);
    if (known) {
      equations_.estimate(forcing_, x);
    }
    return known;
  }

  /// A preconditioner is far closer than the nonlinear term is, and D is most of a sweep. So a sweep goes on
  /// to follow the changes in that term alone. Its first tells how often that pays.
  void refine(const Vector<Real>& x, Vector<Real>& image) {
    constexpr double slowest = 0.3;
    constexpr double preconditioner_error = 1e-3;
    constexpr int most = 3;
    const Real target = 8 * this->tolerance() * this->scale();
    const Real first = distance(image, x);
    change_.resize(x.size());
    for (int done = 0; first > target && (done < refinements_ || refinements_ == undecided); ++done) {
      change_.swap(forcing_);
      this->count(s);
      evaluate_forcing(image);
      combine<Real>(1, forcing_, -1, change_, change_);
      equations_.respond(change_);
      if (refinements_ == undecided) {
        const auto rate = static_cast<double>(norm(change_) / first);
        if (!(rate < slowest)) {
          refinements_ = 0;
          return;
        }
        refinements_ = std::clamp(static_cast<int>(log(preconditioner_error) / log(rate)), 1, most);
      }
      combine<Real>(1, image, 1, change_, image);
    }
  }

  void evaluate_forcing(const Vector<Real>& x) {
    const Index n = stage_.size();
    if constexpr (s > 1 && requires { system_.takes_together(s); }) {
      if (system_.takes_together(s)) {
        Array<Time, s> times;
        for (Index i = 0; i < s; ++i) {
          combine<Real>(n, 1, request_->u.data(), 1, x.data() + i * n, forcing_.data() + i * n);
          times[i] = request_->time + times_[i];
        }
        system_.flux_of_stages(times, forcing_.data(), forcing_.data());
        return;
      }
    }
    for (Index i = 0; i < s; ++i) {
      combine<Real>(n, 1, request_->u.data(), 1, x.data() + i * n, stage_.data());
      system_.flux(request_->time + times_[i], stage_.data(), forcing_.data() + i * n);
    }
  }

  System& system_;
  StageEquations<System, s> equations_;
  Vector<Real> forcing_;
  Vector<Real> change_;
  Vector<Real> stage_;
  Vector<Real> defect_;
  Bands highest_;
  Bands free_;
  Bands linear_;
  Bands nonlinear_;

  const StepRequest<Real>* request_ = nullptr;
  Array<Time, s> times_{};
  int refinements_ = undecided;
};

}  // namespace ono::detail
