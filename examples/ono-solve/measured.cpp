// A profile from a table of samples, or from a stored run.

#include <algorithm>
#include <cstdio>
#include <filesystem>
#include <variant>

#include <boost/crc.hpp>

#include <ono/io/netcdf.hpp>
#include <ono/io/parse_number.hpp>
#include <ono/io/read_samples.hpp>

#include "profile.hpp"
#include "report.hpp"

namespace solve {
namespace {

constexpr ono::Index any_resolution = 4;

double number_for(const std::string& name, const std::string& text) {
  const std::optional<double> number = ono::parse_number(text);
  require(number.has_value(), name + ": " + text + " is not a finite number; see --help");
  return number.value_or(0);
}

ono::Samples samples_in_table(const Options& options, Profile& profile) {
  ono::ReadOptions choice{.columns = options.columns,
                          .block = static_cast<int>(options.block.value_or(0)),
                          .skip_missing = !options.skip_missing.empty(),
                          .find_level = options.level == "ends",
                          .taper = options.taper.value_or(0)};
  if (choice.skip_missing && options.skip_missing != "yes" && options.skip_missing != "true") {
    choice.markers = {number_for("--skip-missing", options.skip_missing)};
  }
  if (!options.level.empty() && !choice.find_level) {
    choice.level = number_for("--level", options.level);
  }
  const ono::Reading reading = ono::read_table(options.initial, choice);
  if (!reading.assumed.empty() && !options.quiet) {
    std::fprintf(stderr, "ono-solve: assumed: %s\n", reading.assumed.c_str());
  }
  std::for_each(reading.warnings.begin(), reading.warnings.end(), warn);
  profile.origin = reading.origin;
  return reading.samples;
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
  const auto [low, high] = std::minmax_element(samples.u.begin(), samples.u.end());
  const auto in_wave = [level = std::max(-*low, *high) / 1000](double u) { return std::abs(u) >= level; };
  const auto before = std::find_if(samples.u.begin(), samples.u.end(), in_wave) - samples.u.begin();
  const auto after = std::find_if(samples.u.rbegin(), samples.u.rend(), in_wave) - samples.u.rbegin();
  const double first = *(samples.x.begin() + before);
  const double last = *(samples.x.rbegin() + after);
  if (first < last) {
    profile.left = std::max(profile.left, first - 1.5 * (last - first));
    profile.right = std::min(profile.right, last + 1.5 * (last - first));
  }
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
    profile.u = ono::interpolate(samples, ono::WholeLine{0, 1, any_resolution});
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

std::string checksum_of(const ono::Samples& samples) {
  boost::crc_32_type crc;
  for (const std::vector<double>* column : {&samples.x, &samples.u}) {
    crc.process_bytes(column->data(), column->size() * sizeof(double));
  }
  return std::to_string(crc.checksum());
}

void measure(const Options& options, Profile& profile) {
  require(std::filesystem::exists(options.initial),
          "--initial " + options.initial +
              " is neither a file nor soliton, two-solitons, gaussian, box or travelling-wave");
  const bool from_run = options.initial.ends_with(".nc");
  profile.samples = from_run ? ono::read_snapshot(options.initial, options.initial_time).samples
                             : samples_in_table(options, profile);
  profile.settings["samples_crc32"] = checksum_of(profile.samples);
  if (options.signal) {
    turn_into_profile(profile.samples, options.speed);
  }
  Options given = options;
  if (const std::string domain = from_run ? ono::read_set_up(options.initial)["domain"] : "";
      domain.starts_with("Periodic") && options.domain == "periodic" && !options.left) {
    const std::vector<double>& x = profile.samples.x;
    given.left = x.front();
    given.right = x.back() + (x.back() - x.front()) / static_cast<double>(x.size() - 1);
  }
  try {
    interpolate(given, profile);
  } catch (const std::invalid_argument& error) {
    const std::string message = error.what();
    const std::size_t remedy = message.rfind("; ");
    if (message.find("ono::", remedy) == std::string::npos) {
      throw;
    }
    // The library's remedy is for those who write C++.
    throw std::invalid_argument(message.substr(0, remedy) +
                                (options.left || options.domain != "periodic"
                                     ? "; give samples that are one period, cover the line, or are tapered "
                                       "to zero at both ends, as --level and --taper make them"
                                     : "; else set --left and --right, or another --domain"));
  }
}

}  // namespace solve
