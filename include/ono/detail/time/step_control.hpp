#pragma once

#include <algorithm>

#include <ono/detail/time/error_ledger.hpp>
#include <ono/detail/time/step_errors.hpp>

// How long the next step should be, given the errors of this one.
namespace ono::detail {

/// The error of a run of `steps` such steps, if they were `ratio` times as long.
inline double error_at(const StepErrors& errors, double steps, double ratio, double order) {
  return errors.over(steps, ratio, pow(ratio, order + 1));
}

/// The largest ratio in [low, high] whose error is within the target, or else `low`.
inline double ratio_for(const StepErrors& errors, double steps, double order, double target, double low,
                        double high) {
  constexpr double close_enough = 1.03;
  if (error_at(errors, steps, high, order) <= target) {
    return high;
  }
  while (high > close_enough * low) {
    const double middle = sqrt(low * high);
    (error_at(errors, steps, middle, order) <= target ? low : high) = middle;
  }
  return low;
}

struct StepVerdict {
  bool accepted;
  double ratio;  // Of the next step to this one.
  double cost;   // The share of the tolerance that this step has used.
};

/// An adaptive step is judged by the error of a whole call of `steps` such steps. What the earlier ones have
/// left of the tolerance is spread over the `left` that remain. A step that is a little too long is kept and
/// paid for by the later ones, since that is cheaper than taking it again.
inline StepVerdict judge_step(StepErrors& errors, double steps, double left, double spent, double tolerance,
                              int order) {
  constexpr double aim = 0.8;
  constexpr double most_shrinking = 0.1;
  constexpr double most_growth = 3;
  constexpr double least_growth = 1.15;  // A smaller gain would not repay the work for a new length.
  const double allowed = tolerance * std::clamp((1 - spent) * steps / left, 0.5, 5.0);
  // The steps themselves stir up fast waves of about the size of the tolerance, which are not worth
  // following.
  errors.give_up(1.5 * tolerance);
  // Short waves fall short of the order, and they bear most of the error of a long step.
  const double stiff_order = std::min(order, order / 2 + 2);
  const double power = (order + stiff_order) / 2;
  const double error = errors.over(steps);
  const double cost = std::max(error / tolerance / steps, squared_modulus(errors.over(1) / tolerance));
  if (!(error <= allowed)) {
    const bool kept = error <= 3 * allowed || cost <= 0.1 * (1 - spent);
    return {kept && cost <= std::max(1 - spent, 0.1),
            ratio_for(errors, steps, kept ? power : stiff_order, aim * allowed, most_shrinking, 0.9), cost};
  }
  const bool grows = error_at(errors, steps, least_growth, power) <= aim * allowed;
  return {true, grows ? ratio_for(errors, steps, power, aim * allowed, least_growth, most_growth) : 1, cost};
}

/// The relative error that the solver may leave in each of so many steps. It tends to change the size of u
/// the same way each time, and with that its speed.
inline double solver_tolerance(double tolerance, double steps, double turn) {
  constexpr double lag_weight = 0.1;
  return tolerance / (steps * (1 + lag_weight * steps * turn));
}

/// The error in time up to which the default step is the paper's, and a diagnosis has no complaint.
inline constexpr double tolerable_time_error = 1e-2;

/// By what to multiply a default step of this length, with `steps` of them to go. The errors count
/// against `reference` times the present ‖u‖. The result is `most` or less.
inline double default_step_ratio(const ErrorLedger& ledger, const StepErrors& errors, double length,
                                 double steps, Index modes, int order, double reference, double most) {
  constexpr double aim = 0.7;
  constexpr double least_room = 0.2;
  constexpr double notch = 0.9;
  constexpr double most_shrinking = 0.02;
  const double allowed = std::max(tolerable_time_error, norm_between(errors.size, modes, 2.0 / 3, 1));
  // What is left may always have its share of the whole run, however much the past has spent.
  const double share = steps / (steps + ledger.elapsed / length);
  const double room = reference * std::max(allowed - ledger.total(), least_room * share * allowed);
  // No step that one can afford follows the waves from a jump or a kink.
  const double lost = 2 * rough_part(errors.size, modes);

  double ratio = most;
  for (double target = room; ratio > most_shrinking && error_at(errors, steps, ratio, order) > target + lost;
       target = aim * room) {
    ratio *= notch;
  }
  return ratio;
}

}  // namespace ono::detail
