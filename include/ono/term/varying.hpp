#pragma once

#include <functional>
#include <string>

#include <ono/core/bindings.hpp>
#include <ono/detail/space/system_with_terms.hpp>

namespace ono {

/// Coefficients that change in time, as over a shelf: u_t + a(t) f(u)_x − b(t) (m(D) u)_x = 0. Either may
/// pass through zero. One that is left out is 1. A structured binding takes a and b.
struct Varying {
  std::function<double(double)> nonlinearity{};  ///< a(t).
  std::function<double(double)> dispersion{};  ///< b(t). It multiplies all of m, with the equation's `speed`.
  /// It takes the place of a(t) for the odd part of f, which in `ExtendedKdV` is the cubic term.
  std::function<double(double)> cubic{};
  std::function<double(double)> rotation{};  ///< It multiplies the rate of a `Rotation`.
  std::function<double(double)> drag{};      ///< It multiplies the rate of a `Drag`.

  /// See `Described`. Files cannot tell one function from another, so give them a setting of your own.
  std::string description() const {
    return std::string("Varying{.nonlinearity = ") + (nonlinearity ? "a(t)" : "1") +
           ", .dispersion = " + (dispersion ? "b(t)" : "1") + (cubic ? ", .cubic = a1(t)" : "") +
           (rotation ? ", .rotation = r(t)" : "") + (drag ? ", .drag = d(t)" : "") + "}";
  }

  ONO_DETAIL_BINDS(nonlinearity, dispersion)
};

/// @cond
template <>
struct detail::TermTraits<Varying> {
  static constexpr const char* name = "varying";
  static constexpr bool dissipative = false;

  static void add(const Varying& term, AddedTerms& terms) {
    terms.nonlinearity = term.nonlinearity;
    terms.dispersion = term.dispersion;
    terms.cubic = term.cubic;
    terms.rotation.factor = term.rotation;
    terms.drag.factor = term.drag;
  }
};
/// @endcond

}  // namespace ono

ONO_DETAIL_TUPLE(ono::Varying)
