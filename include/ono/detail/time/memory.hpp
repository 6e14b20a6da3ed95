#pragma once

#include <cstdint>
#include <vector>

#include <ono/core/domain.hpp>
#include <ono/core/scalar.hpp>

namespace ono::detail {

/// What the coefficients of a state refer to.
template <class Real>
struct Layout {
  AnyDomain<Real> domain;
  std::int64_t basis = 0;  // Tells one family of basis functions from another.

  bool operator==(const Layout&) const = default;
};

/// The nonlinear term at the latest stages, from which the next step takes its first guess.
template <class Real>
struct History {
  Vector<Real> forcing;             // A ring of vectors, one after another.
  std::vector<TimeOf<Real>> times;  // When each of them was taken, counted from the state's time.
  std::int64_t recorded = 0;        // How many have been put into the ring since it was last emptied.

  /// Moves the origin of `times` on.
  void shift(const TimeOf<Real>& dt) {
    for (auto& time : times) {
      time -= dt;
    }
  }
};

/// How far a call of `advance` has come, so that the same call carries on where an observer stopped it.
template <class Time>
struct Plan {
  Time start = 0;
  Time until = 0;
  Time max_step = 0;   // Zero if not given.
  Time tolerance = 0;  // Zero if not given.
  Time reached = 0;
  std::int64_t steps = 0;  // Zero if adaptive.
  std::int64_t done = 0;
};

/// All that the next step depends on, besides the solution.
template <class Real>
struct Memory {
  Layout<Real> layout;
  History<Real> history;
  Plan<TimeOf<Real>> plan;
  TimeOf<Real> proposed_step = 0;  // The next adaptive step, or zero if there has been none.
  TimeOf<Real> wave_speed = 0;     // The highest from which a default step has been taken.
};

}  // namespace ono::detail
