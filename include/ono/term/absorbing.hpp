#pragma once

#include <concepts>
#include <string>

#include <ono/detail/space/system_with_terms.hpp>
#include <ono/element/rational.hpp>

namespace ono {

/// An open sea for `Rational`: radiation that has run too far to be resolved leaves for good, where it would
/// else come back as noise. The finer half of the functions is damped, at a rate that follows from the
/// equation and the domain. So what is to stay must fit in the coarser half.
struct Absorbing {
  /// See `Described`.
  static std::string description() { return "Absorbing"; }
};

/// @cond
template <>
struct detail::TermTraits<Absorbing> {
  static constexpr const char* name = "absorbing";
  static constexpr bool dissipative = true;

  static void add(const Absorbing&, AddedTerms& terms) { terms.absorbs = true; }

  template <class Element>
  static constexpr void check() {
    static_assert(std::same_as<Element, Rational>,
                  "ono: Absorbing is for Rational; elsewhere make a sponge with Forcing");
  }
};
/// @endcond

}  // namespace ono
