#pragma once

#include <functional>
#include <string>

#include <ono/core/errors.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/weight/concept.hpp>

namespace ono {

/// A weight from two callables: `FunctionWeight{phi, phi_prime}`. See `PointwiseWeight`.
struct FunctionWeight {
  std::function<double(double)> value;       ///< φ.
  std::function<double(double)> derivative;  ///< φ'.

  /// Throws if either is missing.
  void validate() const {
    detail::require(
        value && derivative,
        "FunctionWeight needs two functions; pass FunctionWeight{phi, phi_prime} after the domain");
  }

  /// See `Described`.
  static std::string description() { return "FunctionWeight"; }
};

}  // namespace ono
