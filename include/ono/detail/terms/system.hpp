#pragma once

#include <algorithm>
#include <complex>
#include <concepts>
#include <utility>

#include <ono/core/domain.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/finite_element/damper.hpp>
#include <ono/detail/system/concept.hpp>
#include <ono/detail/terms/added_terms.hpp>
#include <ono/detail/terms/pulses.hpp>
#include <ono/detail/terms/rescaled_time.hpp>
#include <ono/detail/terms/user_functions.hpp>
#include <ono/detail/text/require.hpp>

namespace ono::detail {

/// A semi-discrete system with `AddedTerms`. For the step that has begun,
///
///     D = b̄ D₀ + dissipation + absorption,   F = a(t) F₀ + g − (b(t) − b̄) D₀ u,
///
/// where D₀ and F₀ are the plain system's, and b̄ is near b(t). See `SemiDiscreteSystem` and `Autonomous`.
template <class Plain, bool can_dissipate>
class SystemWithTerms : public Plain {
 public:
  using Real = typename Plain::Real;
  using Time = TimeOf<Real>;

  static constexpr bool dissipative = can_dissipate;

  template <class Domain, class... Arguments>
  SystemWithTerms(AddedTerms terms, const Domain& domain, const Arguments&... arguments)
      : Plain(domain, arguments...), terms_(std::move(terms)) {
    if constexpr (dissipative) {
      if (terms_.dissipation) {
        const auto [rate, order] = *terms_.dissipation;
        require(std::same_as<Domain, BasicPeriodic<Real>> || order == 0 || order == 1 || order == 2,
                "the order of Damping is ", order,
                ", but must be 0, 1 or 2 on a line; use a Periodic domain");
        Plain::set_damping(Real(rate), Real(order));
      }
    }
    if (depends_on_time()) {
      grid_ = Plain::grid();
      work_.resize(this->size(), 3);
    }
  }

  bool is_damped() const { return terms_.dissipation || terms_.absorbs; }
  bool has_source() const { return static_cast<bool>(terms_.source); }
  bool depends_on_time() const { return has_source() || terms_.varies(); }
  const LinearScales<Real>& scales() const { return scales_; }

  Coefficients coefficients_at(const Time& time) const {
    const UserCalls calls{static_cast<double>(time)};
    return {calls.coefficient("nonlinearity", terms_.nonlinearity, calls.time),
            calls.coefficient("dispersion", terms_.dispersion, calls.time)};
  }

  void begin_step(const Time& time, const Time& dt) {
    calls_ = {static_cast<double>(time), static_cast<double>(dt)};
    kept_sources_ = 0;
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
    explicit_terms(time, u, out);
    if (const Real difference = Real(b(time)) - scales_.dispersion; difference != 0) {
      Plain::dispersion(u, &work_(0, 0));
      combine<Real>(this->size(), 1, out, -difference, &work_(0, 0), out);
    }
  }

  bool takes_together(Index stages) const
      requires(requires(const Plain& plain) { plain.takes_together(stages); }) {
    return !depends_on_time() && Plain::takes_together(stages);
  }

  double missed_by_stages(const Vector<Real>& u, Index stages, double spacing, Index phase) {
    if (!depends_on_time() || !probes) {
      return 0;
    }
    const QuadratureDefect missed(stages, calls_.time, calls_.step, spacing);
    double total = 0;
    if (has_source()) {
      total += sampled_norm(grid_, phase, [&](Index j) {
        const double value = terms_.source_takes_u ? static_cast<double>(this->value(u, grid_[j])) : 0;
        return missed(
            [&](double t) { return calls_.source(terms_, static_cast<double>(grid_[j]), t, value); });
      });
    }
    if (terms_.nonlinearity) {
      Plain::flux(0, u.data(), &work_(0, 0));
      total += norm_of_load(&work_(0, 0), missed([&](double t) { return a(t); }));
    }
    if (terms_.dispersion && !rescaled_) {
      Plain::dispersion(u.data(), &work_(0, 0));
      total += norm_of_load(&work_(0, 0), missed(dispersion_function()));
    }
    return total;
  }

  /// It is the norm of the most that g adds to u = 0 between two probes. Where g fails, the steps will say
  /// so.
  double expected_norm(double from, double to, double spacing) const {
    const Index count = static_cast<Index>(abs(to - from) / spacing) + 1;
    const double dt = (to - from) / static_cast<double>(count);
    return !has_source() ? 0 : sampled_norm(grid_, 0, [&](Index j) {
      double most = 0;
      for (Index k = 0; k < count; ++k) {
        const double t = from + dt * (static_cast<double>(k) + 0.5);
        most = std::max(
            most, abs(dt * or_zero([&] { return terms_.source(static_cast<double>(grid_[j]), t, 0); })));
      }
      return most;
    });
  }

  /// Whether to look between the stages. A client that knows where the pulses are need not.
  bool probes = true;

  // The rest is of a `DiagonalSystem`.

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
    if (!depends_on_time()) {
      Plain::mode_flux(split, time, take);
      return;
    }
    if (modes_.empty()) {
      modes_ = SplitArrays<Real>(this->mode_count());
    }
    this->from_modes(this->trial(), &work_(0, 1));
    explicit_terms(time, &work_(0, 1), &work_(0, 2));
    this->to_modes(&work_(0, 2), modes_[0]);
    const auto now = Real(b(time));
    const Real pace = split.rescaled ? Real(1 / now) : Real(1);
    const Real unfrozen = split.rescaled ? Real(0) : Real(now - split.dispersion);
    for_each_whole_pack<Real>(this->mode_count(), [&](auto at) {
      auto rest = at(this->rates());
      rest.re = rest.re * at.all(pace - split.decay);
      rest.im = rest.im * at.all(unfrozen) + at(this->wavenumbers()) * at.all(split.current);
      take(at, at(modes_[0]) * at.all(pace) + rest * at(this->trial()));
    });
  }

  template <Index s>
  void mode_flux_of_stages(const Splitting<Real>& split, const Array<Time, s>& times, const Real& factor,
                           const Array<SplitSpan<Real>, s>& stages) {
    if (!depends_on_time()) {
      Plain::mode_flux_of_stages(split, times, factor, stages);
      return;
    }
    for (Index j = 0; j < s; ++j) {
      for_each_whole_pack<Real>(this->mode_count(), [&](auto at) { at.store(this->trial(), at(stages[j])); });
      mode_flux(split, times[j],
                [&](auto at, const auto& flux) { at.store(stages[j], flux * at.all(factor)); });
    }
  }

 private:
  static constexpr Index most_kept = 10;  // The stages of a step, and its ends.

  double a(const Time& time) const {
    return calls_.coefficient("nonlinearity", terms_.nonlinearity, static_cast<double>(time));
  }

  double b(const Time& time) const {
    return calls_.coefficient("dispersion", terms_.dispersion, static_cast<double>(time));
  }

  auto dispersion_function() const {
    return [this](double time) { return b(time); };
  }

  double norm_of_load(Real* load, double factor) {
    this->solve_mass(load);
    this->band_norms(load, Real(factor), bands_);
    return norm(bands_);
  }

  /// a(t) F₀ + g.
  void explicit_terms(const Time& time, const Real* u, Real* out) {
    Plain::flux(time, u, out);
    if (terms_.nonlinearity) {
      scale(this->size(), Real(a(time)), out, out);
    }
    if (has_source()) {
      combine<Real>(this->size(), 1, out, 1, source(time, u), out);
    }
  }

  /// The iteration comes back to the same times, so a source that does not take u is kept for the step.
  const Real* source(const Time& time, const Real* u) {
    Index slot = std::find(times_.begin(), times_.begin() + kept_sources_, time) - times_.begin();
    if (slot == kept_sources_) {
      slot = std::min(slot, most_kept - 1);
      sources_[slot].resize(this->size());
      const auto t = static_cast<double>(time);
      Plain::source(
          [&](const Real& x, const Real& value) {
            return Real(calls_.source(terms_, static_cast<double>(x), t, static_cast<double>(value)));
          },
          u, sources_[slot].data());
      times_[slot] = time;
      kept_sources_ = terms_.source_takes_u ? 0 : slot + 1;
    }
    return sources_[slot].data();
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
  Bands bands_;
  Index kept_sources_ = 0;
  Array<Time, most_kept> times_{};
  Array<Vector<Real>, most_kept> sources_;
};

}  // namespace ono::detail
