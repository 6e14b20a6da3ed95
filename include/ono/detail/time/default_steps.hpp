#pragma once

#include <algorithm>

#include <ono/detail/space/bands.hpp>
#include <ono/detail/time/error_ledger.hpp>
#include <ono/detail/time/fixed_steps.hpp>

namespace ono::detail {

/// The error in time up to which the default step is the paper's, and a diagnosis has no complaint.
inline constexpr double tolerable_time_error = 1e-2;

/// The paper's equal steps. One whose error is too large is taken again, with shorter ones for the rest of
/// the call. See `StepController`.
template <class Taker>
class DefaultSteps : public FixedSteps<Taker> {
  using Fixed = FixedSteps<Taker>;
  using Fixed::plan_;
  using Fixed::taker_;
  using State = typename Taker::State;
  using Time = typename Taker::Time;
  using Request = typename Taker::Request;

 public:
  /// The paper takes its step from the initial data, so a later call does not lengthen it. `speed` is the
  /// highest from which a call has started.
  DefaultSteps(Taker& taker, const Plan<Time>& plan, const Time& speed, const Time& shortened)
      : Fixed(taker, plan,
              shortened > 0 ? std::min(shortened, taker.papers_step(speed)) : taker.papers_step(speed)),
        speed_(speed),
        shortened_(shortened) {}

  Verdict judge(const State& state, const Request& request, bool solved) {
    // A source can outgrow the step that suited the data. Without one, the failure is the user's to hear of.
    if (!solved && !taker_.system.depends_on_time()) {
      return Fixed::judge(state, request, solved);
    }
    ratio_ = !solved ? ratio_after_failure : this->estimate(state, request) ? best_ratio(state, request) : 1;
    if (taker_.is_estimated() && taker_.has_grown_noise(state)) {
      return {.stop = failed_by(Taker::Method::failure, request.dt)};
    }
    if (ratio_ >= 1 || (solved && is_harmless(state))) {
      constexpr double gentle = 0.8;  // Past a jump in time the old length may do again.
      ratio_ = std::max(ratio_, gentle);
      return {true, stop_if_lost(state, plan_, request.dt)};
    }
    shortened_ = abs(request.dt) * Time(ratio_);
    this->replan(shortened_);
    return {};
  }

  void move_on(State& state, const Request& request) {
    Fixed::move_on(state, request);
    if (ratio_ != 1) {
      shortened_ = abs(request.dt) * Time(ratio_);
      if (!this->is_done()) {
        this->replan(shortened_);
      }
    }
    state.detail_memory.plan = plan_;
    state.detail_memory.shortened_step = shortened_;
    state.detail_memory.wave_speed = speed_;
  }

 private:
  /// At a jump in time no length would do for a whole run, but one such step does no harm.
  bool is_harmless(const State& state) const {
    constexpr double harmless = tolerable_time_error / 1000;  // A run may have that many jumps.
    const StepErrors& errors = taker_.errors();
    return taker_.system.depends_on_time() && global_error(errors, 1) * errors.norm + taker_.missed() <
                                                  harmless * reference_norm(state, plan_, errors);
  }

  /// By what to multiply the step. It grows only if the system depends on time, which may have called for
  /// short steps for a moment only.
  double best_ratio(const State& state, const Request& request) {
    constexpr double growth = 1.6;     // Each change costs new factors, so they are few.
    constexpr double headroom = 1.25;  // Lest the longer step be shortened at once.
    constexpr double most_missed = tolerable_time_error / 4;  // Leaves room for the other errors.
    const auto length = static_cast<double>(abs(request.dt));
    if (taker_.system.depends_on_time()) {
      const Time speed = taker_.wave_speed(request.time + request.dt, taker_.next());
      const double to_papers = static_cast<double>(taker_.papers_step(speed)) / length;
      if (taker_.missed() > most_missed * reference_norm(state, plan_, taker_.errors()) ||
          growth * to_papers < 1) {
        constexpr double most_ratio = 0.5;  // The estimate says nothing of what the stages have missed.
        return std::min({tolerable_ratio(state, length, 1), to_papers, most_ratio});
      }
      if (to_papers > growth && state.detail_memory.shortened_step > 0 &&
          tolerable_ratio(state, length, headroom * growth) > growth) {
        return growth;
      }
    }
    return tolerable_ratio(state, length, 1);
  }

  /// The largest ratio up to `most` with which the error of the run stays tolerable, or below that in space.
  double tolerable_ratio(const State& state, double length, double most) const {
    constexpr double safety = 0.7;        // A step that has to shrink does so by enough to stay.
    constexpr double reserve = 0.2;       // Of its part of the error, which the rest of the run always gets.
    constexpr double resolution = 0.9;    // Of the search.
    constexpr double least_ratio = 0.02;  // The estimate of a step that is further off means little.
    const ErrorLedger& ledger = state.detail_memory.errors;
    const StepErrors& errors = taker_.errors();
    const auto steps = static_cast<double>(plan_.steps - plan_.done);
    const double allowed = std::max(tolerable_time_error, taker_.unresolved());
    const double part = steps / (steps + ledger.elapsed / length);
    const double room = (errors.norm > 0 ? reference_norm(state, plan_, errors) / errors.norm : 1) *
                        std::max(allowed - global_error(ledger), reserve * part * allowed);
    // No step that one can afford follows the waves from a jump or a kink.
    const double lost = 2 * rough_part(errors.size, taker_.system.mode_count());
    double ratio = most;
    for (double target = room;
         ratio > least_ratio && global_error(errors, steps, ratio, taker_.method.order()) > target + lost;
         target = safety * room) {
      ratio *= resolution;
    }
    return ratio;
  }

  Time speed_;
  Time shortened_;  // The step if its error has made it shorter than the paper's, or else zero.
  double ratio_ = 1;
};

}  // namespace ono::detail
