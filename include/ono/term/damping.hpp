#pragma once

#include <string>

#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/space/system_with_terms.hpp>

namespace ono {

/// The term ν |D|^order u on the left of the equation, so that dQ₂/dt = −ν ‖ |D|^{order/2} u ‖². It is part
/// of the linear operator, and never limits the step. Time runs backwards only with order 0.
struct Damping {
  double rate = 0;  ///< ν, at least 0.

  /// 0 is Rayleigh's friction, ½ a boundary layer, 1 Ott and Sudan's damping and 2 viscosity. A circle takes
  /// any from 0 to 4, and the lines take 0, 1 and 2.
  double order = 0;

  /// Throws if a value is out of range.
  void validate() const {
    detail::require(detail::is_finite(rate) && rate >= 0, "the rate of Damping is ", rate,
                    ", but must be finite and at least 0");
    detail::require(order >= 0 && order <= 4, "the order of Damping is ", order,
                    ", but must be between 0 and 4");
  }

  /// See `Described`.
  std::string description() const { return detail::describe("Damping", {{"rate", rate}, {"order", order}}); }
};

/// @cond
template <>
struct detail::TermTraits<Damping> {
  static constexpr const char* name = "damping";
  static constexpr bool dissipative = true;

  static void add(const Damping& term, AddedTerms& terms) { terms.dissipation = {term.rate, term.order}; }
};
/// @endcond

}  // namespace ono
