#pragma once

#include <string>

#include <ono/core/scalar.hpp>
#include <ono/detail/finite_element/dense_operator.hpp>
#include <ono/hilbert/concept.hpp>

namespace ono {

/// The dispersive term as the paper computes it: a dense matrix by quadrature, and LU factors. It is the
/// reference for `FftHilbert`, at O(N²) a solve and O(N³) for each new step length.
struct QuadratureHilbert {
  static constexpr bool any_symbol = false;  ///< See `HilbertPolicy`.

  /// The most coefficients that it accepts. Each matrix then takes 512 MiB in `double`.
  static constexpr Index max_unknowns = detail::max_dense_unknowns;

  /// See `HilbertPolicy`.
  template <class Forms, class Fft>
  using Operator = detail::DenseOperator<Forms>;

  /// See `Described`.
  static std::string description() { return "QuadratureHilbert"; }
};

}  // namespace ono
