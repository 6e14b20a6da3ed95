#pragma once

#include <algorithm>
#include <utility>

#include <ono/detail/solve/steps/blow_up.hpp>
#include <ono/detail/solve/steps/pass_plan.hpp>
#include <ono/detail/solve/work.hpp>
#include <ono/detail/space/resolution.hpp>

namespace ono::detail {

/// Decides when a pass needs more modes, and what that need shows.
class ModeGrowth {
 public:
  ModeGrowth(const ProblemScales& scales, Index first_size) : blow_up(scales), first_size_(first_size) {}

  /// From the norm in the finest modes, and the most that is allowed there. Not every step is estimated, so
  /// that norm is judged as it will be next time, if it grows on as it has. Modes that come too late leave
  /// free waves behind.
  bool needs_more(double finest, double allowed) {
    const double before = std::exchange(finest_, finest);
    const double growth = before > 0 ? std::clamp(finest / before, 1.0, tuning::most_growth_of_finest) : 1;
    return !is_resolved(growth * finest, allowed);
  }

  /// Gives a plan at least so many unknowns. The need for them may show an instability, which shortens the
  /// steps and ends their aliasing, or a blow-up, which ends the run.
  void grow(PassPlan& plan, Index size, const Modes& now, double time) {
    if (size > most_unknowns) {
      throw Refused(Refusal::too_many_unknowns);
    }
    if (spectrum_rises(now, plan.unresolved)) {
      plan.courant /= 2;
      plan.aliased = false;
    } else if (blow_up.blows_up(size, time, now)) {
      throw Refused(Refusal::blow_up);
    }
    plan.size = fast_length(size);
  }

  void forget() { finest_ = 0; }

  /// Whether a front is steepening, as it would on its way to far narrower solitons.
  bool sees_front(Index size) const { return size >= tuning::suspect_growth * first_size_; }

  bool suspects_blow_up(Index size, double time) const {
    return blow_up.is_suspected(first_size_, size, time);
  }

  BlowUpTest blow_up;

 private:
  /// One that rises towards its end has been filled by unstable steps, not by the solution.
  static bool spectrum_rises(const Modes& now, double unresolved) {
    const double finest_third = root_mean_square(now, 2 * now.size() / 3);
    return squared_modulus(root_mean_square(now, now.size() / 3)) < 2 * finest_third * finest_third &&
           finest_third > tuning::negligible_part * unresolved * root_mean_square(now);
  }

  Index first_size_;
  double finest_ = 0;  // The norm in the finest modes at the latest estimate.
};

}  // namespace ono::detail
