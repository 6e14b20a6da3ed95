#pragma once

#include <string>

#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/space/system_with_terms.hpp>

namespace ono {

/// The quadratic friction −k |u| u on the right of the equation, so that dQ₂/dt = −k ∫|u|³. Its second
/// derivative jumps where u changes sign, so tight tolerances take many unknowns there.
struct Drag {
  double rate = 0;  ///< k, at least 0.

  /// Throws if it is out of range.
  void validate() const {
    detail::require(detail::is_finite(rate) && rate >= 0, "the rate of Drag is ", rate,
                    ", but must be finite and at least 0");
  }

  /// See `Described`.
  std::string description() const { return detail::describe("Drag", {{"rate", rate}}); }
};

/// @cond
template <>
struct detail::TermTraits<Drag> {
  static constexpr const char* name = "drag";
  static constexpr bool dissipative = false;

  static void add(const Drag& term, AddedTerms& terms) { terms.drag.rate = term.rate; }
};
/// @endcond

}  // namespace ono
