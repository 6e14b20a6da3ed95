#pragma once

#include <cstdio>
#include <string>

#include <ono/sea/water/read_cast.hpp>

namespace solve {

/// Reads a cast, and prints what it has assumed. `density` is the text of that option.
inline ono::Stratification read_cast(const char* program, const std::string& path, const std::string& columns,
                                     const std::string& density, bool quiet) {
  using Kind = ono::DensityKind;
  ono::Stratification water = ono::read_cast(path, {columns, density.empty()          ? Kind::automatic
                                                             : density == "potential" ? Kind::potential
                                                                                      : Kind::in_situ});
  for (const std::string& phrase : water.assumed()) {
    if (!quiet) {
      std::fprintf(stderr, "%s: assumed: %s\n", program, phrase.c_str());
    }
  }
  return water;
}

}  // namespace solve
