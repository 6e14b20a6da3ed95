#pragma once

#include <string>

#include <ono/weight/concept.hpp>

namespace ono {

/// φ = x − a + (b − a)/10 on a `TruncatedLine`, which is the paper's 120 + x on [−100, 100], and constant on
/// the other domains. The default.
///
/// For a negative dispersion it is mirrored, to b − x + (b − a)/10, which keeps the scheme stable.
struct AffineWeight {
  /// See `Described`.
  static std::string description() { return "AffineWeight"; }
};

}  // namespace ono
