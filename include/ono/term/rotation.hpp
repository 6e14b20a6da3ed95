#pragma once

#include <concepts>
#include <string>

#include <ono/detail/base/describe.hpp>
#include <ono/detail/space/system_with_terms.hpp>
#include <ono/element/fourier.hpp>

namespace ono {

/// Ostrovsky's term γ ∫u dx on the right of the equation, for `solve` and the element `Fourier`. It adds
/// γ/k² to the speed of a wave. On a circle the mean takes no part. On a `Line` the integral starts in the
/// still water ahead, which for γ > 0 is on the right, so the data may have any mass.
struct Rotation {
  double rate = 0;  ///< γ. In a sea it is f²/2c, for the Coriolis parameter f.

  /// Throws if it is not finite.
  void validate() const { detail::require_finite("the rate of Rotation", rate); }

  /// See `Described`.
  std::string description() const { return detail::describe("Rotation", {{"rate", rate}}); }
};

/// @cond
template <>
struct detail::TermTraits<Rotation> {
  static constexpr const char* name = "rotation";
  static constexpr bool dissipative = false;

  static void add(const Rotation& term, AddedTerms& terms) { terms.rotation.rate = term.rate; }

  template <class Element>
  static constexpr void check() {
    static_assert(std::same_as<Element, Fourier>,
                  "ono: Rotation is unbounded on the long waves of this element; use Fourier, or solve");
  }
};
/// @endcond

}  // namespace ono
