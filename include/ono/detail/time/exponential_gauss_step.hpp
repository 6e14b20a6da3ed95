#pragma once

#include <algorithm>
#include <limits>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/detail/time/exponential_gauss_weights.hpp>
#include <ono/detail/time/frame.hpp>
#include <ono/detail/time/implicit_step.hpp>
#include <ono/detail/time/step_errors.hpp>
#include <ono/detail/time/step_method.hpp>

namespace ono::detail {

/// One step of exponential Gauss collocation. The unknowns are the x_j of `GaussWeights`, so x = 0 is
/// the linear flow.
/// See `StepMethod`.
template <DiagonalSystem System, Index s>
class ExponentialGaussStep final : public ImplicitStep<typename System::Real> {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using P = Pack<Real>;
  using Z = ComplexPack<P>;
  using Weights = GaussWeights<System, s>;

 public:
  static constexpr int stages = s;
  static int order() { return 2 * s; }
  static int estimate_interval(const StepRequest<Real>& request) { return request.tolerance ? 1 : 2; }

  explicit ExponentialGaussStep(System& system, bool reversible = true)
      : ImplicitStep<Real>(2 * s * padded(system.mode_count()), system.has_source()),
        system_(system),
        reversible_(reversible),
        modes_(padded(system.mode_count())),
        weights_(system),
        arrays_(modes_, 3),
        edge_(Vector<Real>::Zero(2 * modes_)) {
    using W = Extended<Real>;
    for (Index j = 0; j < s; ++j) {
      const auto basis = [j](const W& x) { return lagrange(gauss_rule<W, s>().nodes.data(), s, j, x); };
      at_end_[j] = Real(basis(W(1)));
      highest_term_[j] = legendre_coefficients<Real, s>(basis)[s - 1];
    }
  }

  template <class Solver>
  SolverResult attempt(const Solver& solver, const StepRequest<Real>& request, Vector<Real>& out) {
    request_ = &request;
    system_.to_modes(request.u.data(), start());
    choose_frame(request);
    weights_.prepare(dt_, frame_);
    for (Index i = 0; i < s; ++i) {
      times_[i] = request.time + system_.elapsed_at(Time(weights_.node(i)), request.dt);
    }
    constexpr double cancelling = 4;  // What the solver leaves in the x_j oscillates, and mostly cancels.
    const SolverResult result =
        this->solve(solver, norm(request.u) * sqrt(Real(s)) / 2, cancelling * request.tolerance.value_or(0),
                    system_.noise(Real(request.dt)));
    if (result.converged) {
      for_each_whole_pack<Real>(modes_, [&, x = this->solution().data()](const Cursor<P>& at) {
        at.store(end(), Weights::to_end(weights_.data(), at, at(start()), fluxes(x, modes_, at)));
      });
      system_.from_modes(end(), out.data());
    }
    return result;
  }

  /// The defect is what the stages fail to predict of the nonlinear term at the end. It is the next term of
  /// their Legendre series, so its ratio to the last one tells how fast the nonlinear term turns. An adaptive
  /// step knows that at its start too, which shows a wave that has left a hump before the first stage.
  template <class Solver>
  void estimate(const Solver& solver, const StepRequest<Real>& request, const Vector<Real>& out,
                StepErrors& errors) {
    errors.amplitude_error = this->unsolved(solver);

    // The rest spoils the first and the last value of the step.
    const bool both_ends = request.tolerance.has_value();
    const SplitSpan<Real> early = arrays_[2];
    for_each_whole_pack<Real>(both_ends ? modes_ : 0,
                              [&](const Cursor<P>& at) { at.store(early, Z::load(past_ + 2 * at.index)); });
    evaluate_edge(request.time + request.dt, out);

    // A source that sets in after the last stage has left nothing in u to measure its error against.
    const Real onset = abs(dt_) * weights_.node(0);
    const bool sets_in = system_.has_source() && norm(out) < epsilon<Real>() * onset * norm(edge_);
    const Real unit = reciprocal_or_zero(sets_in ? Real(onset * norm(edge_)) : norm(out));
    if (sets_in) {
      for_each_whole_pack<Real>(
          modes_, [&](const Cursor<P>& at) { at.store(end(), Z::load(edge_.data() + 2 * at.index)); });
      system_.band_norms(end(), onset * unit, errors.size);
    } else {
      system_.band_norms(out.data(), unit, errors.size);
    }
    const double relative = begin_estimate(errors, static_cast<double>(unit));
    const Background background = background_of(system_, out, errors.size);
    errors.phase_per_step =
        static_cast<double>(abs(dt_)) * nonlinear_frequency(system_, background, unit * norm(edge_));
    for_each_whole_pack<Real>(modes_, [&, x = this->solution().data()](const Cursor<P>& at) {
      Z late = Z::load(edge_.data() + 2 * at.index) * at(weights_.shift(s)).conjugate() * P::all(dt_);
      Z first = at(early) * P::all(dt_);
      Z highest = Z::all({});
      for (Index j = 0; j < s; ++j) {
        const Z flux = at(part(x, j)) * at(weights_.shift(j)).conjugate();
        late.add_product(flux, P::all(-at_end_[j]));
        first.add_product(flux, P::all(-at_end_[s - 1 - j]));
        highest.add_product(flux, P::all(highest_term_[j]));
      }
      const auto larger = [&](const P& a, const P& b) {
        return late.squared_modulus().choose_if_less(first.squared_modulus(), a, b);
      };
      at.store(start(), both_ends ? Z{larger(first.re, late.re), larger(first.im, late.im)} : late);
      at.store(end(), highest);
    });
    system_.band_norms(start(), unit, errors.secular);
    system_.band_norms(end(), unit, highest_);

    for (Index band = 0; band < errors.size.size(); ++band) {
      judge_band(band, relative, background, errors);
    }
    // These two are calibrated on solitons, radiation and wave packets.
    constexpr double hump_weight = 0.3;
    constexpr double free_weight = 0.05;
    transfer_to_humps(errors, hump_weight, [&](Index band) { return free_weight * errors.secular[band]; });
  }

  /// F at the end is the next step's guess. Without an estimate the last stage stands in for it.
  void remember(const StepRequest<Real>& request, StepperMemory<Real>& memory) const {
    Real* const past = memory.vectors.open(flux_name, 2 * modes_);
    if (request.tolerance) {
      copy(2 * modes_, edge_.data(), past);
    } else {
      for_each_whole_pack<Real>(modes_, [&, x = this->solution().data()](const Cursor<P>& at) {
        (at(part(x, s - 1)) * P::all(1 / dt_)).store(past + 2 * at.index);
      });
    }
    Time* const notes = memory.numbers.open(frame_name, 2);
    notes[0] = Time(frame_.speed);
    notes[1] = request.dt;
    Time* const label = memory.numbers.open(label_name, 2);
    label[0] = request.tolerance ? Time(request.time + request.dt) : request.time;
    label[1] = Time(frame_.split.current);
  }

  TimeStencil stencil(const StepRequest<Real>& request) const {
    const auto dt = static_cast<double>(request.dt);
    return TimeStencil::of_stages(s, static_cast<double>(request.time), dt,
                                  static_cast<double>(frame_.speed * dt_) / dt);
  }

  /// Far beyond the cache, a long history costs more in traffic than it saves in iterations.
  int workspace_advice() const override {
    constexpr Index cached_modes = 1 << 15;
    constexpr int least_vectors = 5;   // Anderson's method takes them to mix in one earlier iterate.
    constexpr int stage_vectors = 44;  // Of all stages together. They keep a scheme below 1 kB an unknown.
    return modes_ <= cached_modes ? ImplicitStep<Real>::workspace_advice()
                                  : std::max<int>(least_vectors, stage_vectors / s);
  }

  void map(const Vector<Real>& x, Vector<Real>& image) override { sweep(x, image); }

  void sweep(const Vector<Real>& x, Vector<Real>& image) override {
    this->begin_iteration(x, image, s);
    Array<SplitSpan<Real>, s> values;
    for (Index i = 0; i < s; ++i) {
      values[i] = part(image.data(), i);
    }
    for_each_whole_pack<Real>(modes_, [values, weights = weights_.data(), from = start(), x = x.data(),
                                       modes = modes_](const Cursor<P>& at) {
      Weights::to_stages(weights, at, at(from), fluxes(x, modes, at),
                         [&](Index i, const Z& value) { at.store(values[i], value); });
    });
    system_.mode_flux_of_stages(frame_.split, times_, dt_, values);
  }

 private:
  static constexpr std::string_view flux_name = "latest_flux";
  static constexpr std::string_view label_name = "latest_flux_time_and_current";
  static constexpr std::string_view frame_name = "frame_speed_and_step";

  SplitSpan<Real> start() { return arrays_[0]; }
  SplitSpan<Real> end() { return arrays_[1]; }

  /// On entry `errors.secular` holds the defect.
  void judge_band(Index band, double relative, const Background& background, StepErrors& errors) const {
    const Index k = middle_of(band, system_.mode_count());
    const auto step = static_cast<double>(abs(dt_));
    const auto rate = frame_.rate(system_, Cursor<Single<Real>>{k});
    const double free = sqrt(static_cast<double>(rate.squared_modulus().raw)) * step / 2;
    // A defect far above the highest term is a fast oscillation, unless a function of time has just set in.
    constexpr double of_onset = 4 * s;
    const double own = std::min((2 * s - 1) * bounded_ratio(errors.secular[band], highest_[band]),
                                system_.depends_on_time() ? of_onset : std::numeric_limits<double>::max());
    const double defect = relative * errors.secular[band];
    errors.secular[band] = defect * bessel_envelope<s>(own, false);
    errors.oscillatory[band] = defect * bessel_envelope<s>(std::max(own, free));
    if (own <= s || k == 0 || errors.size[band] > main_waves) {
      return;
    }
    // What the step cannot follow comes from free waves that ride on the background. It can cost no more than
    // them, and little if they cross it too quickly to be turned by it.
    const auto kappa = static_cast<double>(system_.wavenumbers()[k]);
    const auto below = frame_.rate(system_, Cursor<Single<Real>>{k - 1});
    const auto group_speed = static_cast<double>(abs(rate.im.raw - below.im.raw) / system_.wavenumbers()[1]);
    constexpr double size_per_defect = 0.4;  // A wave of size ε leaves a defect of a few times ε k U Δt.
    constexpr double error_per_phase = 4;    // Of the phase k ∫U dx over the group speed, and at most 1.
    errors.waves[band] =
        std::min(errors.size[band], size_per_defect * bounded_ratio(defect, kappa * background.speed * step));
    errors.secular[band] *=
        std::min(error_per_phase * bounded_ratio(kappa * background.integral, group_speed), 1.0);
  }

  /// Fixed steps that are to be reversible keep to one frame.
  void choose_frame(const StepRequest<Real>& request) {
    frame_ = Frame<Real>::at_rest(system_, system_.splitting(request.u));
    dt_ = Real(system_.length_of(request.dt));
    past_ = request.memory.vectors.find(flux_name, 2 * modes_);
    if (reversible_ && !request.tolerance) {
      return;
    }
    const Time* const notes = request.memory.numbers.find(frame_name, 2);
    // The estimate of an adaptive step needs F at its very start, under its own splitting.
    const Time* const label = request.memory.numbers.find(label_name, 2);
    const bool exact = label != nullptr && !request.foreign && label[0] == request.time &&
                       label[1] == Time(frame_.split.current);
    if (past_ == nullptr || system_.depends_on_time() || (request.tolerance && !exact)) {
      evaluate_edge(request.time, request.u);
      past_ = edge_.data();
    }
    constexpr double phase_slack = 0.1 * s;  // In a step, of the shortest wave. Less gains nothing.
    const bool same_step = notes != nullptr && notes[1] == request.dt;
    frame_.speed = notes != nullptr ? Real(notes[0]) : frame_.speed;
    frame_.speed = following_speed(system_, frame_, start(), past_, request.u,
                                   Real(same_step ? phase_slack / abs(dt_) : 0));
  }

  void evaluate_edge(const Time& time, const Vector<Real>& u) {
    system_.to_modes(u.data(), system_.input_modes());
    system_.mode_flux(frame_.split, time, [to = edge_.data()](const Cursor<P>& at, const Z& flux) {
      flux.store(to + 2 * at.index);
    });
    this->count(1);
  }

  /// x_j within x.
  template <class T>
  SplitSpan<T> part(T* x, Index j) const {
    return {x + 2 * j * modes_, x + (2 * j + 1) * modes_};
  }

  /// All x_j for a pack of modes.
  static ONO_DETAIL_INLINE Array<Z, s> fluxes(const Real* x, Index modes, const Cursor<P>& at) {
    Array<Z, s> all;
    ONO_DETAIL_UNROLL
    for (Index j = 0; j < s; ++j) {
      all[j] = {at(x + 2 * j * modes), at(x + (2 * j + 1) * modes)};
    }
    return all;
  }

  bool guess(Vector<Real>& x) override {
    if (past_ == nullptr) {
      return false;
    }
    for_each_whole_pack<Real>(modes_, [&](const Cursor<P>& at) {
      const Z value = Z::load(past_ + 2 * at.index) * P::all(dt_);
      for (Index j = 0; j < s; ++j) {
        at.store(part(x.data(), j), value * at(weights_.shift(j)));
      }
    });
    return true;
  }

  System& system_;
  bool reversible_;
  Index modes_;
  Weights weights_;
  SplitArrays<Real> arrays_;
  Vector<Real> edge_;  // F at one end of the step.
  Array<Real, s> at_end_;
  Array<Real, s> highest_term_;
  Bands highest_;

  const StepRequest<Real>* request_ = nullptr;
  const Real* past_ = nullptr;
  Frame<Real> frame_;
  Real dt_ = 0;  // In the time of the splitting.
  Array<Time, s> times_{};
};

}  // namespace ono::detail
