#pragma once

#include <functional>
#include <string>

#include <ono/detail/terms/system.hpp>

namespace ono {

/// Coefficients that change in time, as over a shelf: u_t + a(t) f(u)_x − b(t) (m(D) u)_x = 0. Either may
/// pass through zero. One that is left out is 1.
struct Varying {
  std::function<double(double)> nonlinearity{};  ///< a(t).
  std::function<double(double)> dispersion{};  ///< b(t). It multiplies all of m, with the equation's `speed`.

  /// See `Described`. Files cannot tell one function from another, so give them a setting of your own.
  std::string description() const {
    return std::string("Varying{.nonlinearity = ") + (nonlinearity ? "a(t)" : "1") +
           ", .dispersion = " + (dispersion ? "b(t)" : "1") + "}";
  }
};

/// @cond
template <>
struct detail::TermTraits<Varying> {
  static constexpr const char* name = "varying";
  static constexpr bool dissipative = false;

  static void add(const Varying& term, AddedTerms& terms) {
    terms.nonlinearity = term.nonlinearity;
    terms.dispersion = term.dispersion;
  }
};
/// @endcond

}  // namespace ono
