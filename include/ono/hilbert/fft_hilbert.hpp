#pragma once

#include <string>

#include <ono/detail/finite_element/fft_operator.hpp>
#include <ono/hilbert/concept.hpp>

namespace ono {

/// The dispersive term by FFTs: O(N log N) time and O(N) memory, with any weight. The default.
struct FftHilbert {
  static constexpr bool any_symbol = true;  ///< See `HilbertPolicy`.

  /// See `HilbertPolicy`.
  template <class Forms, class Fft>
  using Operator = detail::FftOperator<Forms>;

  /// See `Described`.
  static std::string description() { return "FftHilbert"; }
};

}  // namespace ono
