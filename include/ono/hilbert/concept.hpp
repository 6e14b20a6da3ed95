#pragma once

#include <concepts>

namespace ono {

namespace detail {
template <template <class, class> class>
struct TakesTwoTypes;
}  // namespace detail

/// How a finite element scheme applies the dispersive term D and solves with M + τD.
/// Models: `FftHilbert`, `QuadratureHilbert`.
///
/// - `H::Operator<Forms, Fft>`: does both. Its members are the library's own business, so this axis takes no
///   user-written models.
/// - `H::any_symbol`: whether it serves every equation, or a `HilbertEquation` only.
template <class H>
concept HilbertPolicy = requires {
  { H::any_symbol } -> std::convertible_to<bool>;
  typename detail::TakesTwoTypes<H::template Operator>;
};

}  // namespace ono
