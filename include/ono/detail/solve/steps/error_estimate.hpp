#pragma once

#include <algorithm>
#include <cmath>

#include <ono/detail/solve/steps/pass_pair.hpp>

namespace ono::detail {

/// The error of the fine pass of a pair, from one comparison to the next. It is heuristic. docs/estimates.dox
/// has the formula, and the trials that set its weights.
class ErrorEstimate {
 public:
  ErrorEstimate(const ProblemScales& scales, const Discretisation& discretisation)
      : scales_(scales),
        problem_(scales.problem),
        grids_(*discretisation.grids),
        largest_norm_(discretisation.norm) {}

  /// At a time that both have reached.
  ErrorParts operator()(const PassPair& passes, double time) {
    const Pass& coarse = passes.coarse;
    const Pass& fine = passes.fine;
    const Comparison found = grids_.compare(coarse.modes, fine.modes, time);
    largest_norm_ = std::min(std::max(largest_norm_, found.norm), scales_.geometry->most_norm());
    const double unit = reciprocal_or_zero(largest_norm_);
    const double seen = unit * from_difference(passes, found.difference);
    const double truncation =
        unit * std::max(data_left_out(fine), truncation_of(fine, problem_.terms.drag.rate == 0));
    // Each pass passes over waves that are far below the tolerance, and may do so like the other.
    const double overlooked = largest_norm_ == 0 || time == problem_.options.start
                                  ? 0
                                  : tuning::negligible_part * problem_.tolerance();
    ErrorParts parts{.elapsed = problem_.elapsed(time)};
    parts.rounding = scales_.rounding_error(parts.elapsed) + rounding_of_steps(fine);
    for (const Index side : {0, 1}) {
      most_beyond_core_[side] = std::max(most_beyond_core_[side], found.beyond_core[side]);
    }
    parts.beyond_core = unit * grids_.lacking_in_windows(most_beyond_core_, time);
    parts.of_period = unit * found.of_period;
    parts.total = std::max({seen, unit * own_error(passes), unit * shared_error(passes), truncation,
                            parts.of_period, overlooked}) +
                  parts.rounding + parts.beyond_core;

    parts.in_time = passes.is_unstable() ? parts.total : unit * coarse.time_error();
    parts.in_space = std::max(truncation, unit * norm_beyond(coarse, fine));

    return parts;
  }

  double largest_norm() const { return largest_norm_; }

  void serialise(Archive& archive) {
    archive.numbers("estimate", largest_norm_, most_beyond_core_[0], most_beyond_core_[1]);
  }

 private:
  /// The fine pass is meant to be four times as good, which leaves it a third of the difference. It gets less
  /// credit as far as the steps' own estimates say that it is no better, and account for the difference.
  double from_difference(const PassPair& passes, double difference) const {
    const double own = passes.fine.time_error();
    const double gain = std::max(bounded_ratio(passes.coarse.time_error(), own), 1.0);
    return std::max(
        std::max(tuning::weight_of_difference, grids_.error_per_difference()) * difference,
        std::min(tuning::difference_without_gain * difference / gain, tuning::most_over_own * own));
  }

  /// The steps' own estimate guards against what escapes both passes alike. It is pessimistic, unless shorter
  /// steps have gained nothing, as when they span whole periods. The two may then agree by chance.
  static double own_error(const PassPair& passes) {
    const double ratio = std::min(bounded_ratio(passes.fine.time_error(), passes.coarse.time_error()), 1.0);
    return std::max(tuning::weight_of_own, tuning::own_without_gain * ratio * ratio) *
           passes.fine.time_error();
  }

  /// Steps of the lowest order are so long that the next term of their error may cancel the first, as where
  /// solitons collide. The error then hardly changes with the step, which at higher orders is rarer and less
  /// marked. Nor does it change for the short waves that the steps have given up, which both passes damp.
  static double shared_error(const PassPair& passes) {
    const bool is_lowest = passes.coarse.plan.stepper.adams_order == StepperChoice::lowest_order;
    const ErrorLedger& ledger = passes.fine.state.detail_memory.errors;
    // The error of a wave that a source drives keeps one sign, and the passes may have it alike by chance.
    const double driven = passes.fine.system().has_source() ? passes.fine.time_error() : 0;
    return std::max(
        {(is_lowest ? tuning::weight_of_coarse : tuning::weight_above_lowest) * passes.coarse.time_error(),
         error_of_lost_waves(ledger) * ledger.norm, driven});
  }

  double data_left_out(const Pass& pass) const {
    const double period = scales_.first_circle.length();
    const auto modes =
        static_cast<Index>(static_cast<double>(pass.plan.size) / 2 * period / pass.plan.circle.length());
    return scales_.data.tail(modes) * scales_.data.root_mean_square() * sqrt(period);
  }

  /// Their own errors add up like a random walk. Those of the weights do so in step, and make the size of a
  /// soliton drift, and with that its speed.
  static double rounding_of_steps(const Pass& pass) {
    return epsilon<double>() * (sqrt(static_cast<double>(pass.report.steps)) +
                                tuning::rounding_of_drift * pass.phase * pass.phase);
  }

  /// The norm of the fine pass's waves that are too short for the coarse one.
  static double norm_beyond(const Pass& coarse, const Pass& fine) {
    const double period = fine.plan.circle.length();
    const auto first =
        static_cast<Index>(static_cast<double>(coarse.modes.size()) * period / coarse.plan.circle.length());
    return sqrt(period) * root_mean_square(fine.modes, first);
  }

  /// The norm of the modes that a pass lacks, if its spectrum goes on falling as it does over its last two
  /// thirds: exponentially, or else like a power, for which the factor is that to the power log₂(3/2).
  static double truncation_of(const Pass& pass, bool is_smooth) {
    const Index count = pass.modes.size();
    const double finest = root_mean_square(pass.modes, 2 * count / 3);
    const double fall = finest * reciprocal_or_zero(root_mean_square(pass.modes, count / 3));
    return finest * (is_smooth ? fall : pow(fall, std::log2(1.5))) * sqrt(pass.plan.circle.length());
  }

  const ProblemScales& scales_;
  const Problem& problem_;
  const Grids& grids_;
  double largest_norm_;
  Array<double, 2> most_beyond_core_{};
};

}  // namespace ono::detail
