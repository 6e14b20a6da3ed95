#pragma once

#include <cmath>
#include <string>

#include <ono/cfl/concept.hpp>
#include <ono/core/errors.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/require.hpp>

namespace ono {

/// The condition of the paper's Lemma 3.1, Δt ≤ L Δx^{3/2} / (2√2 √C₂ K ‖uⁿ‖_φ) with K = (7 − L)/(1 − L).
/// Under it the paper's iteration contracts by L, and ‖uⁿ⁺¹‖_φ ≤ K ‖uⁿ‖_φ. It is far stricter than practice
/// needs: the paper's own experiment exceeds it by over four orders of magnitude.
struct TheoremCfl {
  double contraction = 7 - std::sqrt(42.0);  ///< L, in (0, 1). The default allows the longest step.

  /// Throws if the contraction is out of range.
  void validate() const {
    detail::require(contraction > 0 && contraction < 1, "the contraction of TheoremCfl is ", contraction,
                    ", but must be in (0, 1)");
  }

  /// K.
  double growth() const { return (7 - contraction) / (1 - contraction); }

  /// See `CflPolicy`.
  double longest_step(const CflData& data) const {
    const double size = std::abs(data.nonlinearity) * data.weighted_norm;
    return contraction * std::pow(data.spacing, 1.5) /
           (std::sqrt(8 * data.inverse_constant) * growth() * size);
  }

  /// See `Described`.
  std::string description() const { return detail::describe("TheoremCfl", {{"contraction", contraction}}); }
};

}  // namespace ono
