#pragma once

#include <cstdint>
#include <string>

#include <ono/core/set_up.hpp>

namespace ono::detail {

/// The share of u in the finest third of the modes up to which it counts as resolved.
inline constexpr double tolerable_unresolved = 1e-3;

/// Until when a run has been resolved, as far as its estimates have shown.
struct ResolutionWatch {
  enum Stage : int { unseen, resolved, lost, rough };  // The last was never resolved.

  void see(double unresolved, double start, double end, double run_mean_step) {
    const bool fine = unresolved <= tolerable_unresolved;
    if (stage == unseen) {
      stage = fine ? resolved : rough;
      until = start;
    }
    if (stage == resolved && fine) {
      until = end;
      mean_step = run_mean_step;
    } else if (stage == resolved) {
      stage = lost;
    }
  }

  /// Whether the steps have dwindled since the resolution was lost, with most of them still to go.
  bool crawls(double step, double steps_left, std::int64_t steps_done) const {
    constexpr double few = 2000;
    return stage == lost && 3 * step < mean_step && steps_left > few + 3 * static_cast<double>(steps_done);
  }

  /// For the end of a message.
  std::string note() const {
    return stage == lost
               ? ". The solution can be trusted only until t = " + to_text(static_cast<float>(until)) +
                     ", when it lost its resolution: it may be blowing up, or need more unknowns"
               : "";
  }

  int stage = unseen;
  double until = 0;
  double mean_step = 0;  // Up to then.
};

}  // namespace ono::detail
