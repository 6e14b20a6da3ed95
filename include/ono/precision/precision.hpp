#pragma once

#include <limits>
#include <string>

#include <ono/core/scalar.hpp>
#include <ono/precision/concept.hpp>

namespace ono {

/// Computes in `T`. For a Boost.Multiprecision type, include `<ono/precision/multiprecision.hpp>`.
template <RealNumber T>
struct Precision {
  using Real = T;  ///< The type of all numbers in the scheme.

  /// See `Described`.
  static std::string description() { return std::to_string(std::numeric_limits<T>::digits) + " bits"; }
};

}  // namespace ono
