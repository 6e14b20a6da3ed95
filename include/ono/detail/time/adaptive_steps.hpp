#pragma once

#include <algorithm>
#include <cstdint>
#include <limits>
#include <utility>

#include <ono/detail/time/error_ledger.hpp>
#include <ono/detail/time/loop.hpp>
#include <ono/detail/time/plan.hpp>
#include <ono/detail/time/step_errors.hpp>

namespace ono::detail {

/// Leaves the shortest waves out of the errors, to this norm in all.
inline void ignore_shortest_waves(StepErrors& errors, double amount) {
  double left = amount * amount;
  for (Index band = errors.size.size() - 1; band >= 0 && left > 0; --band) {
    const double squared = squared_modulus(std::max(errors.waves[band], errors.oscillatory[band]));
    const double taken = std::min(left, squared);
    const double kept = taken > 0 ? sqrt(1 - taken / squared) : 1;
    left -= taken;
    errors.waves[band] *= kept;
    errors.secular[band] *= kept;
    errors.oscillatory[band] *= kept;
  }
}

/// Steps that keep the global error of a call near its tolerance. Each is judged by the error of a whole call
/// of such steps, and what the earlier ones have left of the tolerance is spread over those that remain. The
/// numbers are heuristic, and tuned on solitons, radiation and wave packets. See `StepController`.
template <class Taker>
class AdaptiveSteps {
  using State = typename Taker::State;
  using Time = typename Taker::Time;
  using Request = typename Taker::Request;

 public:
  AdaptiveSteps(Taker& taker, const Plan<Time>& plan, const State& state)
      : taker_(taker),
        plan_(plan),
        span_(abs(plan.until - plan.start)),
        wanted_(state.detail_memory.proposed_step) {
    // An earlier call that was this much shorter says nothing of this one.
    constexpr int unrelated = 1'000'000;
    if (plan.done == 0 && wanted_ <= span_ / unrelated) {
      wanted_ = std::min<Time>(Taker::Method::stages * taker.papers_step(state), span_);
    }
  }

  bool is_done() const { return plan_.reached == plan_.until; }

  /// The last two steps share what is left, so that neither is a sliver. The others are multiples of the
  /// rounding of t, so that their sum is exact.
  Proposal<Time> propose(const State& state) {
    const Time left = plan_.until - plan_.reached;
    const Time allowed =
        std::min({wanted_, limit, plan_.max_step > 0 ? plan_.max_step : span_, taker_.longest_step(state)});
    const Time farthest = std::max<Time>(abs(plan_.start), abs(plan_.until));
    Time length = abs(left);
    if (length > allowed) {
      length = farthest - (farthest - std::min<Time>(allowed, length / 2));
      // At a jump in time, a few steps may be far shorter than a whole run of them could be.
      constexpr int fewest_units = 4;  // In the last place of t, so that the stages have times of their own.
      const Time shortest = taker_.system.depends_on_time() ? Time(fewest_units * epsilon<Time>() * farthest)
                                                            : Time(span_ / Time(max_steps));
      if (!(length >= shortest) || plan_.done >= max_steps) {
        return {.stop = failed_by(StepFailure::step_too_short, allowed)};
      }
    }
    // What the solver leaves changes the size of u the same way each time, and with that its speed.
    constexpr double weight_of_phase = 0.1;
    const auto steps = static_cast<double>(span_ / length);
    const double phase = steps * state.detail_memory.errors.latest.phase_per_step;
    return {left > 0 ? length : Time(-length), tolerance() / (steps * (1 + weight_of_phase * phase))};
  }

  Verdict judge(const State& state, const Request& request, bool solved) {
    const Time length = abs(request.dt);
    const bool retried = std::exchange(rejected_, true);
    if (!solved) {
      wanted_ = length * Time(ratio_after_failure);
      return {};
    }
    next_ = wanted_;
    cost_ = 0;
    const bool must_estimate = retried || taker_.method.estimate_interval(request) == 0;
    if ((estimates || must_estimate) &&
        taker_.estimate(state, request, probe_spacing(state, plan_), retried)) {
      // Rounding errors add up like a random walk, and no shorter step gets below a few times their sum.
      constexpr double a_few = 4;
      const double attainable =
          a_few * taker_.method.relative_rounding() * sqrt(static_cast<double>(span_ / length));
      const double reference = reference_norm(state, plan_, taker_.errors());
      const double norm = taker_.errors().norm;
      auto [accepted, ratio] =
          weigh(request, std::max(norm > 0 ? tolerance() * reference / norm : 1, attainable));
      if (accepted && reference > 0 && is_time_to_probe(state, request, ratio)) {
        const Weighed probed = weigh_oscillations(request, std::max(tolerance(), attainable) * reference);
        accepted = probed.accepted;
        ratio = std::min(ratio, probed.ratio);
      }
      next_ = length * Time(std::min(ratio, taker_.method.longest_ratio()));
      if (!accepted || taker_.missed() > std::max(tolerance(), attainable) * reference / 2) {
        wanted_ = accepted ? Time(length * Time(ratio_after_failure)) : next_;
        return {};
      }
      // A step that something else has cut short does not shorten the next.
      next_ = length < wanted_ && ratio >= 1 ? std::max(next_, wanted_) : next_;
      cost_ *= static_cast<double>(std::max<std::int64_t>(state.detail_memory.errors.since_estimate, 1));
    }
    rejected_ = false;
    return {true, stop_if_lost(state, plan_, request.dt)};
  }

  void move_on(State& state, const Request& request) {
    ++plan_.done;
    plan_.spent += cost_;
    plan_.reached =
        request.dt == plan_.until - plan_.reached ? plan_.until : Time(plan_.reached + request.dt);
    state.time = plan_.reached;
    state.detail_memory.plan = plan_;
    state.detail_memory.proposed_step = wanted_ = next_;
  }

  /// A bound on the next step, for a client to change as the run goes.
  Time limit = std::numeric_limits<Time>::infinity();

  /// A client that has edited the state turns this off for as long as the estimates would see the edit.
  bool estimates = true;

  /// A client that keeps the steps shorter than some which have followed the functions of time turns this
  /// off.
  bool probes_oscillations = true;

  /// Short waves of this relative size need not be followed, however tight the tolerance is.
  double negligible = 0;

  /// The part of an error in the size of u that later steps will not undo.
  double lasting = 1;

 private:
  static constexpr double least_ratio = 0.1;  // The usual bounds on the change of a step.
  static constexpr double most_ratio = 3;
  static constexpr double least_growth = 1.15;  // A smaller change would not repay the work for a new length.
  static constexpr double least_shrinking = 0.9;
  static constexpr double most_excess = 3;  // Of the error of a step that is kept.

  struct Weighed {
    bool accepted;
    double ratio;  // Of the next step to this one.
  };

  double tolerance() const { return static_cast<double>(plan_.tolerance); }

  /// A step that is a little too long is kept and paid for by the later ones, since that is cheaper than
  /// taking it again. `tolerance` is relative to the present ‖u‖.
  Weighed weigh(const Request& request, double tolerance) {
    constexpr double safety = 0.8;        // Of the error that a new length aims at.
    constexpr double least_budget = 0.5;  // Bounds on what the savings or debts of the past do to a step.
    constexpr double most_budget = 5;
    constexpr double small_cost = 0.1;  // Of the tolerance. One step may use that much, as at a jump.
    constexpr double own_noise = 1.5;   // The steps stir up fast waves of this many tolerances themselves.

    // No whole call has room for more than `max_steps`. Shorter ones are of a pulse, which takes about so
    // many.
    constexpr double steps_in_pulse = 1000;

    const auto in_call = static_cast<double>(span_ / abs(request.dt));
    const double steps = in_call > static_cast<double>(max_steps) ? steps_in_pulse : in_call;
    const auto left = static_cast<double>((plan_.until - plan_.reached) / request.dt);
    const double unspent = 1 - plan_.spent;
    const double allowed = tolerance * std::clamp(unspent * in_call / left, least_budget, most_budget);
    errors_ = taker_.errors();
    errors_.amplitude_error *= lasting;
    ignore_shortest_waves(errors_, std::max(own_noise, negligible / this->tolerance()) * tolerance);
    const double error = global_error(errors_, steps);
    cost_ = std::max(error / tolerance / steps, squared_modulus(global_error(errors_, 1) / tolerance));

    // Short waves have only the order of the stages plus two, and they bear most of the error of a long step.
    const int order = taker_.method.order();
    const double stiff_order = std::min(order, order / 2 + 2);
    const double mean_order = (order + stiff_order) / 2;
    const double target = safety * allowed;
    if (!(error <= allowed)) {
      const bool close = error <= most_excess * allowed || cost_ <= small_cost * unspent;
      return {close && cost_ <= std::max(unspent, small_cost),
              ratio_for(target, steps, close ? mean_order : stiff_order, least_ratio, least_shrinking)};
    }
    const bool grows = global_error(errors_, steps, least_growth, mean_order) <= target;
    return {true, grows ? ratio_for(target, steps, mean_order, least_growth, most_ratio) : 1};
  }

  /// Probing the functions of time costs a few steps, so it is done before they grow, and else now and then.
  bool is_time_to_probe(const State& state, const Request& request, double ratio) const {
    constexpr std::int64_t interval = 48;
    const ErrorLedger& ledger = state.detail_memory.errors;
    const bool grows = abs(request.dt) * Time(ratio) > wanted_;
    const bool is_due = ledger.steps % interval < std::max<std::int64_t>(ledger.since_estimate, 1);
    return probes_oscillations && taker_.system.depends_on_time() && (grows || is_due);
  }

  /// Steps that span the periods of a source or a coefficient miss its resonance with a wave. Their estimate
  /// does not show that, since the wave never appears. So whatever could add up to a part of the `allowed`
  /// norm over the whole call must be followed.
  Weighed weigh_oscillations(const Request& request, double allowed) {
    constexpr double part = 0.05;  // The probe shows about half an oscillation, and no estimate counts it.
    constexpr double safety = 0.5;
    const TimeStencil stencil = taker_.method.stencil(request);
    const double harmless = part * allowed / static_cast<double>(span_);
    const double excess = bounded_ratio(taker_.system.unfollowed(request.u, stencil, harmless), harmless);
    const double ratio = pow(safety / excess, 1.0 / stencil.degree);
    return {excess <= most_excess, excess > 1             ? std::clamp(ratio, least_ratio, least_shrinking)
                                   : ratio < least_growth ? 1
                                                          : ratio};
  }

  /// The largest ratio in [low, high] whose error is within the target, or else `low`, by bisection.
  double ratio_for(double target, double steps, double order, double low, double high) const {
    constexpr double resolution = 1.03;  // Well within `least_shrinking`.
    if (global_error(errors_, steps, high, order) <= target) {
      return high;
    }
    while (high > resolution * low) {
      const double middle = sqrt(low * high);
      (global_error(errors_, steps, middle, order) <= target ? low : high) = middle;
    }
    return low;
  }

  Taker& taker_;
  Plan<Time> plan_;
  Time span_;
  Time wanted_;      // The length that the errors call for.
  Time next_ = 0;    // The same once the latest attempt is committed.
  double cost_ = 0;  // The fraction of the tolerance that it uses.
  bool rejected_ = false;
  StepErrors& errors_ = taker_.scratch_errors;
};

}  // namespace ono::detail
