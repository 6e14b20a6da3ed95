#pragma once

#include <algorithm>
#include <cmath>

#include <ono/detail/solve/steps/comparison.hpp>
#include <ono/detail/solve/steps/pass_pair.hpp>

namespace ono::detail {

/// The error of the fine pass of a pair, from one comparison to the next. It is heuristic. docs/methods.md
/// has the formula, and the trials that set its weights.
class ErrorEstimate {
 public:
  ErrorEstimate(const ProblemScales& scales, const Discretisation& discretisation)
      : scales_(scales),
        problem_(scales.problem),
        circles_(discretisation.circles),
        largest_norm_(discretisation.norm) {}

  /// At a time that both have reached.
  ErrorParts operator()(const PassPair& passes, double time) {
    const Pass& coarse = passes.coarse;
    const Pass& fine = passes.fine;
    const Comparison found =
        circles_ ? compare_on_line(coarse, fine, *circles_, scales_.core_shift(time), scales_.levels_at(time))
                 : compare_on_circle(coarse, fine);
    largest_norm_ = std::min(std::max(largest_norm_, found.norm), scales_.most_norm());
    const double unit = reciprocal_or_zero(largest_norm_);
    const double seen = unit * from_difference(passes, found.difference);
    const double truncation =
        unit * std::max(data_left_out(fine), truncation_of(fine, problem_.terms.drag.rate == 0));
    // Each pass passes over waves that are far below the tolerance, and may do so like the other.
    constexpr double negligible = 0.05;
    const double overlooked = largest_norm_ == 0 || time == problem_.options.start ? 0
                              : circles_                                           ? scales_.line->level()
                                         : negligible * problem_.tolerance();

    ErrorParts parts{.elapsed = problem_.elapsed(time)};
    parts.rounding = scales_.rounding_error(parts.elapsed) + rounding_of_steps(fine);
    parts.beyond_core = circles_ ? unit * beyond_core(found, time) : 0;
    parts.total = std::max({seen, unit * own_error(passes), truncation, overlooked}) + parts.rounding +
                  parts.beyond_core;
    parts.at_end = std::max(parts.total, projected(seen, parts.elapsed));
    parts.in_time = passes.is_unstable() ? parts.total : unit * coarse.time_error();
    parts.in_space = std::max(truncation, unit * norm_beyond(coarse, fine));
    parts.shared = unit * shared_error(passes);
    return parts;
  }

  template <class Archive>
  void serialise(Archive& archive) {
    archive.numbers("estimate", largest_norm_, most_beyond_core_[0], most_beyond_core_[1]);
  }

 private:
  /// The fine pass is meant to be four times as good, which leaves it a third of the difference. It gets less
  /// credit as far as the steps' own estimates say that it is no better, and account for the difference.
  double from_difference(const PassPair& passes, double difference) const {
    constexpr double usual = 0.45;
    constexpr double without_gain = 1.5;
    constexpr double most_over_own = 5;
    const double own = passes.fine.time_error();
    const double gain = std::max(bounded_ratio(passes.coarse.time_error(), own), 1.0);
    return std::max(std::max(usual, circles_ ? circles_->error_per_difference() : 0) * difference,
                    std::min(without_gain * difference / gain, most_over_own * own));
  }

  /// The steps' own estimate guards against what escapes both passes alike. It is pessimistic, unless shorter
  /// steps have gained nothing, as when they span whole periods. The two may then agree by chance.
  static double own_error(const PassPair& passes) {
    constexpr double usual = 0.35;
    constexpr double without_gain = 0.8;
    const double ratio = std::min(bounded_ratio(passes.fine.time_error(), passes.coarse.time_error()), 1.0);
    return std::max(usual, without_gain * ratio * ratio) * passes.fine.time_error();
  }

  /// Steps of the lowest order are so long that the next term of their error may cancel the first, as where
  /// solitons collide. The error then hardly changes with the step. Nor does it for the short waves that the
  /// steps have given up, which both passes damp.
  static double shared_error(const PassPair& passes) {
    // The error has reached 1.3 times the coarse pass's own estimate, and may be three times the result.
    constexpr double part = 0.45;
    const bool is_lowest = passes.coarse.plan.stepper.adams_order == StepperChoice::lowest_order;
    const ErrorLedger& ledger = passes.fine.state.detail_memory.errors;
    // The error of a wave that a source drives keeps one sign, and the passes may have it alike by chance.
    const double driven = passes.fine.system().has_source() ? passes.fine.time_error() : 0;
    return std::max({is_lowest ? part * passes.coarse.time_error() : 0,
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
    constexpr double of_drift = 0.02;  // Fitted to solitons.
    return epsilon<double>() *
           (sqrt(static_cast<double>(pass.report.steps)) + of_drift * pass.phase * pass.phase);
  }

  /// What a window may hold that reaches beyond the core, now or at the end.
  double beyond_core(const Comparison& found, double time) {
    constexpr double caution = 2;  // Waves that have crossed the strip one by one may all be in the window.
    const std::vector<double>& times = problem_.options.times;
    const bool kept =
        std::binary_search(times.begin() + (scales_.line->samples_start ? 1 : 0), times.end(), time,
                           [&](double p, double q) { return problem_.elapsed(p) < problem_.elapsed(q); });
    const Interval last = scales_.line->window_at(problem_.options.until);
    const Interval seen = kept ? last.joined(scales_.line->window_at(time)) : last;
    for (const Index side : {0, 1}) {
      most_beyond_core_[side] = std::max(most_beyond_core_[side], found.beyond_core[side]);
    }
    return caution * ((seen.from < circles_->core().from ? most_beyond_core_[0] : 0) +
                      (seen.to > circles_->core().to ? most_beyond_core_[1] : 0));
  }

  /// An error at the end, if it grows on as the same power of t, up to the second.
  double projected(double error, double elapsed) {
    constexpr double lever = 1.5;   // The least ratio of two times that shows a power.
    constexpr double farthest = 4;  // No power holds over more of a run, as errors often level off.
    double power = 1;
    if (elapsed >= lever * earlier_time_) {
      power = earlier_error_ > 0 && earlier_time_ > 0
                  ? std::clamp(log(error / earlier_error_) / log(elapsed / earlier_time_), 0.0, 2.0)
                  : 1;
      earlier_time_ = elapsed;
      earlier_error_ = error;
    }
    return elapsed > 0 ? error * pow(std::min(problem_.span() / elapsed, farthest), power) : error;
  }

  const ProblemScales& scales_;
  const Problem& problem_;
  const std::optional<LineCircles>& circles_;
  double largest_norm_;
  Array<double, 2> most_beyond_core_{};
  double earlier_time_ = 0;
  double earlier_error_ = 0;
};

}  // namespace ono::detail
