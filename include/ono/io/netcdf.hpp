#pragma once

// Link the target ono::netcdf.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <optional>
#include <utility>
#include <vector>

#include <ono/core/errors.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/base/files.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/storage/recorded_set_up.hpp>
#include <ono/io/labels.hpp>
#include <ono/io/run_file.hpp>
#include <ono/io/samples.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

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
      file_.emplace(path, in_double(scheme.grid()), set_up, labels);
    } else if (options.if_exists == IfExists::resume) {
      SetUp recorded = detail::set_up_of_run(path);
      if (const auto lost = options.settings.find("ono_format"); lost != options.settings.end()) {
        recorded.insert(*lost);  // Release 0.1 wrote its own in that place.
      }
      detail::require_same_set_up(path, recorded, scheme.set_up(), options.settings,
                                  detail::defaults_of<S>());
      file_.emplace(path);
    } else {
      detail::fail_on_file(path, "already exists; choose another name, or set `if_exists`");
    }
    const std::vector<double> times = file_->times();
    const double time = file_->detail_recorded(static_cast<double>(initial.time));
    const auto same = std::find(times.rbegin(), times.rend(), static_cast<double>(initial.time));
    latest_ = file_->detail_rewind(same != times.rend() ? *same : time);
    if (snapshots() == 0) {
      write(initial);
    }
    file_->publish(options.if_exists);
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
    const double time = file_->detail_recorded(static_cast<double>(state.time));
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
  Index snapshots() const { return file_->snapshots(); }

 private:
  static Vector<double> in_double(const Vector<typename S::Real>& values) {
    return values.template cast<double>();
  }

  const S* scheme_;
  double interval_;
  double latest_ = 0;
  std::optional<RunFile> file_;
};

/// One snapshot of a stored run.
struct Snapshot {
  double time = 0;  ///< t.
  Samples samples;  ///< u on the file's grid.
};

/// The last snapshot of a run, or the last at this time. Throws `std::runtime_error` if there is none.
inline Snapshot read_snapshot(const std::filesystem::path& path, std::optional<double> time = std::nullopt) {
  const RunFile file(path);
  if (file.has_gauges()) {
    detail::fail_on_file(path, "holds records at gauges, not profiles");
  }
  const std::vector<double> times = file.times();
  const auto found = std::find_if(times.rbegin(), times.rend(), [&](double t) {
    return !time || std::abs(t - *time) <= 1e-12 * std::max(std::abs(times.front()), std::abs(t));
  });
  if (found == times.rend()) {
    detail::fail_on_file(path, "has no snapshot", time ? " at t = " + to_text(*time) : "",
                         times.empty() ? ""
                                       : detail::joined("; its ", times.size(), " go from ", times.front(),
                                                        " to ", times.back()));
  }
  return {*found, {file.grid(), file.values(times.rend() - found - 1)}};
}

/// The set-up and the settings that a `NetcdfWriter` recorded in a file.
inline SetUp read_set_up(const std::filesystem::path& path) {
  return detail::set_up_of_run(path);
}

}  // namespace ono
