#pragma once

#include <ono/detail/base/split_complex.hpp>

namespace ono::detail {

/// One way to compute X_k = Σ_j x_j exp(−2πi jk/n) for k ≤ n/2, and n times its inverse. The modes are in
/// `SplitArrays` of length n/2 + 1. A transform owns the n values, so that a product needs no copy of them.
template <class Real>
class RealTransform {
 public:
  virtual ~RealTransform() = default;

  /// The values, padded to whole packs, in an order of the transform's own.
  virtual Real* values() = 0;

  /// Sets the values to x_0, …, x_{count−1} and then zeros.
  virtual void set_values(const Real* x, Index count) = 0;

  /// Gives x_0, …, x_{count−1}.
  virtual void get_values(Real* x, Index count) = 0;

  /// Sets the first `count` modes, and perhaps more. It spoils the values.
  virtual void forward(SplitSpan<Real> modes, Index count) = 0;

  /// Sets the values.
  virtual void backward(SplitSpan<const Real> modes) = 0;
};

}  // namespace ono::detail
