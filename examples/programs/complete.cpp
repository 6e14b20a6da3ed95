// What follows from the options that were given, and from the run that they resume.

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <utility>

#include <ono/io/netcdf.hpp>
#include <ono/io/parse_number.hpp>

#include "options.hpp"

namespace solve {
namespace {

/// A later --until extends a finished run. The recorded one stays, since it sets the spacing of the
/// snapshots.
void take_extension(Options& options, const ono::SetUp& stored) {
  const auto recorded = stored.find(recorded_prefix + "until");
  const double until = recorded != stored.end() ? ono::parse_number(recorded->second).value_or(0) : 0;
  if (!options.stored || recorded == stored.end() || !options.until) {
    return;
  }
  Options first = options;
  first.until = until;
  const std::vector<double> times = ono::RunFile(options.output).times();
  if (first.is_after(*options.until, until) && !times.empty() && !first.is_after(until, times.back())) {
    options.extended_until = std::exchange(options.until, until);
  }
}

void fill_in_defaults(Options& options) {
  options.automatic = options.scheme.empty() && !options.resolution && !options.step;
  options.domain = options.signal && !options.domain_given ? "line" : options.domain;
  options.labels.gauges = options.signal;
  if (options.scheme.empty() && !options.automatic) {
    options.scheme = options.domain == "line" ? "spline" : "spectral";
  }
  if (options.initial.ends_with(".nc") && std::filesystem::exists(options.initial)) {
    options.initial_time = ono::read_snapshot(options.initial, options.initial_time).time;
    options.start = options.start.value_or(options.initial_time.value_or(0));
  }
  if (!options.until && !options.times.empty()) {
    const auto nearer = [start = options.first_time()](double p, double q) {
      return std::abs(p - start) < std::abs(q - start);
    };
    options.until = *std::max_element(options.times.begin(), options.times.end(), nearer);
  }
}

/// An absolute path. `link/..` must not be cancelled by its letters.
void make_absolute(std::string& path) {
  const std::filesystem::path whole = std::filesystem::absolute(path);
  const bool goes_up = std::find(whole.begin(), whole.end(), "..") != whole.end();
  path = (goes_up ? std::filesystem::weakly_canonical(whole) : whole.lexically_normal()).string();
}

}  // namespace

void complete(Options& options, const ono::SetUp& stored) {
  fill_in_defaults(options);
  take_extension(options, stored);
  validate(options);
  if (!options.has_named_profile()) {
    make_absolute(options.initial);
  }
  for (std::string* const path :
       {&options.coefficients, &options.cast, &options.bottom, &options.current, &options.fields}) {
    const bool may_be_number = path == &options.bottom || path == &options.current;
    if (!path->empty() && !(may_be_number && ono::parse_number(*path))) {
      make_absolute(*path);
    }
  }
}

void require_same_options(const Options& options, const ono::SetUp& stored) {
  const auto differs =
      std::find_if(options.recorded.begin(), options.recorded.end(), [&](const auto& option) {
        return stored.contains(option.first) && stored.at(option.first) != option.second;
      });
  if (differs != options.recorded.end()) {
    throw std::invalid_argument(
        options.output + " comes from a different set-up, with --" +
        differs->first.substr(recorded_prefix.size()) + " " + stored.at(differs->first) +
        (differs->first == recorded_prefix + "until" ? "; only a finished run can be extended"
                                                     : "; --resume cannot change that, so start a new run"));
  }
}

}  // namespace solve
