#pragma once

#include <algorithm>
#include <cstdint>

#include <ono/detail/solve/fineness.hpp>

namespace ono::detail {

/// Two passes that take steps side by side. The coarse one leads. The fine one follows it with shorter steps,
/// more unknowns and on a line a longer circle, so that it refines whatever the leader neglects.
class PassPair {
 public:
  /// The fewest evaluations between two meetings, of which each costs about twenty.
  static constexpr std::int64_t least_leg = 96;

  PassPair(const Survey& survey, const Fineness& fineness, int first_number, Work& work)
      : coarse(survey, fineness.coarse_plan(first_number), work),
        fine(survey, fineness.fine_plan(coarse.plan), work),
        survey_(survey),
        fineness_(fineness),
        work_(work),
        first_size_(coarse.plan.size) {}

  /// Takes both to the target or to an earlier time, which it returns. The legs double in length, so that a
  /// failure shows early.
  double meet(double target) {
    constexpr double longest_leg = 1e5;  // In work: a few hundredths of a second.
    constexpr double least_legs = 100;   // In all the work that is allowed.
    const std::int64_t before = coarse.report.evaluations;
    const double end = work_.spent + std::min(longest_leg, work_.limit / least_legs);
    const double time = coarse.advance(target, [&] {
      const std::int64_t done = coarse.report.evaluations - before;
      return done >= least_leg && (done >= before || work_.spent > end);
    });
    fine.resize(fineness_.fine_plan(coarse.plan).size);
    fine.advance(
        time, [] { return false; }, &coarse, fineness_.step_ratio());
    return time;
  }

  /// Whether the leader's steps are far worse than their order accounts for.
  bool is_unstable() const {
    constexpr double ratio = 30;
    return coarse.time_error() > ratio * fine.time_error();
  }

  /// Whether they have had to grow as they would before a blow-up.
  bool suspects_blow_up() const {
    constexpr Index growth = 4;
    return coarse.plan.size >= growth * first_size_ && fine.may_blow_up();
  }

  /// The fine one's modes, which are for this time.
  Profile profile(double time, double error) const { return profile_of(fine, fine.modes, time, error); }

  /// The state of the one that has come further. Its error is only its own estimate, or else `least_error`.
  Profile farthest(double least_error) const {
    const Pass& pass = survey_.problem.elapsed(fine.state.time) >= survey_.problem.elapsed(coarse.state.time)
                           ? fine
                           : coarse;
    return profile_of(pass, modes_of_coefficients(pass.state.coefficients), pass.state.time,
                      std::max(least_error, global_error(pass.state.detail_memory.errors)));
  }

  Pass coarse;
  Pass fine;

 private:
  Profile profile_of(const Pass& pass, const Modes& modes, double time, double error) const {
    const Problem& problem = survey_.problem;
    const double origin = pass.plan.circle.from + grid_speed(problem) * (time - problem.options.start);
    Profile profile{.time = time, .series = {origin, pass.plan.circle.length(), modes}, .error = error};
    if (fineness_.circles) {
      constexpr double rounding = 1e-6;  // Keeps the ends of a window inside.
      const Interval core = fineness_.circles->core().shifted(survey_.times.drift(time));
      profile.left = core.from - rounding * core.length();
      profile.right = core.to + rounding * core.length();
      profile.levels = survey_.levels_at(time);
    }
    return profile;
  }

  const Survey& survey_;
  const Fineness& fineness_;
  Work& work_;
  Index first_size_;
};

}  // namespace ono::detail
