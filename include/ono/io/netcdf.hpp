#pragma once

// Link the target ono::netcdf.

#include <algorithm>
#include <array>
#include <cmath>
#include <filesystem>
#include <memory>
#include <optional>
#include <utility>
#include <vector>

#include <ono/core/errors.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/files/files.hpp>
#include <ono/detail/samples/rounding.hpp>
#include <ono/detail/storage/recorded_set_up.hpp>
#include <ono/detail/storage/snapshot_file.hpp>
#include <ono/detail/text/require.hpp>
#include <ono/io/labels.hpp>
#include <ono/io/samples.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// What to do about a file that is already there.
enum class IfExists {
  refuse,   ///< Throw, and leave it alone.
  replace,  ///< Start it afresh.
  resume,   ///< Carry on from the given state, dropping the snapshots that it is about to redo. The set-up
            ///< must be the same.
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
               const NetcdfOptions& options = {}, const Labels& labels = {})
      : scheme_(&scheme), interval_(options.interval) {
    detail::require(detail::is_finite(interval_) && interval_ >= 0, "the interval between snapshots is ",
                    interval_, ", but must be finite and not negative");
    scheme.sample(initial);  // Refuses another scheme's state before any file is touched.
    const SetUp set_up = detail::with_settings(scheme.set_up(), options.settings);
    if (options.if_exists == IfExists::replace || !std::filesystem::exists(path)) {
      detail::SnapshotFile::create(path, in_double(scheme.grid()), set_up, labels);
    } else if (options.if_exists == IfExists::resume) {
      SetUp recorded = detail::SnapshotFile::set_up_of(path);
      if (const auto lost = options.settings.find("ono_format"); lost != options.settings.end()) {
        recorded.insert(*lost);  // Release 0.1 wrote its own in that place.
      }
      detail::require_same_set_up(path, recorded, scheme, options.settings);
    } else {
      detail::fail_on_file(path, "already exists; choose another name, or set `if_exists`");
    }
    file_ = std::make_unique<detail::SnapshotFile>(path);
    const std::vector<double> times = file_->times();
    reach_ = times.empty() ? 0 : std::abs(times.front());
    const double time = typed(initial);
    const auto same = std::find(times.rbegin(), times.rend(), static_cast<double>(initial.time));
    latest_ = file_->rewind(same != times.rend() ? *same : time);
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
    const double time = typed(state);
    if (snapshots() > 0 && (time == latest_ || static_cast<double>(state.time) == latest_)) {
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
  /// The state's time, or the short decimal that it is but for rounding.
  double typed(const State& state) {
    const auto time = static_cast<double>(state.time);
    reach_ = std::max(reach_, std::abs(time));
    return detail::sampled::short_decimal_near(time, 4 * detail::epsilon<double>() * reach_);
  }

  static Vector<double> in_double(const Vector<typename S::Real>& values) {
    return values.template cast<double>();
  }

  const S* scheme_;
  double interval_;
  double latest_ = 0;
  double reach_ = 0;  // The largest |t|, which sets its rounding.
  std::unique_ptr<detail::SnapshotFile> file_;
};

/// One snapshot of a stored run.
struct Snapshot {
  double time = 0;  ///< t.
  Samples samples;  ///< u on the file's grid.
};

/// The last snapshot of a run, or the last at this time. Throws `std::runtime_error` if there is none.
inline Snapshot read_snapshot(const std::filesystem::path& path, std::optional<double> time = std::nullopt) {
  using detail::SnapshotFile;
  SnapshotFile::set_up_of(path);
  if (!SnapshotFile(path).has_times()) {
    detail::fail_on_file(path, "holds records at gauges, not profiles");
  }
  const detail::NetcdfFile file(path, detail::NetcdfFile::Access::read, path);
  const std::vector<double> times = SnapshotFile::values_of(file, "time");
  const auto found = std::find_if(times.rbegin(), times.rend(), [&](double t) {
    return !time || std::abs(t - *time) <= 1e-12 * std::max(std::abs(times.front()), std::abs(t));
  });
  if (found == times.rend()) {
    detail::fail_on_file(path, "has no snapshot", time ? " at t = " + to_text(*time) : "",
                         times.empty() ? ""
                                       : detail::joined("; its ", times.size(), " go from ", times.front(),
                                                        " to ", times.back()));
  }
  Snapshot snapshot{*found, {SnapshotFile::values_of(file, "x"), {}}};
  snapshot.samples.u.resize(snapshot.samples.x.size());
  const std::array<std::size_t, 2> start{static_cast<std::size_t>(times.rend() - found - 1), 0};
  const std::array<std::size_t, 2> count{1, snapshot.samples.u.size()};
  file.call(nc_get_vara_double, file.variable("u"), start.data(), count.data(), snapshot.samples.u.data());
  return snapshot;
}

/// The set-up and the settings that a `NetcdfWriter` recorded in a file.
inline SetUp read_set_up(const std::filesystem::path& path) {
  return detail::SnapshotFile::set_up_of(path);
}

}  // namespace ono
