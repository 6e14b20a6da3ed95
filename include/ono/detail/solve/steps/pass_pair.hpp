#pragma once

#include <algorithm>
#include <cstdint>

#include <ono/detail/solve/steps/discretisation.hpp>

namespace ono::detail {

/// Two passes that take steps side by side. The coarse one goes first. The fine one follows it with shorter
/// steps, more unknowns and on a line a longer circle, so that it refines whatever the other neglects.
class PassPair {
 public:
  /// The fewest evaluations between two comparisons, of which each costs about twenty.
  static constexpr std::int64_t least_between = 96;

  PassPair(const ProblemScales& scales, const Discretisation& discretisation, int first_number, Work& work)
      : coarse(scales, discretisation.coarse_plan(first_number), work),
        fine(scales, discretisation.fine_plan(coarse.plan), work),
        scales_(scales),
        discretisation_(discretisation),
        work_(work) {}

  /// Takes both from a time to the target or to an earlier time, which it returns. The intervals double in
  /// length, so that a failure shows early.
  double advance(double from, double target) {
    if (const auto& circles = discretisation_.circles;
        circles && abs(target - from) > circles->longest_unwatched(from)) {
      target = from + std::copysign(circles->longest_unwatched(from), target - from);
    }
    coarse_before_ = coarse.state.detail_memory.plan;
    fine_before_ = fine.state.detail_memory.plan;
    const std::int64_t before = coarse.report.evaluations;
    const double end = work_.spent + work_.portion();
    const double time = coarse.advance(target, [&] {
      const std::int64_t done = coarse.report.evaluations - before;
      return done >= least_between && (done >= before || work_.spent > end);
    });
    fine.resize(discretisation_.fine_plan(coarse.plan).size);
    const auto minds_work = [&] { return work_.require(0), false; };
    fine.advance(time, minds_work, &coarse, discretisation_.step_ratio());
    return time;
  }

  /// Whether the coarse pass's steps are far worse than their order accounts for.
  bool is_unstable() const {
    constexpr double ratio = 30;        // The order accounts for 4, and the estimates scatter by about 5.
    constexpr double noticeable = 0.1;  // Of its tolerance. Smaller estimates scatter far more.
    return coarse.time_error() >
           std::max(ratio * fine.time_error(),
                    noticeable * coarse.plan.tolerance * coarse.state.detail_memory.errors.norm);
  }

  /// Whether the coarse pass's latest steps were kept short by waves that the fine pass does not have.
  bool is_spoiled() const {
    constexpr double ratio = 200;    // Of the tolerance that they have used. The order accounts for 4.
    constexpr double binding = 0.1;  // Steps that use less of their share are not held by their error.
    const Plan<double>& now = coarse.state.detail_memory.plan;
    const double share = abs(now.reached - coarse_before_.reached) / scales_.problem.span();
    const double used = now.spent - coarse_before_.spent;
    const double by_fine = fine.state.detail_memory.plan.spent - fine_before_.spent;
    return by_fine > 0 && used > std::max(ratio * by_fine, binding * share);
  }

  /// The fine one's modes, which are for this time.
  Profile profile(double time, double error) const { return profile_of(fine, fine.modes, time, error); }

  /// The state of the one that has come further. Its error is only its own estimate, or else `least_error`.
  Profile farthest(double least_error) const {
    const Pass& pass = scales_.problem.elapsed(fine.state.time) >= scales_.problem.elapsed(coarse.state.time)
                           ? fine
                           : coarse;
    return profile_of(pass, modes_of_coefficients(pass.state.coefficients), pass.state.time,
                      std::max(least_error, global_error(pass.state.detail_memory.errors)));
  }

  Pass coarse;
  Pass fine;

 private:
  Profile profile_of(const Pass& pass, const Modes& modes, double time, double error) const {
    const Problem& problem = scales_.problem;
    const double origin = pass.plan.circle.from + grid_speed(problem) * (time - problem.options.start);
    Profile profile{.time = time, .series = {origin, pass.plan.circle.length(), modes}, .error = error};
    if (scales_.line && scales_.line->samples_start && time == problem.options.start) {
      const double period = profile.series.period;
      profile.series = scales_.data_in_window(period / static_cast<double>(pass.plan.size), period);
    } else if (discretisation_.circles) {
      constexpr double rounding = 1e-6;  // Keeps the ends of a window inside.
      const Interval core = discretisation_.circles->core().shifted(scales_.time_dependence.drift(time));
      profile.left = core.from - rounding * core.length();
      profile.right = core.to + rounding * core.length();
      profile.levels = scales_.levels_at(time);
    }
    return profile;
  }

  const ProblemScales& scales_;
  const Discretisation& discretisation_;
  Work& work_;
  Plan<double> coarse_before_;  // As they were before the latest `advance`.
  Plan<double> fine_before_;
};

}  // namespace ono::detail
