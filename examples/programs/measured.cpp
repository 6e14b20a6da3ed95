// A profile from a table of samples, or from a stored run.

#include <algorithm>
#include <cctype>
#include <cstdio>
#include <filesystem>
#include <map>
#include <variant>

#include <boost/crc.hpp>

#include <ono/io/netcdf.hpp>
#include <ono/io/read_samples.hpp>
#include <ono/sea/water/read_record.hpp>

#include "number_for.hpp"
#include "profile.hpp"
#include "report.hpp"

namespace solve {
namespace {

constexpr ono::Index any_resolution = 4;

bool is_named_as_depth(std::string name) {
  std::transform(name.begin(), name.end(), name.begin(),
                 [](unsigned char c) { return static_cast<char>(std::tolower(c)); });
  return name.find("depth") != std::string::npos || name.find("below") != std::string::npos ||
         name.find("pres") != std::string::npos;
}

ono::Reading read(const Options& options, std::size_t least_rows) {
  using Format = ono::TimeFormat;
  const std::map<std::string, ono::TimeFormat> formats{{"", Format::automatic},
                                                       {"day-first", Format::day_first},
                                                       {"month-first", Format::month_first},
                                                       {"hours-minutes", Format::hours_minutes},
                                                       {"minutes-seconds", Format::minutes_seconds},
                                                       {"serial-days", Format::serial_days},
                                                       {"numbers", Format::numbers}};
  ono::ReadOptions choice{.columns = options.columns,
                          .block = static_cast<int>(options.block.value_or(0)),
                          .skip_missing = !options.skip_missing.empty(),
                          .find_level = options.level == "ends",
                          .taper = options.taper.value_or(0),
                          .time_format = formats.at(options.time_format),
                          .spacing = options.spacing};
  if (choice.skip_missing && options.skip_missing != "yes" && options.skip_missing != "true") {
    choice.markers = {number_for("--skip-missing", options.skip_missing)};
  }
  if (!options.level.empty() && !choice.find_level) {
    choice.level = number_for("--level", options.level);
  }
  ono::Reading reading = options.cast.empty() ? ono::read_table(options.initial, choice, least_rows)
                                              : ono::read_record(options.initial, choice);
  if (!reading.assumed.empty() && !options.quiet) {
    std::fprintf(stderr, "ono-solve: assumed: %s\n", reading.assumed.c_str());
  }
  std::for_each(reading.warnings.begin(), reading.warnings.end(), warn);
  if (options.cast.empty() && reading.level > 0 && is_named_as_depth(reading.u_name)) {
    warn(
        "the samples are depths or pressures, so u counts downwards. The coefficients of ono-mode are for an "
        "upward displacement: with those, change the sign of --nonlinearity");
  }
  return reading;
}

/// A record u(t) is the profile in ξ = −ct.
void turn_into_profile(ono::Samples& samples, double speed) {
  std::for_each(samples.x.begin(), samples.x.end(), [=](double& x) { x *= -speed; });
  if (speed > 0) {
    std::reverse(samples.x.begin(), samples.x.end());
    std::reverse(samples.u.begin(), samples.u.end());
  }
}

/// On the whole line, the samples' range, but no more than four times that in which the wave lies.
void fit_to_wave(const ono::Samples& samples, Profile& profile) {
  constexpr double in_tails = 1e-3;  // Of the peak.
  constexpr double margin = 1.5;     // On each side, in widths of the wave.
  const auto [low, high] = std::minmax_element(samples.u.begin(), samples.u.end());
  const auto in_wave = [level = std::max(-*low, *high) * in_tails](double u) { return std::abs(u) >= level; };
  const auto before = std::find_if(samples.u.begin(), samples.u.end(), in_wave) - samples.u.begin();
  const auto after = std::find_if(samples.u.rbegin(), samples.u.rend(), in_wave) - samples.u.rbegin();
  const double first = *(samples.x.begin() + before);
  const double last = *(samples.x.rbegin() + after);
  if (first < last) {
    profile.left = std::max(profile.left, first - margin * (last - first));
    profile.right = std::min(profile.right, last + margin * (last - first));
  }
}

/// `solve` takes a bore too.
Function on_the_line(const Options& options, const ono::Samples& samples) {
  return options.automatic && options.domain != "periodic" && samples.is_bore()
             ? ono::interpolate(samples, ono::line_domain(samples, any_resolution))
             : ono::interpolate(samples, ono::WholeLine{0, 1, any_resolution});
}

void interpolate(const Options& options, Profile& profile) {
  const ono::Samples& samples = profile.samples;
  const double first = samples.x.front();
  const double last = samples.x.back();
  const bool endless = options.domain == "whole-line" || (options.domain == "line" && options.automatic);
  profile.left = options.left.value_or(first);
  profile.right = options.right.value_or(last);
  if (options.domain == "periodic" && !options.left) {
    const ono::Periodic circle = ono::periodic_domain(samples, any_resolution);
    profile.left = circle.a;
    profile.right = circle.b;
  } else if (options.domain == "whole-line" && !options.left) {
    fit_to_wave(samples, profile);
  }

  const auto pad_with_zeros = [&] {
    profile.u = on_the_line(options, samples);
    profile.breaks = {first, last};
    profile.decayed = true;
  };
  if (endless) {
    pad_with_zeros();
    return;
  }
  try {
    profile.u = std::visit([&](const auto& domain) -> Function { return ono::interpolate(samples, domain); },
                           make_domain(options, profile.left, profile.right, any_resolution));
  } catch (const std::invalid_argument&) {
    if (profile.left > first || profile.right < last || profile.right - profile.left == last - first) {
      throw;
    }
    pad_with_zeros();
  }
}

}  // namespace

ono::Samples samples_in_table(const Options& options, Profile& profile) {
  constexpr std::size_t least_rows = 4;
  const ono::Reading reading = read(options, least_rows);
  if (options.signal && !reading.origin.empty()) {
    const std::string& units = options.labels.time_units;
    require(units.empty() || units == "s" || units == "sec" || units == "second" || units == "seconds",
            "--time-units is " + units +
                ", but a record with dates is read in seconds; leave the option out, and give the "
                "coefficients in seconds");
    profile.labels.time_units = "seconds since " + reading.origin;
  }
  return reading.samples;
}

std::string checksum_of(const ono::Samples& samples) {
  boost::crc_32_type crc;
  for (const std::vector<double>* column : {&samples.x, &samples.u}) {
    crc.process_bytes(column->data(), column->size() * sizeof(double));
  }
  return std::to_string(crc.checksum());
}

void show_samples(const Options& options) {
  require(!options.initial.empty(), "--show-samples needs a file as --initial");
  const ono::Reading reading = read(options, 1);
  std::printf("%s%s%sx,u\n", reading.origin.empty() ? "" : "# seconds since ", reading.origin.c_str(),
              reading.origin.empty() ? "" : "\n");
  for (std::size_t j = 0; j < reading.samples.x.size(); ++j) {
    std::printf("%s,%s\n", ono::to_text(reading.samples.x[j]).c_str(),
                ono::to_text(reading.samples.u[j]).c_str());
  }
}

void measure(const Options& options, Profile& profile) {
  require(std::filesystem::exists(options.initial),
          "--initial " + options.initial +
              " is neither a file nor soliton, two-solitons, gaussian, box or travelling-wave");
  const bool from_run = options.initial.ends_with(".nc");
  profile.samples = from_run ? ono::read_snapshot(options.initial, options.initial_time).samples
                             : samples_in_table(options, profile);
  profile.settings["samples_crc32"] = checksum_of(profile.samples);
  Options given = options;
  if (const std::string domain = from_run ? ono::read_set_up(options.initial)["domain"] : "";
      domain.starts_with("Periodic") && options.domain == "periodic" && !options.left) {
    const std::vector<double>& x = profile.samples.x;
    given.left = x.front();
    given.right = x.back() + (x.back() - x.front()) / static_cast<double>(x.size() - 1);
  }
  if (options.signal && options.domain != "periodic") {
    on_the_line(options, profile.samples);  // Refuses in the record's own times.
  } else if (options.signal) {
    ono::interpolate(profile.samples, ono::periodic_domain(profile.samples, any_resolution));
  }
  if (options.signal) {
    turn_into_profile(profile.samples, options.speed);
  }
  interpolate(given, profile);
}

}  // namespace solve
