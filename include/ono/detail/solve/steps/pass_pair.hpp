#pragma once

#include <algorithm>
#include <cstdint>

#include <ono/detail/solve/steps/discretisation.hpp>
#include <ono/detail/solve/steps/pass.hpp>

namespace ono::detail {

/// Two passes that take steps side by side. The coarse one goes first. The fine one follows it with shorter
/// steps, more unknowns and on a line a longer circle, so that it refines whatever the other neglects.
class PassPair {
 public:
  PassPair(const ProblemScales& scales, const Discretisation& discretisation, int first_number, Work& work)
      : coarse(*discretisation.grids, discretisation.coarse_plan(first_number), work),
        fine(*discretisation.grids, discretisation.fine_plan(coarse.plan), work),
        scales_(scales),
        discretisation_(discretisation),
        work_(work) {}

  /// Takes both from a time to the target or to an earlier time, which it returns. The intervals double in
  /// length, so that a failure shows early.
  double advance(double from, double target) {
    if (const double longest = discretisation_.grids->longest_unwatched(from); abs(target - from) > longest) {
      target = from + std::copysign(longest, target - from);
    }
    const std::int64_t before = coarse.report.evaluations;
    const double end = work_.spent + work_.portion();
    const double time = coarse.advance(target, [&] {
      const std::int64_t done = coarse.report.evaluations - before;
      return done >= tuning::least_between && (done >= before || work_.spent > end);
    });
    fine.resize(discretisation_.fine_plan(coarse.plan).size);
    const auto minds_work = [&] { return work_.require(0), false; };
    fine.advance(time, minds_work, &coarse, discretisation_.step_ratio());
    return time;
  }

  /// Whether the coarse pass's steps are far worse than their order accounts for.
  bool is_unstable() const {
    return coarse.time_error() >
           std::max(tuning::unstable_ratio * fine.time_error(),
                    tuning::negligible_part * coarse.plan.tolerance * coarse.state.detail_memory.errors.norm);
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
    Profile profile = discretisation_.grids->profile({origin, pass.plan.circle.length(), modes}, time);
    profile.error = error;
    return profile;
  }

  const ProblemScales& scales_;
  const Discretisation& discretisation_;
  Work& work_;
};

}  // namespace ono::detail
