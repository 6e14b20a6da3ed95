#pragma once

#include <memory>

#include "options.hpp"
#include "problem.hpp"

namespace solve {

/// Where a run goes. Making one fails at once, not after the run, if the place is taken or cannot be written.
class Output {
 public:
  virtual ~Output() = default;

  /// The state to start from.
  virtual ono::State start() const = 0;

  /// How many snapshots there are so far, with the initial one.
  virtual long snapshots() const = 0;

  virtual void add_snapshot(const ono::State& state) = 0;

  /// Saves a state to resume from, if this kind of output can be resumed.
  virtual void checkpoint(const ono::State& state) = 0;
};

std::unique_ptr<Output> make_output(const Options& options, const Problem& problem);

/// The time of a snapshot.
inline double time_of(long snapshot, const Options& options) {
  const double until = options.until.value();
  return snapshot == options.snapshots
             ? until
             : until * static_cast<double>(snapshot) / static_cast<double>(options.snapshots);
}

}  // namespace solve
