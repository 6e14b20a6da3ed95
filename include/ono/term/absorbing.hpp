#pragma once

#include <string>

#include <ono/detail/space/system_with_terms.hpp>
#include <ono/element/rational.hpp>

namespace ono {

/// An open sea: radiation leaves for good, where it would else come back. The rate of damping follows from
/// the equation and from the shortest waves of the space.
///
/// - On a `TruncatedLine` it damps the outer eighth at each end, so what is to stay must lie between those.
/// - With `Rational` it damps the finer half of the functions, so what is to stay must fit in the coarser
/// half.
struct Absorbing {
  /// See `Described`.
  static std::string description() { return "Absorbing"; }
};

/// @cond
template <>
struct detail::TermTraits<Absorbing> {
  static constexpr const char* name = "absorbing";
  static constexpr bool dissipative = true;
  static constexpr bool needs_ends = true;

  static void add(const Absorbing&, AddedTerms& terms) { terms.absorbs = true; }
};
/// @endcond

}  // namespace ono
