#pragma once

#include <algorithm>
#include <exception>
#include <limits>

#include <ono/detail/base/tuning.hpp>
#include <ono/solve/solution.hpp>

namespace ono::detail {

/// Ends the passes of one method. The sentence is made where `solve` returns to the user.
struct Refused : std::exception {
  explicit Refused(Refusal why) : reason(why) {}

  static Refused for_work(double predicted) {
    Refused refused(Refusal::too_much_work);
    refused.work = predicted;
    return refused;
  }

  static Refused for_rounding(double left) {
    Refused refused(Refusal::rounding);
    refused.error = left;
    return refused;
  }

  Refusal reason;
  double work = 0;   // What the whole run would take, if that is the reason.
  double error = 0;  // What rounding leaves, likewise.
};

/// Refuses if rounding alone takes so much of a tolerance that no refinement can be expected to meet it.
inline void require_room_for_rounding(double rounding, double tolerance) {
  if (rounding > tolerance / 2) {
    throw Refused::for_rounding(rounding);
  }
}

/// The work of a call of `solve`, in the units of `max_work`.
struct Work {
  /// The unit is an implicit step for each unknown: about so many evaluations of the nonlinear term, and
  /// about so many nanoseconds where the prices of other work were measured.
  static constexpr double evaluations = 64;
  static constexpr double nanoseconds = 200;

  static constexpr double evaluations_of_adams = 2;  // In a step.

  static double of_evaluations(double count, Index unknowns) {
    return count * (static_cast<double>(unknowns) + tuning::price_of_step) / evaluations;
  }

  /// What is done between two returns to the caller.
  double portion() const { return std::min(tuning::portion, limit / tuning::least_portions); }

  /// Refuses if the rest cannot be afforded. A prediction that is made after little work may be far off, so
  /// it must be far over: twice the limit once a hundredth of that has been spent. `doubt` scales that
  /// margin, and is zero for a prediction that is exact.
  void require(double rest, double doubt = 1) const {
    if (is_outpaced(rest, doubt) ||
        spent + rest > limit * (1 + doubt * tuning::trusted_share * limit / (spent + 1)) ||
        spent > std::min(limit, budget)) {
      throw Refused::for_work(spent + rest);
    }
  }

  /// Steps find their length only after a while, so they get a part of the other method's work to show it.
  bool is_outpaced(double rest, double doubt) const {
    return rest > ceiling && (doubt == 0 || spent > tuning::trusted_share_of_rival * ceiling);
  }

  double limit;
  double spent = 0;
  double budget = std::numeric_limits<double>::max();   // For a trial, which need only predict the rest.
  double ceiling = std::numeric_limits<double>::max();  // Beyond it, another method would be quicker.
};

}  // namespace ono::detail
