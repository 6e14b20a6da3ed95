#pragma once

#include <optional>
#include <stdexcept>
#include <string>
#include <vector>

#include <ono/core/set_up.hpp>

namespace solve {

/// The command line. What is left empty is chosen to suit the rest.
struct Options {
  std::string initial;
  std::optional<double> amplitude;
  std::optional<double> width;
  std::optional<double> position;

  std::string equation = "bo";
  double speed = 0;
  double nonlinearity = 1;
  double dispersion = 1;
  std::optional<double> depth;
  std::optional<double> capillarity;
  std::optional<double> order;

  std::string domain = "periodic";
  std::optional<double> left;
  std::optional<double> right;
  std::string scheme;
  std::optional<long> resolution;

  std::optional<double> until;
  std::optional<double> step;
  std::optional<double> tolerance;
  long snapshots = 100;

  std::string output;
  bool force = false;
  bool resume = false;
  std::optional<long> stop_after;
  bool quiet = false;

  ono::SetUp recorded;  // Those that shape the result, as the output records them.

  bool has_named_profile() const {
    return initial == "soliton" || initial == "two-solitons" || initial == "gaussian" || initial == "box";
  }
  bool writes_netcdf() const { return output.ends_with(".nc"); }
};

/// The options, or nothing if they asked for help, which has then been printed.
std::optional<Options> parse_options(const std::vector<std::string>& arguments);

inline void require(bool condition, const std::string& message) {
  if (!condition) {
    throw std::invalid_argument(message);
  }
}

}  // namespace solve
