#pragma once

#include <concepts>

namespace ono {

struct AffineWeight;
struct Unweighted;

/// A weight given point by point. Models: `CutoffWeight`, `FunctionWeight`.
///
/// - `weight.value(x)`: φ(x), which must be positive on the domain, and periodic on `Periodic`. On a
///   `TruncatedLine` it is also evaluated a few elements beyond the ends.
/// - `weight.derivative(x)`: φ'(x).
///
/// Both take `double`, or are templates to work in the scheme's precision.
template <class W>
concept PointwiseWeight = requires(const W& weight, double x) {
  { weight.value(x) } -> std::convertible_to<double>;
  { weight.derivative(x) } -> std::convertible_to<double>;
};

/// The weight φ in the test functions φ v. Models: `AffineWeight`, `Unweighted`, any `PointwiseWeight`.
///
/// Where φ rises, it damps waves on the scale of the mesh. Where it falls, or if time or the dispersion is
/// reversed, it amplifies them, the faster the finer the mesh. So run backwards with `Unweighted`.
template <class W>
concept WeightPolicy = std::same_as<W, AffineWeight> || std::same_as<W, Unweighted> || PointwiseWeight<W>;

}  // namespace ono
