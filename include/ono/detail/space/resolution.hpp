#pragma once

#include <ono/core/state_memory.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/bands.hpp>

// The one test of resolution: little of u lies in the finest third of the modes. That third always holds a
// harmonic of a wave in the lower half, so a spectrum of separate lines cannot step over it.
namespace ono::detail {

/// Beyond this fraction of u in the finest modes, the error in space shows in a picture.
inline constexpr double tolerable_unresolved = 1e-3;

/// The norm of u in the finest third of so many modes over that in all, from its norm in each band.
inline double unresolved_fraction(const Bands& norms, Index modes) {
  return norm_between(norms, modes, 2.0 / 3, 1) * reciprocal_or_zero(norm(norms));
}

/// The same from the amplitude of each mode.
template <class Real>
double unresolved_fraction(const Vector<Real>& amplitudes) {
  const Index finest = (amplitudes.size() + 2) / 3;
  return static_cast<double>(norm<Real>(amplitudes.tail(finest)) * reciprocal_or_zero(norm(amplitudes)));
}

inline bool is_resolved(double unresolved, double limit = tolerable_unresolved) {
  return unresolved <= limit;
}

/// Notes how well the step from `start` to `end` was resolved.
inline void record_resolution(ResolutionHistory& history, double unresolved, double start, double end,
                              double mean_step) {
  using enum ResolutionHistory::Stage;
  if (history.stage == unknown) {
    history = {is_resolved(unresolved) ? resolved : never_resolved, start};
  }
  if (history.stage == resolved && is_resolved(unresolved)) {
    history = {resolved, end, mean_step};
  } else if (history.stage == resolved) {
    history.stage = lost;
  }
}

}  // namespace ono::detail
