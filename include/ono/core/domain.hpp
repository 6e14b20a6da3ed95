#pragma once

#include <concepts>
#include <type_traits>
#include <variant>

#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/core/set_up.hpp>

namespace ono {

/// The real line cut off to [a, b], as in the paper: the mesh wraps around, but the Hilbert transform is
/// the line's, integrated over [a, b] only.
template <RealNumber Real>
struct BasicTruncatedLine {
  Real a;          ///< The left end.
  Real b;          ///< The right end.
  Index elements;  ///< The number of equal elements.

  /// Whether all fields are equal.
  bool operator==(const BasicTruncatedLine&) const = default;
};

/// The circle [a, b).
template <RealNumber Real>
struct BasicPeriodic {
  Real a;          ///< The start of one period.
  Real b;          ///< Its end.
  Index elements;  ///< The number of equal elements, or of real unknowns for `Fourier`.

  /// Whether all fields are equal.
  bool operator==(const BasicPeriodic&) const = default;
};

/// The whole real line, for `Rational`. Half of the resolution lies within `scale` of `centre`.
template <RealNumber Real>
struct BasicWholeLine {
  Real centre;  ///< Where the resolution is finest.
  Real scale;   ///< The half-width of the well-resolved part.
  Index n;      ///< The number of real unknowns.

  /// Whether all fields are equal.
  bool operator==(const BasicWholeLine&) const = default;
};

using TruncatedLine = BasicTruncatedLine<double>;  ///< A truncated line with `double` bounds.
using Periodic = BasicPeriodic<double>;            ///< A circle with `double` bounds.
using WholeLine = BasicWholeLine<double>;          ///< The whole line with a `double` centre and scale.

/// Any one of the domains.
template <RealNumber Real>
using AnyDomain = std::variant<BasicTruncatedLine<Real>, BasicPeriodic<Real>, BasicWholeLine<Real>>;

/// The most elements, or spectral unknowns, that a domain may have.
inline constexpr Index max_elements = Index{1} << 24;

/// A `TruncatedLine`, `Periodic` or `WholeLine`, in any precision.
template <class T>
concept Domain = std::convertible_to<const T&, AnyDomain<decltype(std::remove_cvref_t<T>::a)>> ||
    std::convertible_to<const T&, AnyDomain<decltype(std::remove_cvref_t<T>::centre)>>;

}  // namespace ono
