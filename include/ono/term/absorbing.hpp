#pragma once

#include <string>

#include <ono/detail/terms/system.hpp>

namespace ono {

/// An open sea for `Rational`: radiation that has run too far to be resolved leaves for good, where it would
/// else come back as noise. The finer half of the functions is damped, at a rate that follows from the
/// equation and the domain. So what is to stay must fit in the coarser half.
struct Absorbing {
  /// See `Described`.
  static std::string description() { return "Absorbing"; }
};

}  // namespace ono
