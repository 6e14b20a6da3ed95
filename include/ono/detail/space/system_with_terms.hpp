#pragma once

#include <algorithm>
#include <cmath>
#include <functional>

#include <ono/detail/space/added_system.hpp>
#include <ono/detail/space/pulses.hpp>

namespace ono::detail {

/// An `AddedSystem` that also tells the step control what its functions of time do between the stages.
template <class Plain, bool can_dissipate>
class SystemWithTerms : public AddedSystem<Plain, can_dissipate> {
  using Base = AddedSystem<Plain, can_dissipate>;

 public:
  using Base::Base, Base::coefficients_at, Base::depends_on_time, Base::has_source;
  using Real = typename Base::Real;
  using Time = typename Base::Time;

  /// From the phases by which its modes fall behind the guess. One that takes u may move with u instead.
  SourceMotion<Real> source_motion(const Vector<Real>& u, const Real& guess) {
    constexpr double part = 1.0 / 32;              // Of the step. Those phases are then small.
    const double end = calls_.time + calls_.step;  // The step needs the source there anyway.
    const double earlier = end - part * calls_.step;
    const auto delay = Real(end - earlier);
    if (terms_.source_takes_u || rescaled_ || delay == 0) {
      return {};
    }
    sources_.evaluate(earlier, u.data(), static_cast<Plain&>(*this), terms_, calls_, &work_(0, 0));
    this->translate(&work_(0, 0), guess * delay);
    this->to_modes(&work_(0, 0), spare_modes(0));
    this->to_modes(source(Time(end), u.data()), modes_[1]);
    const auto sums = sums_of_packs<Real, 3>(
        this->mode_count(), [now = modes_[0], later = modes_[1], k = this->wavenumbers()](auto at) {
          return Array<decltype(at(k)), 3>{{at(k) * at(k) * at(now).squared_modulus(),
                                            at(k) * at(k) * at(later).squared_modulus(),
                                            at(k) * (at(now) * at(later).conjugate()).im}};
        });
    const Real size = sqrt(sums[0]) * sqrt(sums[1]);
    return {guess + sums[2] * reciprocal_or_zero(size) / delay, sqrt(size)};
  }

  double missed_by_stages(const Vector<Real>& u, Index stages, double spacing, Index phase) {
    if (!depends_on_time() || !looks_for_pulses) {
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
    return total + defect_of_coefficients(u, missed);
  }

  /// A jump is no oscillation. It lies in one half of the stencil, and the other half shows that.
  double unfollowed(const Vector<Real>& u, const TimeStencil& stencil, double harmless) {
    const auto in = [&](const TimeStencil& part) {
      return defect_of_source(u, part) + defect_of_coefficients(u, HighCoefficient(part));
    };
    const double whole = in(stencil);
    return whole <= harmless ? whole
                             : std::min(whole, std::ldexp(std::min(in(stencil.half(0)), in(stencil.half(1))),
                                                          stencil.degree));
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
  bool looks_for_pulses = true;

 private:
  using Base::calls_, Base::grid_, Base::modes_, Base::range_, Base::rescaled_, Base::sources_, Base::terms_,
      Base::work_;
  using Base::dispersion_function, Base::source, Base::spare_modes, Base::terms_of_u;

  double norm_of_load(Real* load, double factor) {
    this->solve_mass(load);
    this->band_norms(load, Real(factor), bands_);
    return norm(bands_);
  }

  /// The norm of what a rule in time makes of the varying coefficients, times their terms.
  template <class Rule>
  double defect_of_coefficients(const Vector<Real>& u, const Rule& rule) {
    double total = 0;
    const auto probe = [&](const char* name, const std::function<double(double)>& factor,
                           const Coefficients& part) {
      const double defect = factor ? rule([&](double t) { return calls_.coefficient(name, factor, t); }) : 0;
      if (defect != 0) {
        terms_of_u(part, u.data(), &work_(0, 0));
        total += norm_of_load(&work_(0, 0), defect);
      }
    };
    probe("nonlinearity", terms_.nonlinearity, {.cubic = terms_.cubic ? 0.0 : 1.0});
    probe("cubic", terms_.cubic, {.nonlinearity = 0, .cubic = 1});
    probe("rotation", terms_.rotation.factor, {.nonlinearity = 0, .rotation = terms_.rotation.rate});
    probe("drag", terms_.drag.factor, {.nonlinearity = 0, .drag = terms_.drag.rate});
    if (const double defect = terms_.dispersion ? rule(dispersion_function()) : 0; defect != 0) {
      // In rescaled time it divides all the other terms.
      rescaled_ ? terms_of_u(coefficients_at(calls_.time, calls_), u.data(), &work_(0, 0))
                : Plain::dispersion(u.data(), &work_(0, 0));
      total += norm_of_load(&work_(0, 0), rescaled_ ? defect / range_.frozen() : defect);
    }
    return total;
  }

  /// The norm of the `HighCoefficient` of the source, with u at rest in the frame of the stencil.
  double defect_of_source(const Vector<Real>& u, const TimeStencil& stencil) {
    if (!has_source()) {
      return 0;
    }
    const Index n = this->size();
    Real* const sum = &work_(0, 0);
    Real* const carried = &work_(0, 1);
    Real* const load = &work_(0, 2);
    const auto carry = [&]([[maybe_unused]] Real* v, double time) {
      if constexpr (DiagonalSystem<Plain>) {
        this->translate(v, Real(stencil.speed * time));
      }
    };
    std::fill_n(sum, n, Real(0));
    const HighCoefficient rule(stencil);
    double size = 0;
    rule.for_each_term([&](double time, double weight) {
      copy(n, u.data(), carried);
      if (terms_.source_takes_u) {
        carry(carried, time - calls_.time);
      }
      sources_.evaluate(time, carried, static_cast<Plain&>(*this), terms_, calls_, load);
      carry(load, calls_.time - time);
      combine<Real>(n, 1, sum, Real(weight), load, sum);
      size = std::max(size, norm_of_load(load, 1));
    });
    const double defect = norm_of_load(sum, 1);
    return rule.is_noise(defect, size) ? 0 : defect;
  }

  Bands bands_;
};

}  // namespace ono::detail
