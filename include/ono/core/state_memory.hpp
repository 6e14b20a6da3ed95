#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>
#include <string_view>

#include <ono/core/domain.hpp>
#include <ono/core/scalar.hpp>

// What a state holds besides the solution. It is plain data, which the steppers and the step control work on
// and a checkpoint stores. None of it is part of the interface.
namespace ono::detail {

/// What the coefficients of a state refer to.
template <class Real>
struct Layout {
  AnyDomain<Real> domain;
  std::int64_t basis = 0;  // Tells one family of basis functions from another.

  bool operator==(const Layout&) const = default;
};

/// Lists of numbers, each under a name.
template <class T>
struct NamedLists {
  /// The list of this name if it has this size, or else `nullptr`.
  const T* find(std::string_view name, Index size) const {
    const auto found = lists.find(name);
    return found != lists.end() && found->second.size() == size ? found->second.data() : nullptr;
  }

  /// The same, but a list that is missing or of another size starts as zeros.
  T* open(std::string_view name, Index size) {
    auto found = lists.find(name);
    if (found == lists.end()) {
      found = lists.emplace(name, Vector<T>()).first;
    }
    if (found->second.size() != size) {
      found->second.setZero(size);
    }
    return found->second.data();
  }

  std::map<std::string, Vector<T>, std::less<>> lists;
};

/// What a stepper remembers from step to step. Only it knows what the lists mean, and it must expect to find
/// those of another stepper.
template <class Real>
struct StepperMemory {
  NamedLists<Real> vectors;
  NamedLists<TimeOf<Real>> numbers;
};

/// A number for each band of wavenumbers.
using Bands = Vector<double>;

/// The local error of a step, sorted by how it adds up over many. All but `norm` are relative to ‖u‖.
struct StepErrors {
  double norm = 0;             // ‖u‖.
  Bands size;                  // The norm of u in each band.
  Bands waves;                 // The part of it that the secular errors are errors of.
  Bands secular;               // Errors that keep in phase with a wave, and so add up.
  Bands oscillatory;           // Errors of changing phase, whose squares add up.
  double amplitude_error = 0;  // An error in the size of u, which changes its speed for good.
  double phase_per_step = 0;   // The angle through which the nonlinear term turns u in a step.
};

/// The global error in time, relative to the largest ‖u‖ so far. Not every step is estimated: the others are
/// charged at the rate of the latest one that was.
struct ErrorLedger {
  double norm = 0;     // The largest ‖u‖.
  double elapsed = 0;  // The length of all steps, forwards or backwards.
  std::int64_t steps = 0;
  Bands secular;
  Bands oscillatory;
  double amplitude_error = 0;
  double phase_error = 0;  // What the error in amplitude has led to.
  double missed = 0;       // The norm of what fell between the stages. It is not relative.

  StepErrors latest;
  double latest_length = 0;
  std::int64_t since_estimate = 0;
  double pending = 0;  // Steps like the latest that the sums above do not hold yet.
};

/// Until when a run has been resolved, as far as its estimates have shown.
struct ResolutionHistory {
  enum Stage : int { unknown, resolved, lost, never_resolved };

  int stage = unknown;
  double until = 0;
  double mean_step = 0;  // Up to then.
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
  double spent = 0;          // The fraction of the tolerance that the steps so far have used.
  double expected_norm = 0;  // How large a source may make u.
};

/// All that the next step depends on, besides the solution. It holds only while the solution is the one that
/// the last step left, which the fingerprint tells.
template <class Real>
struct Memory {
  Layout<Real> layout;
  StepperMemory<Real> stepper;
  ErrorLedger errors;
  ResolutionHistory resolution;
  Plan<TimeOf<Real>> plan;
  TimeOf<Real> proposed_step = 0;   // The next adaptive step, or zero if there has been none.
  TimeOf<Real> wave_speed = 0;      // The highest from which a default step has been taken.
  TimeOf<Real> shortened_step = 0;  // The default step, if its error has made it shorter than the paper's.
  std::uint64_t fingerprint = 0;
  std::uint64_t author = 0;  // The scheme that took the last step. No result depends on it.
};

}  // namespace ono::detail
