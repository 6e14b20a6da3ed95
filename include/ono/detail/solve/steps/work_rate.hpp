#pragma once

#include <algorithm>
#include <optional>

#include <ono/detail/solve/steps/pass_pair.hpp>

namespace ono::detail {

/// The work that a pair of passes takes for each unit of time, over the latter half or more of its run.
class WorkRate {
 public:
  WorkRate(const Problem& problem, const Work& work)
      : problem_(problem), work_(work), first_work_(work.spent) {}

  double spent() const { return work_.spent - first_work_; }

  /// Forgets the rate before this time.
  void restart(double time) {
    recent_ = older_ = {problem_.elapsed(time), spent()};
    step_ = 0;
  }

  /// Nothing is known while the steps still grow from their short beginnings.
  std::optional<double> measure(const Pass& coarse, double time) {
    const double step = coarse.state.detail_memory.proposed_step;
    const std::int64_t evaluations = coarse.report.evaluations;
    const bool is_starting = evaluations < tuning::least_between ||
                             (step > tuning::starting_growth * step_ && evaluations < tuning::longest_start);
    if (is_starting) {
      restart(time);
    }
    step_ = step;
    const Mark now{problem_.elapsed(time), spent()};
    if (now.elapsed == older_.elapsed) {
      return {};
    }
    if (now.work >= 2 * recent_.work) {
      older_ = std::exchange(recent_, now);
    }
    const double rate = (now.work - older_.work) / (now.elapsed - older_.elapsed);
    return may_ease(problem_) ? std::min(rate, now.work / now.elapsed) : rate;
  }

 private:
  struct Mark {
    double elapsed = 0;
    double work = 0;
  };

  const Problem& problem_;
  const Work& work_;
  double first_work_;
  Mark older_;
  Mark recent_;
  double step_ = 0;  // The coarse pass's, at the latest comparison.
};

}  // namespace ono::detail
