#pragma once

#include <functional>
#include <optional>
#include <stdexcept>
#include <string>
#include <utility>
#include <vector>

#include <ono/core/set_up.hpp>
#include <ono/io/labels.hpp>
#include <ono/io/run_file.hpp>

namespace solve {

/// The command line. What is left empty is chosen to suit the rest.
struct Options {
  std::string initial;
  std::optional<double> amplitude;
  std::optional<double> width;
  std::optional<double> position;
  std::optional<double> wave_speed;
  std::optional<double> initial_time;

  std::string columns;
  std::optional<long> block;
  std::string skip_missing;  // "yes", or a marker.
  std::string level;         // "ends", or a number.
  std::optional<double> taper;
  std::string time_format;
  std::optional<double> spacing;
  bool signal = false;
  bool show_samples = false;

  std::string equation = "bo";
  double speed = 0;
  double nonlinearity = 1;
  double dispersion = 1;
  std::optional<double> depth;
  std::optional<double> capillarity;
  std::optional<double> order;
  std::optional<long> power;
  std::optional<double> damping;
  std::optional<double> damping_order;
  std::optional<double> cubic;
  std::optional<double> rotation;
  std::optional<double> drag;
  std::string coefficients;

  std::string cast;
  std::string cast_columns;
  std::string density;
  std::string bottom;  // A file, or a number.
  std::string bottom_columns;
  std::optional<double> latitude;
  std::optional<double> bottom_drag;
  std::string current;  // A file, or a number.
  std::string current_columns;
  std::optional<long> mode;
  std::string fields;
  std::vector<double> depths;

  std::string domain = "periodic";
  std::optional<double> left;
  std::optional<double> right;
  std::string scheme;
  std::optional<long> resolution;

  std::optional<double> start;
  std::optional<double> until;
  std::optional<double> step;
  std::optional<double> tolerance;
  long snapshots = 100;
  std::vector<double> times;

  std::string output;
  bool force = false;
  bool resume = false;
  std::optional<long> stop_after;
  bool quiet = false;
  ono::Labels labels;

  bool automatic = false;  // Whether no scheme, resolution or step is named, so that `ono::solve` chooses.
  bool domain_given = false;
  bool stored = false;  // Whether the options come from the run that is resumed.
  std::optional<double> extended_until;

  ono::SetUp recorded;  // Those that shape the result, as the output records them.
  ono::SetUp given;     // Those from which the run can start again, without the defaults.

  bool has_solitons() const { return initial == "soliton" || initial == "two-solitons"; }
  bool has_named_profile() const {
    return has_solitons() || initial == "gaussian" || initial == "box" || initial == "travelling-wave";
  }
  bool writes_netcdf() const { return output.ends_with(".nc"); }
  bool has_terms() const { return power || cubic || damping || rotation || drag || !coefficients.empty(); }
  bool has_hilbert_dispersion() const { return equation == "bo" || equation == "gbo"; }
  double first_time() const { return start.value_or(0); }
  double last_time() const { return extended_until.value_or(until.value_or(0)); }

  std::string checkpoint() const { return output + ".checkpoint"; }
  ono::IfExists if_exists() const { return force ? ono::IfExists::replace : ono::IfExists::refuse; }

  /// The part of the run that is done by this time.
  double fraction_at(double time) const { return (time - first_time()) / (last_time() - first_time()); }

  /// Whether one time of the run comes after another by more than rounding.
  bool is_after(double time, double other) const {
    constexpr double rounding = 1e-12;
    return fraction_at(time) > fraction_at(other) + rounding;
  }

  /// For a signal the user's time is a distance, and the equation's is how long waves take for it.
  double equation_time(double time) const { return signal ? (time - first_time()) / speed : time; }
  double users_time(double time) const { return signal ? first_time() + speed * time : time; }
  std::string where(double time) const {
    return (signal ? "x = " : "t = ") + ono::to_text(static_cast<float>(time));
  }

  /// The times of all snapshots after the initial one.
  std::vector<double> snapshot_times() const;
};

/// The options, or nothing if they asked for help, which has then been printed. `take(output)` is called
/// before that file is looked at.
std::optional<Options> parse_options(const std::vector<std::string>& arguments,
                                     const std::function<void(const std::string&)>& take);

/// Fills in the defaults that depend on other options, validates, and makes paths absolute. `stored` is the
/// set-up of the run that is resumed, or empty.
void complete(Options& options, const ono::SetUp& stored);

/// Refuses to resume a run with other options than it records.
void require_same_options(const Options& options, const ono::SetUp& stored);

/// Refuses what does not go together.
void validate(const Options& options);

/// The lines of a config file, as names and values. A flag that stands alone has the value "true".
std::vector<std::pair<std::string, std::string>> read_config(const std::string& path);

inline const std::string recorded_prefix = "option_";

inline void require(bool condition, const std::string& message) {
  if (!condition) {
    throw std::invalid_argument(message);
  }
}

}  // namespace solve
