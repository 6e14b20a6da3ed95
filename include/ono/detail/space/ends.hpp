#pragma once

#include <string_view>

#include <ono/core/state_memory.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>

// The mesh of a truncated line wraps round. A wave that has crossed its ends is soon far from them again, so
// the run has to remember that.
namespace ono::detail {

/// Beyond this fraction of u at the ends, what wraps round shows in a picture.
inline constexpr double tolerable_at_ends = 1e-2;

/// The norm of the outer twentieth of the values at each end, over that of all.
template <class Real>
double fraction_at_ends(const Real* values, Index count) {
  const Index margin = (count + 19) / 20;
  const Eigen::Map<const Vector<Real>> all(values, count);
  const Real unit = reciprocal_or_zero(Real(all.cwiseAbs().maxCoeff()));
  const Real ends = (unit * all.head(margin)).squaredNorm() + (unit * all.tail(margin)).squaredNorm();
  return static_cast<double>(sqrt(ends * reciprocal_or_zero(Real((unit * all).squaredNorm()))));
}

/// A list among the stepper's, which checkpoints store whatever their names. Their order is that of the file.
struct Wrapping {
  static constexpr std::string_view name = "wrapping";
  enum Note : Index { time, was_resolved, notes };
};

/// Null if no wave has reached an end.
template <class Real>
const TimeOf<Real>* find_wrapping(const Memory<Real>& memory) {
  return memory.stepper.numbers.find(Wrapping::name, Wrapping::notes);
}

template <class Real>
void record_ends(Memory<Real>& memory, double at_ends, const TimeOf<Real>& time) {
  if (at_ends > tolerable_at_ends && find_wrapping(memory) == nullptr) {
    TimeOf<Real>* const notes = memory.stepper.numbers.open(Wrapping::name, Wrapping::notes);
    notes[Wrapping::time] = time;
    notes[Wrapping::was_resolved] = memory.resolution.stage == ResolutionHistory::resolved ? 1 : 0;
  }
}

}  // namespace ono::detail
