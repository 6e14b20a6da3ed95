#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <string_view>

#include <ono/core/errors.hpp>
#include <ono/detail/time/adams_splitting.hpp>
#include <ono/detail/time/adams_weights.hpp>
#include <ono/detail/time/exponential_gauss_step.hpp>
#include <ono/detail/time/free_waves.hpp>

namespace ono::detail {

/// A step of exponential Adams: predict, evaluate, correct, evaluate. It remembers a ring of the nonlinear
/// term F at the latest p times, and the lengths of the steps between them. Exponential Gauss steps fill the
/// ring, and take over while it is too short for the step. See `StepMethod`.
template <DiagonalSystem System, Index capacity,
          Index starter_stages = std::max<Index>(2, (capacity + 1) / 2)>
class AdamsStep {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using P = Pack<Real>;
  using Z = ComplexPack<P>;
  using Weights = AdamsWeights<System, capacity>;

 public:
  static constexpr int stages = 1;
  static constexpr StepFailure failure = StepFailure::unstable;

  /// See `AdamsSplitting` for `biased`.
  explicit AdamsStep(System& system, int order = capacity, bool biased = true)
      : system_(system),
        p_(order),
        splitting_(system, biased),
        modes_(padded(system.mode_count())),
        starter_(system, false),
        weights_(system, order),
        arrays_(modes_, 3),
        last_flux_(Vector<Real>::Zero(2 * modes_)),
        first_flux_(Vector<Real>::Zero(2 * modes_)) {}

  int order() const { return static_cast<int>(p_); }

  /// Each is stable for 5,000 steps on solitons and on fission, for Benjamin–Ono and for KdV.
  double courant() const { return Array<double, 7>{{0.4, 0.3, 0.2, 0.1, 0.06, 0.04, 0.018}}[p_ - 2]; }

  template <class Solver>
  SolverResult attempt(const Solver&, const StepRequest<Real>& request, Vector<Real>& out) {
    recall(request);
    const Time end = request.time + request.dt;
    if (starting_) {
      const SolverResult result = starter_.attempt(StarterSolver{order() + 1}, request, out);
      if (result.converged) {
        evaluate(end, out, last_flux_);
      }
      return result;
    }

    constexpr double phase_slack = 0.015;  // In a step, of the shortest wave. Less gains nothing.
    system_.to_modes(request.u.data(), start());
    if (switched_ || known_ % steps_per_frame == 0) {
      frame_.speed =
          following_speed(system_, frame_, start(), past_[0], request.u, Real(phase_slack / abs(dt_)));
    }
    weights_.prepare(Real(dt_), frame_, nodes_);
    weights_.predict(past_, start(), system_.input_modes(), guess());
    system_.mode_flux(frame_.split, end,
                      [v = system_.input_modes(), guess = guess(), correction = correction(),
                       weight = weights_.corrector()](const Cursor<P>& at, const Z& flux) {
                        const Z change = at(weight) * (flux - at(guess));
                        at.store(v, at(v) + change);
                        at.store(correction, change);
                        at.store(guess, flux);
                      });
    ++evaluations_;

    const auto squares =
        sums_of_packs<Real, 2>(modes_, [v = system_.input_modes(), change = correction()](auto at) {
          return Array<decltype(at(v).re), 2>{{at(change).squared_modulus(), at(v).squared_modulus()}};
        });
    correction_ = sqrt(squares[0]);
    // The estimate judges an adaptive step.
    if (!is_finite(squares[1]) ||
        !(request.tolerance || correction_ <= largest_correction * sqrt(squares[1]))) {
      return {false, 1};
    }
    system_.from_modes(system_.input_modes(), out.data());
    evaluate(end, last_flux_);
    return {true, 1};
  }

  /// The error has two parts: the next term of the interpolation, and the use of F at the predicted value.
  template <class Solver>
  void estimate(const Solver&, const StepRequest<Real>& request, const Vector<Real>& out,
                StepErrors& errors) {
    if (starting_) {
      starter_.estimate(StarterSolver{}, request, out, errors);
      if (request.tolerance) {
        system_.to_modes(out.data(), start());
        add_error_of_fast_waves(request, Real(reciprocal_or_zero(errors.norm)), 1, errors);
      }
      return;
    }
    const Real unit = reciprocal_or_zero(norm(out));
    system_.band_norms(out.data(), unit, errors.size);
    const double relative = begin_estimate(errors, static_cast<double>(unit));
    const Background background = background_of(system_, out, errors.size);
    errors.phase_per_step =
        static_cast<double>(abs(dt_)) * nonlinear_frequency(system_, background, unit * norm(last_flux_));

    // The controller wants to know the error of a run of such steps. Unless F has just become rougher, that
    // of a step after a change of length is scaled to it.
    const Real weight =
        request.tolerance ? std::max(weights_.evenness(), Real(is_rougher() ? 1 : 0)) : Real(1);
    const SplitSpan<Real> error = correction();
    const SplitSpan<Real> u = start();
    system_.to_modes(out.data(), u);
    weights_.next_term(past_, last_flux_.data(), [&](const Cursor<P>& at, const Z& term) {
      const Z of_prediction =
          at(weights_.corrector()) * (at(guess()) - Z::load(last_flux_.data() + 2 * at.index));
      at.store(error, (of_prediction - term) * P::all(weight));
    });
    // The overlap of the error with u changes its size. In modes that turn too fast it only oscillates.
    constexpr double overlap_weight = 4;  // Calibrated on solitons.
    errors.amplitude_error = overlap_weight * static_cast<double>(sum_of_packs<Real>(modes_, [&](auto at) {
                               const auto phase =
                                   frame_.rate(system_, at).squared_modulus() * at.all(Real(dt_ * dt_));
                               return (at(error) * at.all(unit) * (at(u) * at.all(unit)).conjugate()).re /
                                      (at.all(Real(1)) + phase * phase);
                             }));
    system_.band_norms(error, unit, errors.oscillatory);
    errors.oscillatory *= relative;
    errors.secular = errors.oscillatory;
    free_waves().find_sizes(order(), background, errors);
    // These two are calibrated on solitons, radiation and wave packets.
    constexpr double hump_weight = 0.3;
    constexpr double free_weight = 0.3;
    transfer_to_humps(errors, hump_weight, [&](Index band) { return free_weight * errors.secular[band]; });
    if (request.tolerance) {
      add_error_of_fast_waves(request, unit, relative, errors);
    }
    estimated_correction_ = correction_;
  }

  void remember(const StepRequest<Real>& request, StepperMemory<Real>& memory) const {
    Real* const ring = memory.vectors.open(ring_name, p_ * 2 * modes_);
    Time* const notes = memory.numbers.open(notes_name, lengths + p_ - 1);
    if (known_ == 0) {
      copy(2 * modes_, first_flux_.data(), ring);
      std::fill_n(notes, lengths + p_ - 1, Time(0));
      notes[current] = Time(frame_.split.current);
      notes[signature] = signature_;
      notes[rescaled] = frame_.split.rescaled ? 1 : 0;
      notes[dispersion] = Time(frame_.split.dispersion);
      notes[decay] = Time(frame_.split.decay);
    }
    const Index count = std::max<Index>(known_, 1);
    copy(2 * modes_, last_flux_.data(), ring + count % p_ * 2 * modes_);
    std::copy_backward(notes + lengths, notes + lengths + p_ - 2, notes + lengths + p_ - 1);
    notes[lengths] = dt_;
    notes[recorded] = Time(count + 1);
    notes[speed] = Time(frame_.speed);
    notes[estimated_correction] = Time(estimated_correction_);
    notes[started] = Time(starting_ ? 1 : 0);
    if (starting_) {
      starter_.remember(request, memory);
    }
  }

  std::int64_t evaluations() const { return evaluations_ + starter_.evaluations(); }
  double relative_rounding() const { return static_cast<double>(epsilon<Real>()); }
  double longest_ratio() const { return std::max(1.0, static_cast<double>(most_growth * shortest_ratio_)); }

  TimeStencil stencil(const StepRequest<Real>& request) const {
    if (starting_) {
      return starter_.stencil(request);
    }
    constexpr int beyond_order = 2;  // The next term would be stricter than the estimate.
    const auto dt = static_cast<double>(request.dt);
    // After longer steps, it is that of a run of steps like this one.
    const auto oldest = static_cast<double>(std::max<Real>(nodes_[p_ - 2], Real(2 - p_)));
    return {static_cast<double>(request.time) + oldest * dt, (1 - oldest) * dt,
            static_cast<double>(frame_.speed * Real(dt_)) / dt, order() + beyond_order};
  }

  /// An estimate costs about two steps. A growing correction may be an instability or a pulse.
  int estimate_interval(const StepRequest<Real>& request) const {
    constexpr int when_adaptive = 24;
    constexpr int when_fixed = 64;
    if (request.tolerance && (starting_ || switched_)) {
      return 0;
    }
    return switched_ || is_rougher() ? 1 : request.tolerance ? when_adaptive : when_fixed;
  }

 private:
  static constexpr double largest_correction = 0.1;  // Of u. More is taken for instability.
  static constexpr Index steps_per_frame = 16;       // Choosing one costs about half a step.
  static constexpr int most_growth = 2;              // Of a step over those in the ring.
  static constexpr std::string_view ring_name = "adams_flux";
  static constexpr std::string_view notes_name = "adams_notes";
  /// Their order is that of stored checkpoints.
  enum Note : Index {
    recorded,
    started,
    current,
    speed,
    estimated_correction,
    signature,
    rescaled,
    dispersion,
    decay,
    lengths
  };

  /// Plain fixed-point iteration, which gains an order each time.
  struct StarterSolver {
    SolverResult solve(FixedPointProblem<Real>& problem, Vector<Real>& x) const {
      Vector<Real>& image = problem.workspace(1)[0];
      problem.predict(x);
      SolverResult result;
      Real change = 0;
      do {
        problem.sweep(x, image);
        x.swap(image);
        change = distance(x, image);
      } while (++result.iterations < most_iterations && change > problem.tolerance() * problem.scale());
      result.converged = change <= Real(largest_correction) * problem.scale();
      return result;
    }

    int most_iterations = 0;
  };

  SplitSpan<Real> start() { return arrays_[0]; }
  SplitSpan<Real> guess() { return arrays_[1]; }
  SplitSpan<Real> correction() { return arrays_[2]; }
  bool is_rougher() const { return correction_ > 2 * estimated_correction_; }
  Real length() const { return abs(Real(dt_)); }
  FreeWaves<System> free_waves() const { return {system_, frame_, static_cast<double>(length())}; }

  /// u is in `start()`.
  void add_error_of_fast_waves(const StepRequest<Real>& request, const Real& unit, double relative,
                               StepErrors& errors) {
    for_each_whole_pack<Real>(modes_, [&](const Cursor<P>& at) {
      at.store(correction(),
               frame_.rate(system_, at) * at(start()) + Z::load(last_flux_.data() + 2 * at.index));
    });
    system_.band_norms(correction(), unit * length(), changes_);
    changes_ *= relative;
    const Real bias = splitting_.mean_speed(frame_.split, request) - frame_.split.current;
    free_waves().add_error_of_fast_ones(changes_, static_cast<double>(abs(bias)), errors);
  }

  /// Reads the memory, and decides who takes the step.
  void recall(const StepRequest<Real>& request) {
    constexpr double largest_count = 1e15;  // A damaged one must not overflow an `Index`.
    const Real* const ring = request.memory.vectors.find(ring_name, p_ * 2 * modes_);
    const Time* const notes = request.memory.numbers.find(notes_name, lengths + p_ - 1);
    const bool usable =
        ring != nullptr && notes != nullptr && notes[recorded] > 0 && notes[recorded] < largest_count;
    known_ = usable ? static_cast<Index>(notes[recorded]) : 0;
    Splitting<Real> split = system_.splitting(request.u);
    dt_ = system_.length_of(request.dt);
    if (known_ > 0) {
      for (Index j = 0, slot = (known_ - 1) % p_; j < p_; ++j, slot = (slot == 0 ? p_ : slot) - 1) {
        past_[j] = ring + slot * 2 * modes_;
      }
      frame_ = {{Real(notes[current]), notes[rescaled] != 0, Real(notes[dispersion]), Real(notes[decay])},
                Real(notes[speed])};
      known_ = splitting_.is_close(frame_.split, split, request, length(), known_ % steps_per_frame == 0) &&
                       (!request.foreign || is_own(request, notes[signature]))
                   ? known_
                   : 0;
    }
    if (known_ == 0) {
      frame_ = Frame<Real>::at_rest(system_, split);
      frame_.split.current =
          splitting_.mean_speed(split, request) - splitting_.bias(split, request, length());
      evaluate(request.time, request.u, first_flux_);
    }

    // Steps that differ only by the rounding of t count as equal.
    const Time slack = 8 * epsilon<Time>() * std::max<Time>(abs(request.time / request.dt), 1);
    shortest_ratio_ = 1;
    for (Index j = 0; j + 1 < std::min(known_, p_); ++j) {
      const Time ratio = notes[lengths + j] == dt_ ? Time(1) : Time(notes[lengths + j] / dt_);
      nodes_[j + 1] = nodes_[j] - (abs(ratio - 1) <= slack ? Real(1) : Real(ratio));
      shortest_ratio_ = std::min(shortest_ratio_, ratio);
    }
    constexpr double leeway = 1.1;  // In rescaled time, a step of the same length is not quite that.
    starting_ = known_ < p_ || !(leeway * most_growth * shortest_ratio_ > 1);
    estimated_correction_ = known_ > 0 ? Real(notes[estimated_correction]) : Real(0);
    correction_ = 0;
    switched_ = known_ > 0 && starting_ != (notes[started] != 0);
  }

  /// Whether the ring is of this equation and this state.
  bool is_own(const StepRequest<Real>& request, const Time& its_signature) {
    evaluate(request.time, request.u, first_flux_);
    copy(2 * modes_, past_[0], last_flux_.data());
    const Real rounding = 1024 * epsilon<Real>() * Real(modes_);
    return abs(its_signature - signature_) <= Time(rounding) * abs(signature_) &&
           distance(first_flux_, last_flux_) <= rounding * norm(first_flux_);
  }

  /// F of the system's trial.
  void evaluate(const Time& time, Vector<Real>& flux) {
    system_.mode_flux(frame_.split, time, [to = flux.data()](const Cursor<P>& at, const Z& value) {
      value.store(to + 2 * at.index);
    });
    ++evaluations_;
  }

  void evaluate(const Time& time, const Vector<Real>& u, Vector<Real>& flux) {
    system_.to_modes(u.data(), system_.input_modes());
    evaluate(time, flux);
  }

  System& system_;
  Index p_;
  AdamsSplitting<System> splitting_;
  Index modes_;
  Time signature_ = Time(
      sum_of_packs<Real>(modes_, [rates = system_.rates()](auto at) { return at(rates.im) + at(rates.re); }));
  ExponentialGaussStep<System, starter_stages> starter_;
  Weights weights_;
  SplitArrays<Real> arrays_;
  Vector<Real> last_flux_;   // F at the end of the step.
  Vector<Real> first_flux_;  // F at its start, if the ring is empty.
  Bands changes_;
  std::int64_t evaluations_ = 0;

  typename Weights::Past past_{};
  typename Weights::Nodes nodes_{};
  Frame<Real> frame_;
  Time dt_ = 0;                    // In the time of the splitting.
  Time shortest_ratio_ = 1;        // Of a step in the ring to this one, but at most 1.
  Real correction_ = 0;            // Its norm.
  Real estimated_correction_ = 0;  // The same for the latest step that was estimated.
  Index known_ = 0;                // How many values the ring has been given.
  bool starting_ = false;
  bool switched_ = false;
};

}  // namespace ono::detail
