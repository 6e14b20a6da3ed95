#pragma once

#include <algorithm>

#include <ono/detail/algebra/loops.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/fourier/collocation_weights.hpp>
#include <ono/detail/fourier/frame.hpp>
#include <ono/detail/scheme/equation_terms.hpp>
#include <ono/detail/time/implicit_step.hpp>
#include <ono/detail/time/step_method.hpp>

namespace ono::detail {

/// One step of exponential Gauss collocation. The unknowns are the x_j of `CollocationWeights`, so x = 0 is
/// the linear flow. A sweep goes through the stages in order, and each uses those before it as they now are.
/// See `StepMethod`.
template <DiagonalSystem System, Index s>
class ExponentialStep final : public ImplicitStep<typename System::Real> {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;
  using P = Pack<Real>;
  using Z = ComplexPack<P>;
  using Weights = CollocationWeights<System, s>;
  static constexpr Index entry = Weights::entry;

 public:
  static constexpr int estimate_interval = 2;

  explicit ExponentialStep(System& system)
      : ImplicitStep<Real>(2 * s * padded(system.mode_count())),
        system_(system),
        modes_(padded(system.mode_count())),
        weights_(system),
        arrays_(modes_, 3) {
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
    frame_.current = flux_speed(system_.equation(), start().re[0]);
    frame_.speed = frame_.current - symbol_of(system_.equation(), Real(0));
    weights_.prepare(Real(request.dt), frame_);
    const SolverResult result = this->solve(solver, norm(request.u) * sqrt(Real(s)) / 2, request.tolerance,
                                            system_.noise(Real(request.dt)));
    if (result.converged) {
      for_each_whole_pack<Real>(modes_, [&, x = this->solution().data()](const Cursor<P>& at) {
        at.store(end(), stage(Weights::end_row, at, x) * at(weights_.shift(s)));
      });
      system_.from_modes(end(), out.data());
    }
    return result;
  }

  /// The defect is what the stages fail to foretell of the nonlinear term at the end. It is the next term of
  /// their Legendre series, so its ratio to the last one tells how fast the nonlinear term turns.
  template <class Solver>
  void estimate(const Solver& solver, const StepRequest<Real>& request, const Vector<Real>& out,
                StepErrors& errors) {
    const Real unit = normaliser(norm(out));
    const Real dt = Real(request.dt);
    system_.band_norms(out.data(), unit, errors.size);
    const double relative = errors.take_sizes(static_cast<double>(unit));

    const Real* const x = this->solution().data();
    const SplitSpan<Real> work = arrays_[2];
    system_.to_modes(out.data(), system_.trial());
    flux_beyond(frame_.current, system_, request.time + request.dt, [&](const Cursor<P>& at, const Z& flux) {
      at.store(work, flux * at(weights_.shift(s)).conjugate() * P::all(dt));
    });
    this->count(1);
    errors.turn = 2 * sqrt(static_cast<double>(sum_of_packs<Real>(modes_, [work, unit](auto at) {
                    return (at(work) * at.all(unit)).squared_modulus();
                  })));
    for_each_whole_pack<Real>(modes_,
                              [&](const Cursor<P>& at) { at.store(work, at(work) - mixed(at_end_, at, x)); });
    system_.band_norms(work, unit, errors.lasting);
    for_each_whole_pack<Real>(modes_,
                              [&](const Cursor<P>& at) { at.store(work, mixed(highest_term_, at, x)); });
    system_.band_norms(work, unit, highest_);

    for (Index band = 0; band < errors.size.size(); ++band) {
      const Index k = (band_start(band) + std::min(band_start(band + 1), system_.mode_count()) - 1) / 2;
      const auto rate = frame_.rate(system_, Cursor<Single<Real>>{k});
      const double free = sqrt(static_cast<double>(rate.squared_modulus().raw * dt * dt)) / 2;
      const double own = (2 * s - 1) * band_ratio(errors.lasting[band], highest_[band]);
      const double defect = relative * errors.lasting[band];
      errors.lasting[band] = defect * bessel_envelope<s>(own, false);
      errors.passing[band] = defect * bessel_envelope<s>(std::max(own, free));
    }
    // These two are calibrated on solitons, radiation and wave packets.
    constexpr double hump_weight = 0.3;
    constexpr double free_weight = 0.05;
    errors.pass_on_to_humps(hump_weight, [&](Index band) { return free_weight * errors.lasting[band]; });
    errors.drift = this->unsolved(solver);
  }

  void remember(const StepRequest<Real>& request, StepperMemory<Real>& memory) const {
    Real* const past = memory.vectors.open(past_name, 2 * modes_);
    for_each_whole_pack<Real>(modes_, [&, x = this->solution().data()](const Cursor<P>& at) {
      const Z flux = Z::load(x + place(s - 1, at)) * at(weights_.shift(s)) * P::all(1 / Real(request.dt));
      at.store(SplitSpan<Real>{past, past + modes_}, flux);
    });
  }

  void map(const Vector<Real>& x, Vector<Real>& image) override { sweep(x, image); }

  void sweep(const Vector<Real>& x, Vector<Real>& image) override {
    this->begin_sweep(x, image, s);
    copy(x.size(), x.data(), image.data());
    for (Index i = 0; i < s; ++i) {
      improve(i, image.data());
    }
  }

 private:
  static constexpr std::string_view past_name = "stage_flux";

  SplitSpan<Real> start() { return arrays_[0]; }
  SplitSpan<Real> end() { return arrays_[1]; }

  /// Where x_j is for a pack of modes.
  static Index place(Index j, const Cursor<P>& at) { return 2 * s * at.index + j * entry; }

  static ONO_DETAIL_INLINE Z mixed(const Array<Real, s>& weights, const Cursor<P>& at, const Real* x) {
    Z sum = Z::all({});
    ONO_DETAIL_UNROLL
    for (Index j = 0; j < s; ++j) {
      sum.add_product(Z::load(x + place(j, at)), P::all(weights[j]));
    }
    return sum;
  }

  /// A row of the weights applied to `from` and the x_j, or its mirror image. Two sums hide their latency.
  template <bool mirrored>
  static ONO_DETAIL_INLINE Z apply_row(const Real* row, const Z& from, const Real* x) {
    const Z exponential = Z::load(row + s * entry);
    Array<Z, 2> sums{{{from * (mirrored ? exponential.conjugate() : exponential), Z::all({})}}};
    ONO_DETAIL_UNROLL
    for (Index j = 0; j < s; ++j) {
      const Z weight = Z::load(row + j * entry);
      sums[1 - j % 2].add_product(Z::load(x + (mirrored ? s - 1 - j : j) * entry),
                                  mirrored ? Z{-weight.re, weight.im} : weight);
    }
    return sums[0] + sums[1];
  }

  Z stage(Index row, const Cursor<P>& at, const Real* x) {
    return apply_row<false>(weights_.row(row, at.index), at(start()), x + place(0, at));
  }

  /// Evaluates stage i anew. The mirrored stages start from the end, which is kept up to date for them.
  void improve(Index i, Real* x) {
    const SplitSpan<const Real> shift = weights_.shift(i);
    const SplitSpan<Real> last = end();
    const bool mirrored = i >= Weights::rows;
    if (i == Weights::rows) {
      for_each_whole_pack<Real>(modes_,
                                [&](const Cursor<P>& at) { at.store(last, stage(Weights::end_row, at, x)); });
    }
    for_each_whole_pack<Real>(modes_, [=, rows = weights_.row(mirrored ? s - 1 - i : i, 0), first = start(),
                                       trial = system_.trial()](const Cursor<P>& at) {
      const Real* const row = rows + 2 * (s + 1) * at.index;
      const Z value = mirrored ? apply_row<true>(row, at(last), x + place(0, at))
                               : apply_row<false>(row, at(first), x + place(0, at));
      at.store(trial, value * at(shift));
    });
    const Time time = request_->time + Time(weights_.node(i)) * request_->dt;
    flux_beyond(frame_.current, system_, time,
                [=, dt = Real(request_->dt), to_end = weights_.row(Weights::end_row, 0) + i * entry](
                    const Cursor<P>& at, const Z& flux) {
                  const Z value = flux * at(shift).conjugate() * P::all(dt);
                  if (mirrored && i + 1 < s) {
                    Z sum = at(last);
                    sum.add_product(Z::load(to_end + 2 * (s + 1) * at.index),
                                    value - Z::load(x + place(i, at)));
                    at.store(last, sum);
                  }
                  value.store(x + place(i, at));
                });
  }

  bool guess(Vector<Real>& x) override {
    const Real* const past = request_->memory.vectors.find(past_name, 2 * modes_);
    if (past == nullptr) {
      return false;
    }
    for_each_whole_pack<Real>(modes_, [&](const Cursor<P>& at) {
      const Z value = at(SplitSpan<const Real>{past, past + modes_}) * P::all(Real(request_->dt));
      for (Index j = 0; j < s; ++j) {
        value.store(x.data() + place(j, at));
      }
    });
    return true;
  }

  System& system_;
  Index modes_;
  Weights weights_;
  SplitArrays<Real> arrays_;
  Array<Real, s> at_end_;
  Array<Real, s> highest_term_;
  Bands highest_;

  const StepRequest<Real>* request_ = nullptr;
  Frame<Real> frame_;
};

}  // namespace ono::detail
