#pragma once

#include <string>

#include <ono/quadrature/concept.hpp>

namespace ono {

/// Products on the n grid points of a spectral element, as a pseudo-spectral code has them. For a quadratic
/// flux that saves a third of each transform. The price is aliasing: Q₂ is conserved only as well as u is
/// resolved, and an unresolved solution may grow without bound. `Rational` needs one point more than n, and
/// takes the next length that is quick to transform.
struct Pseudospectral {
  /// See `Described`.
  static std::string description() { return "Pseudospectral"; }
};

}  // namespace ono
