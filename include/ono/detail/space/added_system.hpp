#pragma once

#include <algorithm>
#include <complex>
#include <concepts>
#include <functional>
#include <utility>

#include <ono/core/domain.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/damper.hpp>
#include <ono/detail/finite_element/sponge.hpp>
#include <ono/detail/space/added_terms.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/detail/space/rescaled_time.hpp>
#include <ono/detail/space/sources.hpp>
#include <ono/detail/space/system_concept.hpp>

namespace ono::detail {

/// A semi-discrete system with `AddedTerms`. For the step that has begun,
///
///     D = b̄ D₀ + dissipation + absorption,   F = a(t) F₀ + drag + g − (b(t) − b̄) D₀ u,
///
/// where D₀ and F₀ are the plain system's, and b̄ is near b(t). Rotation is part of D₀, unless it or b varies.
/// See `SemiDiscreteSystem` and `Autonomous`.
template <class Plain, bool can_dissipate>
class AddedSystem : public Plain {
 public:
  using Real = typename Plain::Real;
  using Time = TimeOf<Real>;

  static constexpr bool dissipative = can_dissipate;

  template <class Domain, class... Arguments>
  AddedSystem(AddedTerms terms, const Domain& domain, const Arguments&... arguments)
      : Plain(domain, arguments...), terms_(std::move(terms)) {
    if constexpr (dissipative) {
      if (terms_.dissipation) {
        const auto [rate, order] = *terms_.dissipation;
        require(std::same_as<Domain, BasicPeriodic<Real>> || order == 0 || order == 1 || order == 2,
                "the order of Damping is ", order,
                ", but must be 0, 1 or 2 on a line; use a Periodic domain");
        Plain::set_damping(Real(rate), Real(order));
      }
      if constexpr (has_sponge) {
        if (terms_.absorbs) {
          Plain::set_sponge();
        }
      }
    }
    if constexpr (DiagonalSystem<Plain>) {
      if (terms_.rotation.rate != 0 && !terms_.rotation.varies() && !terms_.dispersion) {
        Plain::set_rotation(Real(std::exchange(terms_.rotation.rate, 0)));
      }
    }
    if (adds_to_flux()) {
      grid_ = Plain::grid();
      work_.resize(this->size(), 3);
    }
  }

  bool is_damped() const { return terms_.dissipation || terms_.absorbs; }
  bool has_source() const { return static_cast<bool>(terms_.source); }
  bool depends_on_time() const { return has_source() || terms_.varies(); }
  const LinearScales<Real>& scales() const { return scales_; }

  Coefficients coefficients_at(const Time& time) const {
    return coefficients_at(time, {.time = static_cast<double>(time), .smooth = smooth_times});
  }

  Coefficients coefficients_at(const Time& time, const UserCalls& calls) const {
    const auto t = static_cast<double>(time);
    const double a = calls.coefficient("nonlinearity", terms_.nonlinearity, t);
    return {a, calls.coefficient("dispersion", terms_.dispersion, t),
            terms_.cubic ? calls.coefficient("cubic", terms_.cubic, t) : a,
            calls.rate("rotation", terms_.rotation, t), calls.rate("drag", terms_.drag, t)};
  }

  void begin_step(const Time& time, const Time& dt) {
    calls_ = {static_cast<double>(time), static_cast<double>(dt), smooth_times};
    sources_.forget();
    if (dt < 0 && terms_.dissipation) {
      const auto [rate, order] = *terms_.dissipation;
      require(order == 0 || rate == 0, "Damping of order ", order,
              " cannot run backwards in time, where it would blow up short waves; only order 0 can");
    }
    if (terms_.dispersion) {
      range_ = CoefficientRange(dispersion_function(), calls_.time, calls_.step);
      scales_.dispersion = Real(range_.frozen());
    }
    if (terms_.absorbs) {
      scales_.absorption = dt < 0 ? -abs(scales_.dispersion) : abs(scales_.dispersion);
      if constexpr (has_sponge) {
        scales_.absorption *= Plain::bearable_sponge(Real(dt) * scales_.absorption);
      }
    }
  }

  void dispersion(const Real* u, Real* out) {
    Plain::dispersion(u, out);
    if (terms_.dispersion) {
      scale(this->size(), scales_.dispersion, out, out);
    }
    if constexpr (dissipative) {
      Plain::add_damping(u, out, scales_);
    }
  }

  template <class Factors>
  void factor(Factors& resolvent, const std::complex<Real>& tau) {
    Plain::factor(resolvent, tau, scales_);
  }

  Real noise(const Real& dt) const {
    Real plain = Plain::noise(dt * abs(scales_.dispersion));
    if (terms_.dissipation && !this->solves_exactly()) {
      constexpr int highest_wavenumber = 8;  // Of any element, in units of 1/Δx.
      const auto [rate, order] = *terms_.dissipation;
      plain *= 1 + dt * Real(rate) * pow(highest_wavenumber / this->spacing(), Real(order));
    }
    return plain;
  }

  void flux(const Time& time, const Real* u, Real* out) {
    const Coefficients now = coefficients_at(time, calls_);
    terms_of_u(now, u, out);
    if (has_source()) {
      combine<Real>(this->size(), 1, out, 1, source(time, u), out);
    }
    if (const Real difference = Real(now.dispersion) - scales_.dispersion; difference != 0) {
      Plain::dispersion(u, &work_(0, 0));
      combine<Real>(this->size(), 1, out, -difference, &work_(0, 0), out);
    }
  }

  bool takes_together(Index stages) const
      requires(requires(const Plain& plain) { plain.takes_together(stages); }) {
    return !adds_to_flux() && Plain::takes_together(stages);
  }

  /// A client that lands on the jumps in time sets these.
  SmoothTimes smooth_times;

  // The rest is of a `DiagonalSystem`.

  /// A client's own term. Given the time and the modes of u, it adds to those of F.
  std::function<void(double, SplitSpan<const Real>, SplitSpan<Real>)> own_term;

  Splitting<Real> splitting(const Vector<Real>& u) {
    if (!terms_.varies()) {
      return Plain::splitting(u);
    }
    rescaled_ = range_.calls_for_rescaling(static_cast<double>(this->top_frequency()) * abs(calls_.step));
    if (!rescaled_) {
      return {.dispersion = scales_.dispersion};
    }
    length_ = integral_of(dispersion_function(), calls_.time, calls_.step);
    return {.rescaled = true, .decay = is_damped() ? Real(1 / range_.frozen()) : Real(1)};
  }

  Time length_of(const Time& dt) const { return rescaled_ ? Time(length_) : dt; }

  Time elapsed_at(const Time& fraction, const Time& dt) const {
    const auto part = static_cast<double>(fraction);
    return rescaled_ ? Time(time_to_reach(dispersion_function(), calls_.time, part * length_,
                                          part * calls_.step, calls_.step))
                     : Time(fraction * dt);
  }

  template <class Take>
  void mode_flux(const Splitting<Real>& split, const Time& time, const Take& take) {
    if (!adds_to_flux()) {
      Plain::mode_flux(split, time, take);
      return;
    }
    const auto now = Real(collect_in_modes(time).dispersion);
    const Real pace = split.rescaled ? Real(1 / now) : Real(1);
    const Real unfrozen = split.rescaled ? Real(0) : Real(now - split.dispersion);
    for_each_whole_pack<Real>(this->mode_count(), [&](auto at) {
      auto rest = at(this->rates());
      rest.re = rest.re * at.all(pace - split.decay);
      rest.im = rest.im * at.all(unfrozen) + at(this->wavenumbers()) * at.all(split.current);
      take(at, at(modes_[0]) * at.all(pace) + rest * at(this->input_modes()));
    });
  }

  template <Index s>
  void mode_flux_of_stages(const Splitting<Real>& split, const Array<Time, s>& times, const Real& factor,
                           const Array<SplitSpan<Real>, s>& stages) {
    if (!adds_to_flux()) {
      Plain::mode_flux_of_stages(split, times, factor, stages);
      return;
    }
    for (Index j = 0; j < s; ++j) {
      for_each_whole_pack<Real>(this->mode_count(),
                                [&](auto at) { at.store(this->input_modes(), at(stages[j])); });
      mode_flux(split, times[j],
                [&](auto at, const auto& flux) { at.store(stages[j], flux * at.all(factor)); });
    }
  }

 protected:
  static constexpr bool has_sponge = dissipative && requires(Plain & plain) { plain.set_sponge(); };

  bool adds_to_flux() const { return depends_on_time() || terms_.drag.rate != 0 || own_term; }

  double b(const Time& time) const {
    return calls_.coefficient("dispersion", terms_.dispersion, static_cast<double>(time));
  }

  auto dispersion_function() const {
    return [this](double time) { return b(time); };
  }

  const Real* source(const Time& time, const Real* u) {
    return sources_.at(time, u, static_cast<Plain&>(*this), terms_, calls_);
  }

  SplitSpan<Real> spare_modes(Index which) {
    if (modes_.empty()) {
      modes_ = SplitArrays<Real>(this->mode_count(), 2);
    }
    return modes_[which];
  }

  /// The flux, the drag and the rotation.
  void terms_of_u(const Coefficients& now, const Real* u, Real* out) {
    const Index n = this->size();
    Plain::flux(0, u, out);
    if (now.mirrored() != 0) {
      scale<Real>(n, -1, u, &work_(0, 1));
      Plain::flux(0, &work_(0, 1), &work_(0, 2));
      combine<Real>(n, Real(now.direct()), out, Real(now.mirrored()), &work_(0, 2), out);
    } else if (now.direct() != 1) {
      scale(n, Real(now.direct()), out, out);
    }
    if (now.drag != 0) {
      Plain::source([](const Real&, const Real& value) -> Real { return abs(value) * value; }, u,
                    &work_(0, 1));
      combine<Real>(n, 1, out, Real(-now.drag), &work_(0, 1), out);
    }
    if constexpr (DiagonalSystem<Plain>) {
      if (now.rotation != 0) {
        this->to_modes(u, spare_modes(0));
        this->to_modes(out, spare_modes(1));
        Plain::add_integral(Real(now.rotation), modes_[0], modes_[1]);
        this->from_modes(modes_[1], out);
      }
    }
  }

  /// The same and the sources, from the `input_modes()` to the first of the spare modes.
  Coefficients collect_in_modes(const Time& time) {
    const Coefficients now = coefficients_at(time, calls_);
    const SplitSpan<Real> sum = spare_modes(0);
    Plain::set_divergence(
        [f = pointwise_flux(this->equation(), Real(0)), direct = Real(now.direct()),
         mirrored = Real(now.mirrored())]<class P>(const P& u) {
          return mirrored == 0 ? P::all(direct) * f(u) : P::all(direct) * f(u) + P::all(mirrored) * f(-u);
        },
        sum);
    if (now.drag != 0) {
      Plain::add_pointwise([rate = Real(now.drag)]<class P>(
                               const P& u) { return u.choose_if_less(P::all(0), u, -u) * u * P::all(rate); },
                           sum);
    }
    if (now.rotation != 0) {
      Plain::add_integral(Real(now.rotation), this->input_modes(), sum);
    }
    if (own_term) {
      own_term(static_cast<double>(time), this->input_modes(), sum);
    }
    if (has_source()) {
      this->from_modes(this->input_modes(), &work_(0, 1));
      this->to_modes(source(time, &work_(0, 1)), modes_[1]);
      for_each_whole_pack<Real>(this->mode_count(),
                                [sum, g = modes_[1]](auto at) { at.store(sum, at(sum) + at(g)); });
    }
    return now;
  }

  AddedTerms terms_;
  UserCalls calls_;
  CoefficientRange range_;
  LinearScales<Real> scales_;
  bool rescaled_ = false;
  double length_ = 0;  // Of the step in rescaled time.
  Vector<Real> grid_;
  Matrix<Real> work_;
  SplitArrays<Real> modes_;
  SourceLoads<Real> sources_;
};

}  // namespace ono::detail
