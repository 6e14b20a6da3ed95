#pragma once

#include <algorithm>
#include <cmath>
#include <limits>

#include <ono/detail/solve/invariants.hpp>
#include <ono/detail/solve/steps/pass_system.hpp>

namespace ono::detail {

/// Keeps radiation from coming round the circle of a pass on a line. Between steps u is multiplied by the
/// taper, often enough that no wave crosses the seam in between. A damping term would do the same only if the
/// steps resolved the frequency of every wave, which exponential steps otherwise need not.
class Sponge {
 public:
  /// The waves that are negligible to the plan may come round.
  Sponge(const ProblemScales& scales, const PassPlan& plan)
      : scales_(scales),
        period_(plan.circle.length()),
        core_(plan.core),
        norm_(plan.norm),
        negligible_(plan.negligible),
        counts_invariants_(plan.is_fine) {}

  /// Notes how fast the free waves are.
  void watch(const SolveSystem& system, const ErrorLedger& ledger) {
    const StepErrors& latest = ledger.latest;
    const double level = negligible_ * bounded_ratio(std::max(norm_, ledger.norm), latest.norm);
    const double frame = scales_.problem.equation.speed() - grid_speed(scales_.problem);
    const double* const frequency = system.rates().im;
    double squares = 0;
    double group_speed = 0;
    for (Index band = latest.waves.size() - 1; band > 0; --band) {
      squares += squared_modulus(latest.waves[band]);
      if (squares > level * level) {
        const Index k = std::min(band_start(band + 1), system.mode_count() - 1);
        group_speed =
            std::max(group_speed, abs((frequency[k] - frequency[k - 1]) / system.wavenumbers()[1] + frame));
      }
    }
    speed_ = group_speed * scales_.time_dependence.most_dispersion + scales_.nonlinear_speed();
    fastest_ = std::max(fastest_, speed_);
  }

  /// The longest that it may rest. That is for ever if nothing can get back to the core before the end.
  double interval() const {
    constexpr double absorbing = 0.12;  // The fraction of the circle on which the taper is all but zero.
    const double start = latest_ == 0 ? scales_.line->extent.length() : Taper::untouched * period_;
    const bool comes_back = (scales_.problem.span() - latest_) * fastest_ > period_ - (start + core_) / 2;
    return comes_back ? std::min(absorbing * period_ / fastest_, ramp_interval_) : ramp_interval_;
  }

  /// Acts if it cannot wait until after the next step, and returns whether it has. The stepper may keep what
  /// it remembers of F, since that changes only where the waves are absorbed anyway.
  bool absorb(const SolveSystem& system, State& state, double next_step) {
    const Problem& problem = scales_.problem;
    if (problem.elapsed(state.time) + next_step - latest_ <= interval() ||
        state.time == problem.options.until) {
      return false;
    }
    const Modes modes = modes_of_coefficients(state.coefficients);
    const Vector<double> values = values_of_modes(modes, system.size());
    grid_.move_to(state.time, system.size());
    const Levels levels = scales_.levels_at(state.time);
    const Vector<double> tapered = tabulate<double>(values.size(), [&](Index j) {
      const double weight = grid_.taper[j];
      return weight == 1 ? values[j]
                         : weight * values[j] + (1 - weight) * scales_.taper.ramp(grid_.offsets[j], levels);
    });
    const Modes left = modes_of_values(tapered);
    if (counts_invariants_) {
      escaped_ = escaped_by(state.time, system);
      escaped_.add({problem.equation, period_, modes, values}, 1);
      escaped_.add({problem.equation, period_, left, tapered}, -1);
    }
    state.coefficients = coefficients_of_modes(left, system.size());
    latest_ = problem.elapsed(state.time);
    fastest_ = speed_;
    return true;
  }

  /// The invariants of the whole line, from those on the circle and `more_mass` than it has counted. Those of
  /// a bore are infinite. What drag or a source that takes u does to the escaped waves is unknown, so these
  /// must be slight.
  Invariants<double> with_escaped(InvariantParts parts, double more_mass, double time,
                                  const SolveSystem& system) const {
    constexpr double slight = 1e-3;
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    if (!scales_.line->levels.of_data.are_zero()) {
      return {none, none, none};
    }
    InvariantParts escaped = escaped_by(time, system);
    escaped.mass += more_mass;
    parts.add(escaped, 1);
    Invariants<double> q = parts.sum(scales_.problem.equation, period_);
    const AddedTerms& terms = scales_.problem.terms;
    if ((terms.source_takes_u || terms.drag.rate != 0) && escaped.momenta.sum() > slight * q.momentum) {
      q.momentum = q.energy = none;
    }
    if (terms.source_takes_u && abs(escaped.mass) > slight * abs(q.mass)) {
      q.mass = none;
    }
    return q;
  }

  /// Counts mass that has left the circle in another way.
  void add_escaped(double mass) { escaped_.mass += mass; }

  /// `more_mass` is stored as if it had been added.
  template <class Archive>
  void serialise(Archive& archive, double more_mass) {
    double mass = escaped_.mass + more_mass;
    archive.numbers("sponge", latest_, fastest_, mass, escaped_.potential_energy);
    escaped_.mass = Archive::reads ? mass : escaped_.mass;
    archive.list("absorbed", escaped_.momenta);
  }

 private:
  /// The invariants of what it has taken, which goes on as damped linear waves.
  InvariantParts escaped_by(double time, const SolveSystem& system) const {
    InvariantParts now = escaped_;
    if (scales_.problem.terms.dissipation && now.momenta.size() > 0) {
      const double since = scales_.problem.direction() * (scales_.problem.elapsed(time) - latest_);
      const double* const decay = system.rates().re;
      const double of_level = scales_.problem.terms.damping().order == 0 ? decay[0] : 0;
      now.mass *= exp(of_level * since);
      now.potential_energy *= exp(3 * of_level * since);
      for (Index k = 0; k < now.momenta.size(); ++k) {
        now.momenta[k] *= exp(2 * decay[k] * since);
      }
    }
    return now;
  }

  /// The ramp of a bore is put back before it has moved off the seam, or broken, or shed waves into the core.
  double interval_for_ramp() const {
    constexpr double play = 0.012;  // Of the circle.
    constexpr double reach_of_waves = 0.04;
    const AnyEquation& equation = scales_.problem.equation;
    const auto dispersion = [&](double k) { return equation.dispersion(k); };
    const double k = 2 * scales_.taper.ramp_steepness() * sqrt(-log(negligible_)) / period_;
    const double group_speed =
        (1 + local_order(dispersion, k)) * abs(dispersion(k)) * scales_.time_dependence.most_dispersion;
    return period_ / (scales_.nonlinear_speed() / play + group_speed / reach_of_waves);
  }

  const ProblemScales& scales_;
  double period_;
  double core_;  // Its length.
  double norm_;
  double negligible_;
  bool counts_invariants_;
  double latest_ = 0;   // When it last acted, from the start.
  double speed_ = 0;    // Of the fastest wave now,
  double fastest_ = 0;  // and since then.
  TaperedGrid grid_{scales_, period_};
  bool has_ramp_ = !scales_.levels_at(scales_.problem.options.start).are_zero();
  double ramp_interval_ = has_ramp_ ? interval_for_ramp() : std::numeric_limits<double>::infinity();
  InvariantParts escaped_;
};

}  // namespace ono::detail
