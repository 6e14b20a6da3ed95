#pragma once

#include <algorithm>
#include <vector>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/time/fingerprint.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// An observer that builds the paper's u^{Δx}(x, t), the function that its theorem is about. It is linear
/// in t from u⁰ to the first mean u^{1/2}, from each mean u^{n+1/2} to the next, and from the last of them to
/// the final state. It keeps one vector of coefficients for each step, and the scheme must outlive it.
template <Scheme S>
class TimeInterpolant {
 public:
  using Real = typename S::Real;    ///< The scheme's.
  using Time = typename S::Time;    ///< The scheme's.
  using State = typename S::State;  ///< The scheme's.

  /// `initial` is the state from which the run starts. The run must go forwards.
  TimeInterpolant(const S& scheme, const State& initial)
      : scheme_(&scheme), knots_(2, without_past(initial)) {}

  /// Adds the step that ended at this state.
  void operator()(const State& state) {
    State& last = knots_.back();
    detail::require(state.time > last.time && state.coefficients.size() == last.coefficients.size(),
                    "TimeInterpolant got t = ", state.time, " after t = ", last.time,
                    ", but needs the steps of one run forwards");
    last.time = (last.time + state.time) / 2;
    detail::combine<Real>(0.5, last.coefficients, 0.5, state.coefficients, last.coefficients);
    knots_.push_back(without_past(state));
  }

  /// u^{Δx}(x, t).
  Real operator()(const Real& x, const Time& t) const {
    detail::require(t >= knots_.front().time && t <= knots_.back().time, "the time ", t,
                    " lies outside the run [", knots_.front().time, ", ", knots_.back().time, "]");
    const auto after = std::partition_point(knots_.begin() + 1, knots_.end(),
                                            [&](const State& knot) { return knot.time < t; });
    const State& before = *(after - 1);
    const Real share = t == after->time ? Real(1) : Real((t - before.time) / (after->time - before.time));
    return (1 - share) * scheme_->evaluate(before, x) + share * scheme_->evaluate(*after, x);
  }

 private:
  static State without_past(State state) {
    detail::forget_the_past(state);
    return state;
  }

  const S* scheme_;
  std::vector<State> knots_;
};

}  // namespace ono
