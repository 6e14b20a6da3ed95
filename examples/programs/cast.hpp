#pragma once

#include <cstdio>
#include <optional>
#include <string>

#include <ono/io/parse_number.hpp>
#include <ono/sea/water/read_cast.hpp>
#include <ono/sea/water/read_current.hpp>

namespace solve {

/// Reads a cast, and prints what it has assumed. `density` is the text of that option.
inline ono::Stratification read_cast(const char* program, const std::string& path, const std::string& columns,
                                     const std::string& density, std::optional<double> latitude, bool quiet) {
  using Kind = ono::DensityKind;
  ono::Stratification water = ono::read_cast(path, {columns,
                                                    density.empty()          ? Kind::automatic
                                                    : density == "potential" ? Kind::potential
                                                                             : Kind::in_situ,
                                                    latitude});
  for (const std::string& phrase : water.assumed()) {
    if (!quiet) {
      std::fprintf(stderr, "%s: assumed: %s\n", program, phrase.c_str());
    }
  }
  return water;
}

/// `text` is that of --current: nothing, one speed, or a file.
inline std::optional<ono::FunctionOrSamples> read_current(const char* program, const std::string& text,
                                                          const std::string& columns, bool quiet) {
  if (text.empty()) {
    return std::nullopt;
  }
  if (const std::optional<double> speed = ono::parse_number(text)) {
    return [uniform = *speed](double) { return uniform; };
  }
  const ono::Reading reading = ono::read_current(text, columns);
  if (!quiet && !reading.assumed.empty()) {
    std::fprintf(stderr, "%s: assumed: %s\n", program, reading.assumed.c_str());
  }
  for (const std::string& warning : reading.warnings) {
    std::fprintf(stderr, "%s: warning: %s\n", program, warning.c_str());
  }
  return reading.samples;
}

}  // namespace solve
