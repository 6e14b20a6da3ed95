#pragma once

#include <exception>
#include <limits>

#include <ono/solve/solution.hpp>

namespace ono::detail {

/// Ends the passes of one method. The sentence is made where `solve` returns to the user.
struct Refused : std::exception {
  explicit Refused(Refusal why, double its_figure = 0) : reason(why), figure(its_figure) {}

  Refusal reason;
  double figure;  // The work that is predicted, or the error that rounding leaves.
};

/// The work of a call of `solve`, in the units of `max_work`.
struct Work {
  /// The unit is an implicit step for each unknown: about so many evaluations of the nonlinear term, and
  /// about so many nanoseconds where the prices of other work were measured.
  static constexpr double evaluations = 64;
  static constexpr double nanoseconds = 200;

  static double of_evaluations(double count, Index unknowns) {
    constexpr double overhead = 64;  // Of a step, in unknowns.
    return count * (static_cast<double>(unknowns) + overhead) / evaluations;
  }

  /// Refuses if the rest cannot be afforded. A prediction that is made after little work may be far off, so
  /// it must be far over: twice the limit once a hundredth of that has been spent.
  void require(double rest, double doubt = 1) const {
    constexpr double trusted_after = 0.01;
    if (is_outpaced(rest, doubt) ||
        spent + rest > limit * (1 + doubt * trusted_after * limit / (spent + 1)) || spent > limit) {
      throw Refused(Refusal::too_much_work, spent + rest);
    }
  }

  /// Steps find their pace only after a while, so they get a part of the other method's work to show it.
  bool is_outpaced(double rest, double doubt) const {
    constexpr double trusted_after = 0.1;
    return rest > ceiling && (doubt == 0 || spent > trusted_after * ceiling);
  }

  double limit;
  double spent = 0;
  double ceiling = std::numeric_limits<double>::max();  // Beyond it, the other method would be quicker.
};

}  // namespace ono::detail
