#pragma once

#include <algorithm>
#include <complex>
#include <concepts>
#include <utility>

#include <ono/core/domain.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/finite_element/damper.hpp>
#include <ono/detail/fourier/frame.hpp>
#include <ono/detail/scheme/options.hpp>
#include <ono/detail/scheme/system_concept.hpp>
#include <ono/detail/terms/clock.hpp>
#include <ono/detail/terms/pulses.hpp>
#include <ono/detail/terms/user_functions.hpp>
#include <ono/detail/text/require.hpp>

namespace ono::detail {

/// A semi-discrete system with added terms, each of which may be `NoTerm`. For the step that has begun,
///
///     D = b̄ D₀ + damping + absorption,   F = a(t) F₀ + g − (b(t) − b̄) D₀ u,
///
/// where D₀ and F₀ are the plain system's, and b̄ is near b(t). See `SemiDiscreteSystem`.
template <class Plain, class Damping, class Forcing, class Varying, class Absorbing>
class SystemWithTerms : public Plain {
 public:
  using Real = typename Plain::Real;
  using Time = TimeOf<Real>;
  static constexpr bool damped = !std::same_as<Damping, NoTerm>;
  static constexpr bool forced = !std::same_as<Forcing, NoTerm>;
  static constexpr bool varies = !std::same_as<Varying, NoTerm>;
  static constexpr bool absorbs = !std::same_as<Absorbing, NoTerm>;

  template <class Domain, class... Arguments>
  SystemWithTerms(Damping damping, Forcing forcing, Varying varying, const Domain& domain,
                  const Arguments&... arguments)
      : Plain(domain, arguments...),
        damping_(damping),
        forcing_(std::move(forcing)),
        varying_(std::move(varying)) {
    if constexpr (damped) {
      require(std::same_as<Domain, BasicPeriodic<Real>> || damping.order == 0 || damping.order == 1 ||
                  damping.order == 2,
              "the order of Damping is ", damping.order,
              ", but must be 0, 1 or 2 on a line; use a Periodic domain");
      Plain::set_damping(Real(damping.rate), Real(damping.order));
    }
    if constexpr (forced || varies) {
      grid_ = Plain::grid();
      work_.resize(this->size(), 3);
    }
  }

  void begin_step(const Time& time, const Time& dt) {
    calls_ = {static_cast<double>(time), static_cast<double>(dt)};
    remembered_ = 0;
    if constexpr (damped) {
      require(dt >= 0 || damping_.order == 0 || damping_.rate == 0, "Damping of order ", damping_.order,
              " cannot run backwards in time, where it would blow up short waves; only order 0 can");
    }
    if constexpr (varies) {
      scales_.dispersion = Real(Excursion(dispersion_function(), calls_.time, calls_.step).frozen());
    }
    if constexpr (absorbs) {
      scales_.absorption = dt < 0 ? -abs(scales_.dispersion) : abs(scales_.dispersion);
    }
  }

  const LinearScales<Real>& scales() const { return scales_; }

  void dispersion(const Real* u, Real* out) {
    Plain::dispersion(u, out);
    if constexpr (varies) {
      scale(this->size(), scales_.dispersion, out, out);
    }
    if constexpr (damped || absorbs) {
      Plain::add_damping(u, out, scales_);
    }
  }

  template <class Factors>
  void factor(Factors& resolvent, const std::complex<Real>& tau) {
    Plain::factor(resolvent, tau, scales_);
  }

  Real noise(const Real& dt) const {
    Real plain = Plain::noise(dt * abs(scales_.dispersion));
    if constexpr (damped) {
      plain *= this->solves_exactly()
                   ? 1
                   : 1 + dt * Real(damping_.rate) * pow(8 / this->spacing(), Real(damping_.order));
    }
    return plain;
  }

  void flux(const Time& time, const Real* u, Real* out) {
    explicit_terms(time, u, out);
    if constexpr (varies) {
      const Real difference = Real(b(time)) - scales_.dispersion;
      if (difference != 0) {
        Plain::dispersion(u, &work_(0, 0));
        combine<Real>(this->size(), 1, out, -difference, &work_(0, 0), out);
      }
    }
  }

  bool takes_together(Index stages) const
      requires(requires(const Plain& plain) { plain.takes_together(stages); }) {
    return !forced && !varies && Plain::takes_together(stages);
  }

  /// The speed for the time at which the last step began.
  Real wave_speed(const Vector<Real>& u) {
    Real factor = 1;
    if constexpr (varies) {
      factor = Real(abs(a(calls_.time)));
    }
    const Real drift = abs(symbol_of(this->equation(), Real(0)));
    return factor * (Plain::wave_speed(u) - drift) + abs(scales_.dispersion) * drift;
  }

  /// The L² norm of what a step misses of the functions of time, if its stages are the nodes of this rule.
  double unseen(const Vector<Real>& u, const GaussRule<double>& own, double spacing, Index turn) {
    const MissRule missed(own, calls_.time, calls_.step, spacing);
    double total = 0;
    if constexpr (forced) {
      total += sampled_norm(grid_, turn, [&](Index j) {
        const double value = forcing_.depends_on_u() ? static_cast<double>(this->value(u, grid_[j])) : 0;
        return missed(
            [&](double t) { return calls_.source(forcing_, static_cast<double>(grid_[j]), t, value); });
      });
    }
    if constexpr (varies) {
      Plain::flux(0, u.data(), &work_(0, 0));
      total += norm_of_load(&work_(0, 0), missed([&](double t) { return a(t); }));
      Plain::dispersion(u.data(), &work_(0, 0));
      total += on_clock_ ? 0 : norm_of_load(&work_(0, 0), missed(dispersion_function()));
    }
    return total;
  }

  /// The norm of the most that g adds to u = 0 between two probes of a run. u will be at least about as
  /// large. Where g fails, the steps will say so.
  double expected_norm(double time, double length, double spacing) const requires forced {
    const Index count = static_cast<Index>(abs(length) / spacing) + 1;
    const double dt = length / static_cast<double>(count);
    return sampled_norm(grid_, 0, [&](Index j) {
      double most = 0;
      try {
        for (Index k = 0; k < count; ++k) {
          const double gain = abs(
              dt * forcing_(static_cast<double>(grid_[j]), time + dt * (static_cast<double>(k) + 0.5), 0));
          most = is_finite(gain) ? std::max(most, gain) : most;
        }
      } catch (...) {
        return most;
      }
      return most;
    });
  }

  // The rest is for the exponential steppers.

  /// Chooses their time for the step that has begun.
  Clock<Real> clock() requires varies {
    const Excursion excursion(dispersion_function(), calls_.time, calls_.step);
    on_clock_ = excursion.needs_clock(static_cast<double>(this->top_frequency()) * abs(calls_.step));
    if (!on_clock_) {
      return {.dispersion = scales_.dispersion};
    }
    length_ = integral_of(dispersion_function(), calls_.time, calls_.step);
    return {.own = true, .dispersion = 1, .decay = damped ? Real(1 / excursion.frozen()) : Real(1)};
  }

  /// The length of the step in that time, and how far t has come at a share of it.
  Time length_of(const Time& dt) const requires varies { return on_clock_ ? Time(length_) : dt; }

  Time elapsed_at(const Time& share, const Time& dt) const requires varies {
    const auto part = static_cast<double>(share);
    return on_clock_ ? Time(time_to_reach(dispersion_function(), calls_.time, part * length_,
                                          part * calls_.step, calls_.step))
                     : Time(share * dt);
  }

  template <class Take>
  void mode_flux(const Frame<Real>& frame, const Time& time, const Take& take) {
    if constexpr (forced || varies) {
      if (modes_.empty()) {
        modes_ = SplitArrays<Real>(this->mode_count());
      }
      this->from_modes(this->trial(), &work_(0, 1));
      explicit_terms(time, &work_(0, 1), &work_(0, 2));
      this->to_modes(&work_(0, 2), modes_[0]);
      const auto now = Real(b(time));
      const Real pace = frame.clock.own ? Real(1 / now) : Real(1);
      const Real turning = frame.clock.own ? Real(0) : Real(now - frame.clock.dispersion);
      for_each_whole_pack<Real>(this->mode_count(), [&](auto at) {
        auto rest = at(this->rates());
        rest.re = rest.re * at.all(pace - frame.clock.decay);
        rest.im = rest.im * at.all(turning) + at(this->wavenumbers()) * at.all(frame.current);
        take(at, at(modes_[0]) * at.all(pace) + rest * at(this->trial()));
      });
    } else {
      Plain::mode_flux(frame, time, take);
    }
  }

  template <Index s>
  void mode_flux_of_stages(const Frame<Real>& frame, const Array<Time, s>& times, const Real& factor,
                           const Array<SplitSpan<Real>, s>& stages) {
    if constexpr (forced || varies) {
      for (Index j = 0; j < s; ++j) {
        for_each_whole_pack<Real>(this->mode_count(),
                                  [&](auto at) { at.store(this->trial(), at(stages[j])); });
        mode_flux(frame, times[j],
                  [&](auto at, const auto& flux) { at.store(stages[j], flux * at.all(factor)); });
      }
    } else {
      Plain::mode_flux_of_stages(frame, times, factor, stages);
    }
  }

 private:
  static constexpr Index most_remembered = 10;  // The stages of a step, and its ends.

  double a(const Time& time) const {
    return calls_.coefficient("nonlinearity", varying_.nonlinearity, static_cast<double>(time));
  }

  double b(const Time& time) const {
    if constexpr (varies) {
      return calls_.coefficient("dispersion", varying_.dispersion, static_cast<double>(time));
    }
    return 1;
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
    if constexpr (varies) {
      scale(this->size(), Real(a(time)), out, out);
    }
    if constexpr (forced) {
      combine<Real>(this->size(), 1, out, 1, source(time, u), out);
    }
  }

  /// Sweeps come back to the same times, so a source that does not depend on u is kept for the step.
  const Real* source(const Time& time, const Real* u) {
    const bool lasts = !forcing_.depends_on_u();
    Index slot = std::find(times_.begin(), times_.begin() + remembered_, time) - times_.begin();
    if (slot == remembered_) {
      slot = std::min(slot, most_remembered - 1);
      sources_[slot].resize(this->size());
      const auto t = static_cast<double>(time);
      Plain::source(
          [&](const Real& x, const Real& value) {
            return Real(calls_.source(forcing_, static_cast<double>(x), t, static_cast<double>(value)));
          },
          u, sources_[slot].data());
      times_[slot] = time;
      remembered_ = lasts ? slot + 1 : 0;
    }
    return sources_[slot].data();
  }

  Damping damping_;
  Forcing forcing_;
  Varying varying_;
  UserCalls calls_;
  LinearScales<Real> scales_;
  bool on_clock_ = false;
  double length_ = 0;

  Vector<Real> grid_;
  Matrix<Real> work_;
  SplitArrays<Real> modes_;
  Bands bands_;
  Index remembered_ = 0;
  Array<Time, most_remembered> times_{};
  Array<Vector<Real>, most_remembered> sources_;
};

}  // namespace ono::detail
