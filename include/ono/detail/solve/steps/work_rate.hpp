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
  void restart(double time) { recent_ = older_ = {problem_.elapsed(time), spent()}; }

  /// Nothing is known while the steps still grow from their short beginnings.
  std::optional<double> measure(const Pass& coarse, double time) {
    if (coarse.report.evaluations < tuning::least_between) {
      restart(time);
    }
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
};

}  // namespace ono::detail
