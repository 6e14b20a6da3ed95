#pragma once

#include <string>

#include <ono/weight/concept.hpp>

namespace ono {

/// φ = 1: the ordinary Galerkin method, which conserves Q₁ and Q₂. No weight code is compiled.
struct Unweighted {
  /// See `Described`.
  static std::string description() { return "Unweighted"; }
};

}  // namespace ono
