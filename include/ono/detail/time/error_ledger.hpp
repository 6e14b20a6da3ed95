#pragma once

#include <algorithm>
#include <cstdint>

#include <ono/core/state_memory.hpp>
#include <ono/detail/base/numbers.hpp>

// How local errors add up to the global one: over the steps to come, and over those that have been taken.
namespace ono::detail {

/// A wave that is wholly out of phase is wrong by √2 times its size, on average.
inline constexpr double error_out_of_phase = 1.4;

/// How far a wave falls behind, per radian of nonlinear phase, for each unit of relative error in its size.
/// A soliton's speed is in proportion to its height, and the rest of u is less sensitive.
inline constexpr double phase_per_amplitude = 0.5;

/// The global error of `steps` steps with these errors, if they were `ratio` times as long and so fewer. The
/// local error goes as the step to the power `order` + 1.
inline double global_error(const StepErrors& errors, double steps, double ratio = 1, double order = 0) {
  const double growth = ratio == 1 ? 1 : pow(ratio, order + 1);
  const double count = std::max(steps / ratio, 1.0);
  const double root = sqrt(count);
  double squares = 0;
  for (Index band = 0; band < errors.size.size(); ++band) {
    const double oscillatory = growth * errors.oscillatory[band];
    const double secular =
        std::min(growth * count * errors.secular[band], error_out_of_phase * errors.waves[band]);
    const double limit = std::max(error_out_of_phase * errors.size[band], oscillatory);
    squares += squared_modulus(std::min(secular + root * oscillatory, limit));
  }
  const double phase = errors.phase_per_step * ratio * count;
  return sqrt(squares) + growth * abs(errors.amplitude_error) * count * (1 + phase_per_amplitude * phase / 2);
}

/// The sums of a ledger with its pending steps added.
class LedgerSums {
 public:
  struct Band {
    double secular;
    double oscillatory;
  };

  explicit LedgerSums(const ErrorLedger& ledger)
      : ledger_(ledger), scale_(ledger.norm > 0 ? ledger.latest.norm / ledger.norm : 0) {}

  /// A band stops gathering errors once it is out of phase, but keeps those that it has.
  Band operator[](Index band) const {
    const StepErrors& latest = ledger_.latest;
    const double old_secular = ledger_.secular[band];
    const double old_oscillatory = ledger_.oscillatory[band];
    const double fresh = scale_ * latest.oscillatory[band];
    const double secular = std::min(old_secular + ledger_.pending * scale_ * latest.secular[band],
                                    std::max(error_out_of_phase * scale_ * latest.waves[band], old_secular));
    const double oscillatory = sqrt(old_oscillatory * old_oscillatory + ledger_.pending * fresh * fresh);
    const double limit =
        std::max({error_out_of_phase * scale_ * latest.size[band], old_secular + old_oscillatory, fresh});
    const double kept = secular + oscillatory > limit ? limit / (secular + oscillatory) : 1;
    return {kept * secular, kept * oscillatory};
  }

  double amplitude_error() const {
    return ledger_.amplitude_error + ledger_.pending * scale_ * ledger_.latest.amplitude_error;
  }

  double phase_error() const {
    return ledger_.phase_error + phase_per_amplitude * ledger_.latest.phase_per_step * ledger_.pending *
                                     (ledger_.amplitude_error + amplitude_error()) / 2;
  }

 private:
  const ErrorLedger& ledger_;
  double scale_;  // The latest ‖u‖ over the largest.
};

/// The global error so far. Two solutions of one norm differ by at most twice that.
inline double global_error(const ErrorLedger& ledger) {
  const LedgerSums sums(ledger);
  double squares = 0;
  for (Index band = 0; band < ledger.secular.size(); ++band) {
    const auto [secular, oscillatory] = sums[band];
    squares += squared_modulus(secular + oscillatory);
  }
  const double missed = ledger.missed > 0 ? ledger.missed / std::max(ledger.norm, ledger.missed) : 0;
  return std::min(sqrt(squares) + missed + abs(sums.amplitude_error()) + abs(sums.phase_error()), 2.0);
}

/// The part of that in the bands whose waves are mostly out of phase. Somewhat shorter steps would not help
/// it.
inline double error_of_lost_waves(const ErrorLedger& ledger) {
  constexpr double mostly = 0.5;  // Of their size.
  const LedgerSums sums(ledger);
  double squares = 0;
  for (Index band = 0; band < ledger.secular.size(); ++band) {
    const auto [secular, oscillatory] = sums[band];
    const double error = secular + oscillatory;
    squares +=
        error * ledger.norm > mostly * ledger.latest.size[band] * ledger.latest.norm ? error * error : 0;
  }
  return sqrt(squares);
}

/// Whether a step of this length needs an estimate of its own. Early steps do more often, so that a short run
/// is judged well too.
inline bool needs_estimate(const ErrorLedger& ledger, double length, int interval) {
  // Further than this from the length that was estimated, the order no longer predicts the error.
  constexpr double longest = 1.25;
  constexpr double shortest = 0.9;
  return ledger.since_estimate >= std::min<std::int64_t>(interval, ledger.steps / 2) ||
         length > longest * ledger.latest_length || length < shortest * ledger.latest_length;
}

/// Makes these the errors that are charged for each step of this length.
inline void record_estimate(ErrorLedger& ledger, const StepErrors& errors, double length) {
  const LedgerSums sums(ledger);
  const double shrink = errors.norm > ledger.norm ? ledger.norm / errors.norm : 1;
  for (Index band = 0; band < ledger.secular.size(); ++band) {
    const auto [secular, oscillatory] = sums[band];
    ledger.secular[band] = shrink * secular;
    ledger.oscillatory[band] = shrink * oscillatory;
  }
  ledger.phase_error = shrink * sums.phase_error();
  ledger.amplitude_error = shrink * sums.amplitude_error();
  for (Bands* totals : {&ledger.secular, &ledger.oscillatory}) {
    if (totals->size() != errors.size.size()) {
      totals->conservativeResizeLike(Bands::Zero(errors.size.size()));
    }
  }
  ledger.norm = std::max(ledger.norm, errors.norm);
  ledger.latest = errors;
  ledger.latest_length = length;
  ledger.since_estimate = 0;
  ledger.pending = 0;
}

inline void charge_step(ErrorLedger& ledger, double length, int order) {
  ledger.pending += length == ledger.latest_length ? 1 : pow(length / ledger.latest_length, order + 1);
  ledger.elapsed += length;
  ++ledger.since_estimate;
  ++ledger.steps;
}

/// Whether all lists have one length, as they must.
inline bool is_consistent(const ErrorLedger& ledger) {
  const StepErrors& latest = ledger.latest;
  const auto lists = {&ledger.oscillatory, &latest.size, &latest.waves, &latest.secular, &latest.oscillatory};
  return std::all_of(lists.begin(), lists.end(),
                     [&](const Bands* list) { return list->size() == ledger.secular.size(); });
}

}  // namespace ono::detail
