#pragma once

// Link the target ono::netcdf.

#include <cmath>
#include <filesystem>
#include <memory>
#include <utility>

#include <ono/core/errors.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/storage/files.hpp>
#include <ono/detail/storage/recorded_set_up.hpp>
#include <ono/detail/storage/snapshot_file.hpp>
#include <ono/detail/text/require.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// What to do about a file that is already there.
enum class IfExists {
  refuse,   ///< Throw, and leave it alone.
  replace,  ///< Start it afresh.
  resume,   ///< Carry on from the given state, dropping later snapshots. The set-up must be the same.
};

/// The options of `NetcdfWriter`.
struct NetcdfOptions {
  double interval = 0;                    ///< The least time between snapshots. Zero keeps every state.
  IfExists if_exists = IfExists::refuse;  ///< See `IfExists`.
  SetUp settings{};                       ///< Attributes of your own, beside the scheme's set-up.
};

/// An observer that streams a run into a NetCDF file: x, time, u(time, x) and the invariants, in `double`.
/// A snapshot can be read as soon as it is written. The scheme must outlive the writer.
///
/// Throws `std::runtime_error` if the file cannot be written, which leaves the finished snapshots intact.
template <Scheme S>
class NetcdfWriter {
 public:
  using State = typename S::State;  ///< The scheme's.

  /// `initial` is the state from which the run starts or resumes. It is the first snapshot of a new file.
  NetcdfWriter(const std::filesystem::path& path, const S& scheme, const State& initial,
               const NetcdfOptions& options = {})
      : scheme_(&scheme), interval_(options.interval) {
    detail::require(std::isfinite(interval_) && interval_ >= 0, "the interval between snapshots is ",
                    interval_, ", but must be finite and not negative");
    scheme.sample(initial);  // Refuses another scheme's state before any file is touched.
    const SetUp set_up = detail::with_settings(scheme.set_up(), options.settings);
    if (options.if_exists == IfExists::replace || !std::filesystem::exists(path)) {
      detail::SnapshotFile::create(path, in_double(scheme.grid()), set_up);
    } else if (options.if_exists == IfExists::resume) {
      detail::require_same_set_up(path, detail::SnapshotFile::set_up_of(path), scheme, options.settings);
    } else {
      detail::fail_on_file(path, "already exists; choose another name, or set `if_exists`");
    }
    latest_ = detail::SnapshotFile::rewind(path, static_cast<double>(initial.time));
    file_ = std::make_unique<detail::SnapshotFile>(path);
    if (snapshots() == 0) {
      write(initial);
    }
  }

  /// Writes the state if the interval has passed since the last snapshot.
  void operator()(const State& state) {
    constexpr double slack = 1 - 1e-9;  // So that rounding in the time does not delay a snapshot by a step.
    if (std::abs(static_cast<double>(state.time) - latest_) >= slack * interval_) {
      write(state);
    }
  }

  /// Writes the state, unless the last snapshot is of the same time.
  void write(const State& state) {
    const auto time = static_cast<double>(state.time);
    if (snapshots() > 0 && time == latest_) {
      return;
    }
    const auto q = scheme_->invariants(state);
    file_->append(
        time, in_double(scheme_->sample(state)),
        {static_cast<double>(q.mass), static_cast<double>(q.momentum), static_cast<double>(q.energy)});
    latest_ = time;
  }

  /// How many snapshots the run has so far.
  Index snapshots() const { return static_cast<Index>(file_->snapshots()); }

 private:
  static Vector<double> in_double(const Vector<typename S::Real>& values) {
    return values.template cast<double>();
  }

  const S* scheme_;
  double interval_;
  double latest_ = 0;
  std::unique_ptr<detail::SnapshotFile> file_;
};

/// The set-up and the settings that a `NetcdfWriter` recorded in a file.
inline SetUp read_set_up(const std::filesystem::path& path) {
  return detail::SnapshotFile::set_up_of(path);
}

}  // namespace ono
