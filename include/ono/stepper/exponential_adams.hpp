#pragma once

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <string_view>

#include <ono/detail/fourier/exponential_step.hpp>
#include <ono/stepper/concept.hpp>

namespace ono {
namespace detail {

/// The step of `ExponentialAdams`. It remembers a ring of the nonlinear term F at the latest p times, and the
/// lengths of the steps between them. Exponential Gauss steps fill the ring, and take over while those
/// lengths are too uneven. See `StepMethod`.
template <DiagonalSystem System, Index p>
class AdamsStep {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using P = Pack<Real>;
  using Z = ComplexPack<P>;
  static constexpr Index entry = 2 * P::width;
  static constexpr Index q = p - 1;  // The past values in a step. The oldest serves only the estimate.

 public:
  /// Each is stable for 5,000 steps on solitons and on fission, for Benjamin–Ono and for KdV.
  static constexpr double courant = std::array{0.4, 0.3, 0.2, 0.1, 0.06, 0.04, 0.018}[p - 2];
  static constexpr const char* failure = "the explicit method became unstable";

  explicit AdamsStep(System& system)
      : system_(system),
        modes_(padded(system.mode_count())),
        starter_(system, false),
        even_(polynomials_for(even_steps())),
        weights_(2 * modes_ * (2 * q + 1)),
        end_weights_(modes_, 2),
        arrays_(modes_, 3),
        fresh_(2 * modes_),
        first_(2 * modes_) {}

  template <class Solver>
  SolverResult attempt(const Solver&, const StepRequest<Real>& request, Vector<Real>& out) {
    recall(request);
    if (starting_) {
      const SolverResult result = starter_.attempt(Sweeps{}, request, out);
      if (result.converged) {
        evaluate(request.time + request.dt, out, fresh_);
      }
      return result;
    }
    system_.to_modes(request.u.data(), sum());
    if (switched_ || known_ % 16 == 0) {
      frame_.speed = following_speed(system_, frame_, sum(), past_[0], normaliser(norm(request.u)),
                                     Real(0.015 / abs(dt_)));
    }
    prepare(Real(dt_));
    predict();
    const Time time = request.time + request.dt;
    system_.mode_flux(
        frame_, time,
        [sum = sum(), guess = guess(), weight = end_weights_[0]](const Cursor<P>& at, const Z& flux) {
          Z value = at(sum);
          value.add_product(at(weight), flux);
          at.store(sum, value);
          at.store(guess, flux);
        });
    ++evaluations_;
    if (!take_correction()) {
      return {false, 1};
    }
    system_.from_modes(system_.trial(), out.data());
    evaluate(time, fresh_);
    return {true, 1};
  }

  /// The error has two parts: the next term of the interpolation, and the use of F at the predicted value.
  template <class Solver>
  void estimate(const Solver&, const StepRequest<Real>& request, const Vector<Real>& out,
                StepErrors& errors) {
    if (starting_) {
      starter_.estimate(Sweeps{}, request, out, errors);
      return;
    }
    const Real unit = normaliser(norm(out));
    const auto dt = Real(dt_);
    system_.band_norms(out.data(), unit, errors.size);
    const double relative = errors.take_sizes(static_cast<double>(unit));
    errors.turn = 2 * static_cast<double>(abs(dt) * unit * norm(fresh_));

    const SplitSpan<Real> error = arrays_[2];
    const SplitSpan<Real> u = sum();
    system_.to_modes(out.data(), u);
    for_each_whole_pack<Real>(modes_, [&](const Cursor<P>& at) { at.store(error, local_error(at, dt)); });
    const Real growth = sum_of_packs<Real>(
        modes_, [=](auto at) { return (at(error) * at.all(unit) * (at(u) * at.all(unit)).conjugate()).re; });
    errors.drift = 4 * static_cast<double>(growth);
    system_.band_norms(error, unit, errors.passing);
    for (Index band = 0; band < errors.size.size(); ++band) {
      errors.passing[band] *= relative;
      errors.lasting[band] = errors.passing[band];
    }
    // These two are calibrated on solitons, radiation and wave packets.
    constexpr double hump_weight = 0.3;
    constexpr double free_weight = 0.15;
    errors.pass_on_to_humps(hump_weight, [&](Index band) { return free_weight * errors.lasting[band]; });
    estimated_change_ = change_;
  }

  void remember(const StepRequest<Real>& request, StepperMemory<Real>& memory) const {
    Real* const ring = memory.vectors.open(ring_name, p * 2 * modes_);
    Time* const notes = memory.numbers.open(notes_name, lengths + q);
    if (known_ == 0) {
      copy(2 * modes_, first_.data(), ring);
      std::fill_n(notes, lengths + q, Time(0));
      notes[current] = Time(frame_.current);
      notes[signature] = signature_;
      notes[own_clock] = frame_.clock.own ? 1 : 0;
      notes[dispersion] = Time(frame_.clock.dispersion);
      notes[decay] = Time(frame_.clock.decay);
    }
    const Index count = std::max<Index>(known_, 1);
    copy(2 * modes_, fresh_.data(), ring + count % p * 2 * modes_);
    std::copy_backward(notes + lengths, notes + lengths + q - 1, notes + lengths + q);
    notes[lengths] = dt_;
    notes[recorded] = Time(count + 1);
    notes[speed] = Time(frame_.speed);
    notes[change] = Time(estimated_change_);
    notes[started] = Time(starting_ ? 1 : 0);
    if (starting_) {
      starter_.remember(request, memory);
    }
  }

  std::int64_t evaluations() const { return evaluations_ + starter_.evaluations(); }

  /// A growing correction may be an instability, which must not go unseen.
  int estimate_interval() const { return switched_ || change_ > 2 * estimated_change_ ? 1 : 64; }

 private:
  static constexpr double most_change = 0.1;  // Of u, by a correction. More is taken for instability.
  static constexpr std::string_view ring_name = "adams_flux";
  static constexpr std::string_view notes_name = "adams_notes";
  enum Note : Index {
    recorded,
    started,
    current,
    speed,
    change,
    signature,
    own_clock,
    dispersion,
    decay,
    lengths
  };

  /// The times of the ring from the newest on, in units of the step and counted from its start.
  using Nodes = Array<Real, p>;

  /// The Legendre coefficients on the step of Lagrange's polynomials for the predictor and for the corrector,
  /// and of the one that vanishes at all nodes of the corrector.
  struct Polynomials {
    Table<Real, q, p + 1> predictor;
    Table<Real, p, p + 1> corrector;  // The last is for the end of the step.
    Array<Real, p + 1> next;
    Array<Real, p + 1> difference;  // Gives the divided difference, of the ring and then the end.
  };

  /// The solver of the first steps. Each sweep gains an order.
  struct Sweeps {
    SolverResult solve(FixedPointProblem<Real>& problem, Vector<Real>& x) const {
      constexpr int count = p + 1;
      Vector<Real>& image = problem.workspace(1)[0];
      problem.predict(x);
      for (int sweep = 0; sweep < count; ++sweep) {
        problem.sweep(x, image);
        x.swap(image);
      }
      return {distance(x, image) <= Real(most_change) * problem.scale(), count};
    }
  };

  struct Setting {
    bool operator==(const Setting&) const = default;

    Real dt;
    Frame<Real> frame;
    Nodes nodes;
  };

  SplitSpan<Real> sum() { return arrays_[0]; }
  SplitSpan<Real> guess() { return arrays_[1]; }

  static Nodes even_steps() {
    Nodes nodes;
    for (Index j = 0; j < p; ++j) {
      nodes[j] = Real(-j);
    }
    return nodes;
  }

  static Polynomials polynomials_for(const Nodes& past) {
    Nodes nodes = past;
    nodes[q] = 1;
    const auto expand = [](const auto& polynomial) {
      return legendre_coefficients<Real, p + 1>([&](const auto& x) { return polynomial(Real(x)); });
    };
    Polynomials made;
    for (Index j = 0; j < p; ++j) {
      made.corrector[j] = expand([&](const Real& x) { return lagrange(nodes.data(), p, j, x); });
      if (j < q) {
        made.predictor[j] = expand([&](const Real& x) { return lagrange(nodes.data(), q, j, x); });
      }
    }
    const auto product = [](const Nodes& roots, const Real& x) {
      Real value = 1;
      for (const Real& root : roots) {
        value *= x == root ? Real(1) : Real(x - root);
      }
      return value;
    };
    made.next = expand([&](const Real& x) { return Real((x - 1) * product(past, x) / (x - past[q])); });
    for (Index j = 0; j < p; ++j) {
      made.difference[j] = 1 / (product(past, past[j]) * (past[j] - 1));
    }
    made.difference[p] = 1 / product(past, Real(1));
    return made;
  }

  /// Reads the memory, and decides who takes the step.
  void recall(const StepRequest<Real>& request) {
    constexpr double most_uneven = 1.7;
    const Real* const ring = request.memory.vectors.find(ring_name, p * 2 * modes_);
    const Time* const notes = request.memory.numbers.find(notes_name, lengths + q);
    const bool usable = ring != nullptr && notes != nullptr && notes[recorded] > 0 && notes[recorded] < 1e15;
    known_ = usable ? static_cast<Index>(notes[recorded]) : 0;
    for (Index j = 0; j < p && known_ > 0; ++j) {
      past_[j] = ring + (known_ + q - j) % p * 2 * modes_;
    }
    const bool fresh_frame = known_ == 0 || Varies<System>;
    const Frame<Real> resting = fresh_frame ? resting_frame(system_, request.u) : Frame<Real>{};
    dt_ = length_of(system_, request.dt);
    if (known_ > 0) {
      frame_ = {Real(notes[current]),
                Real(notes[speed]),
                {notes[own_clock] != 0, Real(notes[dispersion]), Real(notes[decay])}};
      const bool fits =
          keeps_time_with(resting.clock) && (!request.foreign || is_own(request, notes[signature]));
      known_ = fits ? known_ : 0;
    }
    if (known_ == 0) {
      frame_ = fresh_frame ? resting : resting_frame(system_, request.u);
      evaluate(request.time, request.u, first_);
    }

    // Steps that differ only by the rounding of t count as equal.
    const Time slack = 8 * epsilon<Time>() * std::max<Time>(abs(request.time / request.dt), 1);
    starting_ = known_ < p;
    nodes_[0] = 0;
    for (Index j = 0; j < q && !starting_; ++j) {
      const Time ratio = notes[lengths + j] == dt_ ? Time(1) : Time(notes[lengths + j] / dt_);
      nodes_[j + 1] = nodes_[j] - (abs(ratio - 1) <= slack ? Real(1) : Real(ratio));
      starting_ = !(ratio < most_uneven && ratio * most_uneven > 1);
    }
    estimated_change_ = known_ > 0 ? Real(notes[change]) : Real(0);
    change_ = 0;
    switched_ = known_ > 0 && starting_ != (notes[started] != 0);
  }

  /// Whether the ring's clock still leaves so little to the explicit part that it is stable.
  bool keeps_time_with(const Clock<Real>& now) const {
    constexpr double slight = 0.03;
    const Clock<Real>& kept = frame_.clock;
    return kept.own == now.own && abs(kept.decay - now.decay) <= slight * abs(now.decay) &&
           abs((kept.dispersion - now.dispersion) * system_.top_frequency() * Real(dt_)) <= slight;
  }

  /// Whether the ring is of this equation and this state.
  bool is_own(const StepRequest<Real>& request, const Time& its_signature) {
    evaluate(request.time, request.u, first_);
    copy(2 * modes_, past_[0], fresh_.data());
    const Real slack = 1024 * epsilon<Real>() * Real(modes_);
    return abs(its_signature - signature_) <= Time(slack) * abs(signature_) &&
           distance(first_, fresh_) <= slack * norm(first_);
  }

  /// What takes F from each node to the end of the step, as the frame moves on.
  Array<Z, p> shifts(const Cursor<P>& at, const Real& dt) const {
    Array<Z, p> all;
    all[0] = frame_.shift(system_, at, dt);
    for (Index j = 1; j < p; ++j) {
      const Real gap = nodes_[j - 1] - nodes_[j];
      all[j] = all[j - 1] * (gap == 1 ? all[0] : frame_.shift(system_, at, gap * dt));
    }
    return all;
  }

  void prepare(const Real& dt) {
    if (made_for_ == Setting{dt, frame_, nodes_}) {
      return;
    }
    made_for_ = {dt, frame_, nodes_};
    polynomials_ = nodes_ == even_steps() ? even_ : polynomials_for(nodes_);
    for_each_whole_pack<Real>(modes_, [&](const Cursor<P>& at) {
      const ExponentialIntegrals<Real, p + 1> integrals(frame_.rate(system_, at) * P::all(dt),
                                                        Damped<System>);
      Real* const weights = weights_.data() + 2 * (2 * q + 1) * at.index;
      const Array<Z, p> shift = shifts(at, dt);
      for (Index j = 0; j < q; ++j) {
        const Z factor = shift[j] * P::all(dt);
        (integrals.of(polynomials_.predictor[j]) * factor).store(weights + 2 * j * entry);
        (integrals.of(polynomials_.corrector[j]) * factor).store(weights + (2 * j + 1) * entry);
      }
      (integrals.exponential * shift[0]).store(weights + 2 * q * entry);
      at.store(end_weights_[0], integrals.of(polynomials_.corrector[q]) * P::all(dt));
      at.store(end_weights_[1], integrals.of(polynomials_.next) * P::all(dt));
    });
  }

  /// Sets the trial to the prediction, and turns `sum` from u into all of the correction but its last term.
  void predict() {
    for_each_whole_pack<Real>(modes_, [past = past_, all = weights_.data(), sum = sum(),
                                       trial = system_.trial()](const Cursor<P>& at) {
      const Real* const weights = all + 2 * (2 * q + 1) * at.index;
      Z predicted = Z::all({});
      Z corrected = predicted;
      ONO_DETAIL_UNROLL
      for (Index j = 0; j < q; ++j) {
        const Z flux = Z::load(past[j] + 2 * at.index);
        predicted.add_product(Z::load(weights + 2 * j * entry), flux);
        corrected.add_product(Z::load(weights + (2 * j + 1) * entry), flux);
      }
      const Z free = Z::load(weights + 2 * q * entry) * at(sum);
      at.store(trial, free + predicted);
      at.store(sum, free + corrected);
    });
  }

  /// Makes the corrected value the trial, and returns whether it is close to the prediction.
  bool take_correction() {
    const auto squares = sums_of_packs<Real, 2>(modes_, [sum = sum(), trial = system_.trial()](auto at) {
      const auto value = at(sum);
      const auto correction = value - at(trial);
      at.store(trial, value);
      return Array<decltype(value.re), 2>{{correction.squared_modulus(), value.squared_modulus()}};
    });
    change_ = squares[0] == 0 ? Real(0) : Real(sqrt(squares[0] / squares[1]));
    return is_finite(change_) && change_ <= most_change;
  }

  Z local_error(const Cursor<P>& at, const Real& dt) {
    const Z flux = Z::load(fresh_.data() + 2 * at.index);
    const Array<Z, p> shift = shifts(at, dt);
    Z difference = flux * P::all(polynomials_.difference[p]);
    for (Index j = 0; j < p; ++j) {
      difference.add_product(Z::load(past_[j] + 2 * at.index), shift[j] * P::all(polynomials_.difference[j]));
    }
    return at(end_weights_[0]) * (at(guess()) - flux) - at(end_weights_[1]) * difference;
  }

  void evaluate(const Time& time, Vector<Real>& flux) {
    system_.mode_flux(frame_, time, [to = flux.data()](const Cursor<P>& at, const Z& value) {
      value.store(to + 2 * at.index);
    });
    ++evaluations_;
  }

  void evaluate(const Time& time, const Vector<Real>& u, Vector<Real>& flux) {
    system_.to_modes(u.data(), system_.trial());
    evaluate(time, flux);
  }

  System& system_;
  Index modes_;
  Time signature_ = Time(
      sum_of_packs<Real>(modes_, [rates = system_.rates()](auto at) { return at(rates.im) + at(rates.re); }));
  ExponentialStep<System, std::max<Index>(2, (p + 1) / 2)> starter_;
  Polynomials even_;
  Polynomials polynomials_;
  std::optional<Setting> made_for_;
  Vector<Real> weights_;  // For each pack: the predictor's and the corrector's in turn, and the exponential.
  SplitArrays<Real> end_weights_;  // Of F at the end, and of the divided difference.
  SplitArrays<Real> arrays_;
  Vector<Real> fresh_;  // F at the end of the step.
  Vector<Real> first_;  // F at its start, if the ring is empty.
  std::int64_t evaluations_ = 0;

  Array<const Real*, p> past_{};
  Nodes nodes_{};
  Frame<Real> frame_;
  Time dt_ = 0;                // By the clock of the frame.
  Real change_ = 0;            // The norm of the correction, over that of u.
  Real estimated_change_ = 0;  // The same for the latest step that was estimated.
  Index known_ = 0;
  bool starting_ = false;
  bool switched_ = false;
};

}  // namespace detail

/// The exponential Adams method of an order from 2 to 8, for `Fourier`, with fixed steps. A step predicts,
/// evaluates, corrects and evaluates again, and the linear part is exact. It is explicit, so too long a step
/// is unstable and throws `ConvergenceError`. Orders 5 and 6 are usually the quickest.
template <int p>
struct ExponentialAdams {
  static_assert(p >= 2 && p <= 8, "ono: ExponentialAdams<order> needs an order from 2 to 8");

  static constexpr int stages = 1;           ///< See `StepperPolicy`.
  static constexpr int order = p;            ///< See `StepperPolicy`.
  static constexpr bool adaptive = false;    ///< See `StepperPolicy`.
  static constexpr bool exponential = true;  ///< See `StepperPolicy`.

  /// See `StepperPolicy`.
  template <class System>
  using Method = detail::AdamsStep<System, p>;

  /// See `Described`.
  static std::string description() { return "ExponentialAdams<" + std::to_string(p) + ">"; }
};

}  // namespace ono
