#pragma once

#include <string>

#include <ono/cfl/concept.hpp>

namespace ono {

/// Any step is tried, and no code is compiled for a check. The default.
struct NoCflCheck {
  /// See `Described`.
  static std::string description() { return "NoCflCheck"; }
};

}  // namespace ono
