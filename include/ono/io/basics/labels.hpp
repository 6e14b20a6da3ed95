#pragma once

#include <string>

namespace ono {

/// What a file of a run says about itself, by the CF conventions. Resuming does not compare these.
struct Labels {
  std::string x_units{};     ///< Such as "m". Empty units are left out.
  std::string time_units{};  ///< Such as "s", or "seconds since 2019-07-03 14:05:00".
  std::string u_units{};     ///< Such as "m".
  std::string history{};     ///< The command that made the file.

  /// Whether the snapshots are records at gauges. Each is then at an x, and its points are times.
  bool gauges = false;
};

}  // namespace ono
