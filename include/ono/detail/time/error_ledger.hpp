#pragma once

#include <algorithm>
#include <cstdint>

#include <ono/detail/scheme/bands.hpp>
#include <ono/detail/time/step_errors.hpp>

namespace ono::detail {

/// The error in time that a run has gathered, relative to the largest ‖u‖ so far. A fixed step is not always
/// estimated: it is then charged at the rate of the latest one that was.
struct ErrorLedger {
  /// Whether a fixed step of this length is to be estimated. Early ones are more often, so that a short run
  /// is judged well too.
  bool needs_estimate(double length, int interval) const {
    return since_estimate >= std::min<std::int64_t>(interval, steps / 2) || length > 1.25 * latest_length ||
           length < 0.9 * latest_length;
  }

  /// Takes the estimate for a step of this length, which is then to be charged.
  void set_rate(const StepErrors& errors, double length) {
    settle();
    latest = errors;
    latest_length = length;
    since_estimate = 0;
    if (lasting.size() != errors.size.size()) {
      lasting.setZero(errors.size.size());
      passing.setZero(errors.size.size());
    }
    if (errors.norm > norm) {
      const double shrink = norm / errors.norm;
      for (Index band = 0; band < lasting.size(); ++band) {
        lasting[band] *= shrink;
        passing[band] *= shrink;
      }
      drift *= shrink;
      lag *= shrink;
      norm = errors.norm;
    }
  }

  void charge(double length, int order) {
    const double ratio = length / latest_length;
    pending += ratio == 1 ? 1 : pow(ratio, order + 1);
    elapsed += length;
    ++since_estimate;
    ++steps;
  }

  /// The error after `more` steps like the latest.
  double total(double more = 0) const {
    const double count = pending + more;
    double squares = 0;
    for (Index band = 0; band < lasting.size(); ++band) {
      const Totals totals = band_after(band, count);
      const double error = std::min(totals.lasting + totals.passing, totals.limit);
      squares += error * error;
    }
    const double missed = unseen > 0 ? unseen / std::max(norm, unseen) : 0;
    return std::min(sqrt(squares) + missed + abs(drift_after(count)) + abs(lag_after(count)), 2.0);
  }

  /// Whether all lists have one length, as they must.
  bool is_consistent() const {
    const Index bands = lasting.size();
    return passing.size() == bands && latest.size.size() == bands && latest.waves.size() == bands &&
           latest.lasting.size() == bands && latest.passing.size() == bands;
  }

  double norm = 0;     // The largest ‖u‖.
  double elapsed = 0;  // The length of all steps, forwards or backwards.
  std::int64_t steps = 0;
  Bands lasting;
  Bands passing;
  double drift = 0;
  double lag = 0;     // What the drift has done to the phase.
  double unseen = 0;  // The norm of what the steps have missed of the functions of time. It is not relative.

  StepErrors latest;
  double latest_length = 0;
  std::int64_t since_estimate = 0;
  double pending = 0;  // Steps like the latest that the sums above do not hold yet.

 private:
  struct Totals {
    double lasting;
    double passing;
    double limit;
  };

  double share() const { return norm > 0 ? latest.norm / norm : 0; }

  /// A band stops gathering errors once it has lost itself, but keeps those that it has.
  Totals band_after(Index band, double count) const {
    const double fresh = share() * latest.passing[band];
    const double limit =
        std::max({StepErrors::most_lost * share() * latest.size[band], lasting[band] + passing[band], fresh});
    const double most = std::max(StepErrors::most_lost * share() * latest.waves[band], lasting[band]);
    return {std::min(lasting[band] + count * share() * latest.lasting[band], most),
            sqrt(passing[band] * passing[band] + count * fresh * fresh), limit};
  }

  double drift_after(double count) const { return drift + count * share() * latest.drift; }

  double lag_after(double count) const {
    return lag + StepErrors::lag_per_drift * latest.turn * count * (drift + drift_after(count)) / 2;
  }

  void settle() {
    for (Index band = 0; band < lasting.size(); ++band) {
      const Totals totals = band_after(band, pending);
      const double sum = totals.lasting + totals.passing;
      const double kept = sum > totals.limit ? totals.limit / sum : 1;
      lasting[band] = kept * totals.lasting;
      passing[band] = kept * totals.passing;
    }
    lag = lag_after(pending);
    drift = drift_after(pending);
    pending = 0;
  }
};

}  // namespace ono::detail
