#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <optional>

#include <ono/detail/solve/line/line_content.hpp>
#include <ono/detail/solve/line/line_terms.hpp>

namespace ono::detail {

/// A sponge, which keeps radiation from coming round the circle of a pass on a line. Between steps u is
/// multiplied by the taper, often enough that no wave crosses the seam in between. A damping term would do
/// the same only if the steps resolved the frequency of every wave, which exponential steps otherwise need
/// not.
class LineEnds final : public Ends {
 public:
  /// The waves that are negligible to the plan may come round. `core` is the length of what is to be kept,
  /// and `first_speed` a guess at that of the fastest waves.
  LineEnds(const ProblemScales& scales, const LineContent& content, const PassPlan& plan, double core,
           double first_speed)
      : Ends(scales.problem),
        scales_(scales),
        content_(content),
        circle_(plan.circle),
        core_(core),
        norm_(plan.norm),
        negligible_(plan.negligible),
        counts_invariants_(plan.is_fine),
        first_speed_(first_speed) {
    if (DampedTails::exist(problem.terms)) {
      tails_.emplace(scales, period_);
    }
  }

  AddedTerms terms() const override { return terms_on_line(scales_, circle_); }
  void adapt(SolveSystem& system) override { stand_in_for_line(system, scales_, period_, tails_); }
  void note_step(const Mean& from, const Mean& to) override { escaped_.mass += mass_lost(from, to); }

  /// Notes how fast the free waves are.
  void note_estimates(const SolveSystem& system, const ErrorLedger& ledger) override {
    const StepErrors& latest = ledger.latest;
    const double level = negligible_ * bounded_ratio(std::max(norm_, ledger.norm), latest.norm);
    const double frame = problem.equation.speed() - grid_speed(problem);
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
    first_speed_ = 0;
  }

  /// The longest that it may rest. That is for ever if nothing can get back to the core before the end.
  double interval() const override {
    const double start = latest_ == 0 ? content_.extent.length() : tuning::untouched * period_;
    const double fastest = std::max(fastest_, first_speed_);
    const bool comes_back = (problem.span() - latest_) * fastest > period_ - (start + core_) / 2;
    return comes_back ? std::min(tuning::absorbing_part * period_ / fastest, ramp_interval_) : ramp_interval_;
  }

  /// Acts if it cannot wait until after the next step, and returns whether it has. The stepper may keep what
  /// it remembers of F, since that changes only where the waves are absorbed anyway.
  bool absorb(const SolveSystem& system, State& state, double next_step) override {
    if (problem.elapsed(state.time) + next_step - latest_ <= interval() ||
        state.time == problem.options.until) {
      return false;
    }
    const Modes modes = modes_of_coefficients(state.coefficients);
    const Vector<double> values = values_of_modes(modes, system.size());
    grid_.move_to(state.time, system.size());
    const Levels levels = content_.levels.at(state.time);
    const Vector<double> tapered = tabulate<double>(values.size(), [&](Index j) {
      const double weight = grid_.taper[j];
      return weight == 1 ? values[j]
                         : weight * values[j] + (1 - weight) * content_.taper.ramp(grid_.offsets[j], levels);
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

  /// The invariants of the whole line. Those of a bore are infinite. What drag or a source that takes u
  /// does to the escaped waves is unknown, so these must be slight.
  Invariants<double> invariants(const Series& u, const SolveSystem& system, const Mean& from,
                                const Mean& at) const override {
    constexpr double none = std::numeric_limits<double>::quiet_NaN();
    if (!content_.levels.of_data.are_zero()) {
      return {none, none, none};
    }
    InvariantParts parts(problem.equation, u);
    InvariantParts escaped = escaped_by(at.time, system);
    escaped.mass += mass_lost(from, at);
    parts.add(escaped, 1);
    Invariants<double> q = parts.sum(problem.equation, period_);
    const AddedTerms& terms = problem.terms;
    if ((terms.source_takes_u || terms.drag.rate != 0) &&
        escaped.momenta.sum() > tuning::slight_escape * q.momentum) {
      q.momentum = q.energy = none;
    }
    if (terms.source_takes_u && abs(escaped.mass) > tuning::slight_escape * abs(q.mass)) {
      q.mass = none;
    }
    return q;
  }

  void serialise(Archive& archive, const Mean& from, const Mean& at) override {
    double mass = escaped_.mass + (archive.reads() ? 0 : mass_lost(from, at));
    archive.numbers("sponge", latest_, fastest_, mass, escaped_.potential_energy);
    escaped_.mass = archive.reads() ? mass : escaped_.mass;
    archive.list("absorbed", escaped_.momenta);
  }

 private:
  double mass_lost(const Mean& from, const Mean& to) const {
    return tails_ ? tails_->mass_lost(from, to) : 0;
  }

  /// The invariants of what it has taken, which goes on as damped linear waves.
  InvariantParts escaped_by(double time, const SolveSystem& system) const {
    InvariantParts now = escaped_;
    if (problem.terms.dissipation && now.momenta.size() > 0) {
      const double since = problem.direction() * (problem.elapsed(time) - latest_);
      const double* const decay = system.rates().re;
      const double of_level = problem.terms.damping().order == 0 ? decay[0] : 0;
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
    const double k = 2 * content_.taper.ramp_steepness() * sqrt(-log(negligible_)) / period_;
    const double group_speed = problem.equation.group_speed(k) * scales_.time_dependence.most_dispersion;
    return period_ / (scales_.nonlinear_speed() / tuning::play_of_ramp + group_speed / tuning::reach_of_ramp);
  }

  const ProblemScales& scales_;
  const LineContent& content_;
  Interval circle_;
  double period_ = circle_.length();
  double core_;  // Its length.
  double norm_;
  double negligible_;
  bool counts_invariants_;
  double first_speed_;  // It holds until the first estimate, since weak waves may start with a long step.
  double latest_ = 0;   // When it last acted, from the start.
  double speed_ = 0;    // Of the fastest wave now,
  double fastest_ = 0;  // and since then.
  TaperedGrid grid_{scales_, period_};
  bool has_ramp_ = !content_.levels.at(problem.options.start).are_zero();
  double ramp_interval_ = has_ramp_ ? interval_for_ramp() : std::numeric_limits<double>::infinity();
  InvariantParts escaped_;
  std::optional<DampedTails> tails_;
};

}  // namespace ono::detail
