#include <algorithm>
#include <cmath>
#include <functional>
#include <string>

#include <ono/driver/advance_options.hpp>

#include "options.hpp"

namespace solve {
namespace {

constexpr long max_snapshots = 1'000'000;

void validate_output(const Options& o) {
  require(!o.output.empty(), "--output is required; see --help");
  require(o.writes_netcdf() || o.output.ends_with(".csv") || o.output == "-",
          "--output " + o.output + " must end in .nc or .csv, or be - for standard output");
  require(o.writes_netcdf() || (!o.resume && !o.stop_after), "--resume and --stop-after need a .nc output");
  require(!o.initial.empty(), o.resume ? "there is no run " + o.output + " to resume; give its options again"
                                       : "--initial is required; see --help");
  require(o.stop_after.value_or(0) >= 0, "--stop-after must not be negative");
}

void validate_times(const Options& o) {
  require(o.until.has_value(), "--until is required; see --help");
  const double span = o.last_time() - o.first_time();
  require(span != 0, "--until must not be " + ono::to_text(o.first_time()) + ", where the run starts");
  require(o.step.value_or(1) > 0, "--step must be positive");
  require(o.tolerance.value_or(0.5) > 0 && o.tolerance.value_or(0.5) < 1,
          "--tolerance must be between 0 and 1");
  require(
      o.snapshots >= 1 &&
          static_cast<double>(o.snapshots) * span / (o.until.value_or(0) - o.first_time()) <= max_snapshots,
      "--snapshots must be between 1 and " + std::to_string(max_snapshots));
  require(!o.step || std::abs(span) / *o.step <= static_cast<double>(ono::max_steps),
          "--step is too short: the limit is " + std::to_string(ono::max_steps) + " steps");
  for (const double time : o.times) {
    require((time - o.first_time()) / span >= 0 && (time - o.first_time()) / span <= 1,
            "--times has " + ono::to_text(time) + ", which is not between the start and --until");
  }
}

void validate_equation(const Options& o) {
  const auto require_parameter = [&o](const std::string& equation, const std::string& name, bool given) {
    require(given || o.equation != equation, "--equation " + equation + " needs " + name);
    require(!given || o.equation == equation, name + " is only for --equation " + equation);
  };
  require_parameter("ilw", "--depth", o.depth.has_value());
  require_parameter("benjamin", "--capillarity", o.capillarity.has_value());
  require_parameter("fkdv", "--order", o.order.has_value());
  require_parameter("gbo", "--power", o.power.has_value());
  if (o.cast.empty()) {
    require_parameter("ekdv", "--cubic", o.cubic.has_value());
  }
  require(o.power.value_or(2) >= 2 && o.power.value_or(2) <= 5, "--power must be from 2 to 5");
  require(o.damping || !o.damping_order, "--damping-order needs --damping");
  require(o.coefficients.empty() || o.speed == 0,
          "--coefficients needs --speed 0; work in the frame of the long waves");
}

void validate_method(const Options& o) {
  require(o.left.has_value() == o.right.has_value(), "--left and --right go together");
  require(!o.left || *o.left < o.right, "--left must be less than --right");
  require(!o.signal || (o.automatic && !o.left && !o.has_named_profile() && o.coefficients.empty()),
          "--signal takes a file of samples, and none of --scheme, --resolution, --step, --left "
          "and --coefficients");
  require(!o.signal || o.speed != 0 || !o.cast.empty(),
          "--signal needs the --speed of long waves, which turns time into distance");
  if (o.automatic) {
    return;
  }
  require(o.has_hilbert_dispersion() || o.domain == "periodic",
          "with --scheme, --resolution or --step, --equation " + o.equation +
              " exists only with --domain periodic");
  require(o.has_hilbert_dispersion() || !o.has_terms() || o.scheme == "spectral",
          "--cubic, --damping, --drag and --coefficients with --equation " + o.equation +
              " need --scheme spectral");
  require(!o.rotation || (o.scheme == "spectral" && o.domain == "periodic"),
          "--rotation is unbounded on the long waves of this scheme; name none, or --scheme spectral on a "
          "periodic domain");
  require(o.scheme != "spectral" || o.domain != "line", "--domain line needs --scheme spline or paper");
  require(o.scheme == "spectral" || o.domain != "whole-line", "--domain whole-line needs --scheme spectral");
  require(o.scheme != "paper" || o.domain != "line" || o.last_time() > o.first_time(),
          "--scheme paper is unstable backwards in time on a line; use --scheme spline");
}

void validate_transect(const Options& o) {
  require(o.depths.empty() || !o.fields.empty(), "--depths is only for --fields");
  require(std::adjacent_find(o.depths.begin(), o.depths.end(), std::greater_equal<>()) == o.depths.end(),
          "--depths must ascend");
  require(o.fields.empty() || o.fields.ends_with(".nc"), "--fields " + o.fields + " must end in .nc");
  require(std::abs(o.mode.value_or(1)) < max_snapshots, "--mode must be the number of a vertical mode");
  if (o.cast.empty()) {
    require(o.cast_columns.empty() && o.density.empty() && o.bottom.empty() && o.bottom_columns.empty() &&
                !o.latitude,
            "--cast-columns, --density, --bottom, --bottom-columns and --latitude need a --cast");
    require(!o.bottom_drag && o.current.empty() && o.current_columns.empty() && !o.mode && o.fields.empty(),
            "--bottom-drag, --current, --current-columns, --mode and --fields need a --cast");
    return;
  }
  require(o.signal && !o.initial.ends_with(".nc"),
          "--cast carries a record along a transect, so it needs --signal and a table; for a profile, take "
          "the coefficients from ono-mode");
  require(o.equation == "ekdv" || o.equation == "kdv",
          "with --cast, --equation is ekdv or kdv; for deep water take the coefficients from ono-mode "
          "--equation bo");
  require(!o.stop_after, "a run with --cast is written whole, so it takes no --stop-after");
  require(o.last_time() > o.first_time(),
          "with --cast, --until must lie beyond --start, where the record was taken");
  const ono::Labels& units = o.labels;
  require((units.x_units.empty() || units.x_units == "m") &&
              (units.u_units.empty() || units.u_units == "m") &&
              (units.time_units.empty() || units.time_units.starts_with("s")),
          "with --cast, the units are metres and seconds");
}

void validate_profile(const Options& o) {
  require(!o.width || o.initial == "gaussian" || o.initial == "box", "--width is only for gaussian and box");
  require(o.width.value_or(1) > 0, "--width must be positive");
  require((!o.amplitude && !o.position) || (o.has_named_profile() && o.initial != "two-solitons"),
          "--amplitude and --position are only for soliton, gaussian, box and travelling-wave");
  require(
      o.initial == "travelling-wave" ? o.amplitude.has_value() != o.wave_speed.has_value() : !o.wave_speed,
      "--initial travelling-wave takes either --amplitude or --wave-speed, and no other takes the latter");
  require(!o.initial_time || o.initial.ends_with(".nc"),
          "--initial-time is only for an --initial that ends in .nc");
  require(!o.has_named_profile() || (o.columns.empty() && !o.block && o.skip_missing.empty() &&
                                     o.level.empty() && !o.taper && o.time_format.empty() && !o.spacing),
          "--columns, --block, --skip-missing, --level, --taper, --time-format and --spacing are only for a "
          "file of samples");
  require(o.block.value_or(1) >= 1 && o.block.value_or(1) <= max_snapshots, "--block is counted from 1");
}

}  // namespace

void validate(const Options& options) {
  validate_output(options);
  validate_times(options);
  validate_transect(options);
  validate_equation(options);
  validate_method(options);
  validate_profile(options);
}

std::vector<double> Options::snapshot_times() const {
  const double span = until.value_or(0) - first_time();
  const double direction = span > 0 ? 1 : -1;
  constexpr double rounding = 1e-9;  // Of the spacing, after a million of them.
  const double slack = rounding * std::abs(span) / static_cast<double>(snapshots);
  std::vector<double> all = times;
  for (long k = 1; times.empty(); ++k) {
    const double time = k == snapshots
                            ? until.value_or(0)
                            : first_time() + span * static_cast<double>(k) / static_cast<double>(snapshots);
    if ((last_time() - time) * direction <= slack) {
      break;
    }
    all.push_back(time);
  }
  all.insert(all.end(), {until.value_or(0), last_time()});
  std::erase(all, first_time());
  std::sort(all.begin(), all.end(), [=](double p, double q) { return p * direction < q * direction; });
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return all;
}

}  // namespace solve
