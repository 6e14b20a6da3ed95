#pragma once

#include <string>

#include <ono/weight/concept.hpp>

namespace ono {

/// φ = x − a + (b − a)/10 on a `TruncatedLine`, which is the paper's 120 + x on [−100, 100], and constant on
/// the other domains. The default.
struct AffineWeight {
  /// See `Described`.
  static std::string description() { return "AffineWeight"; }
};

}  // namespace ono
