#pragma once

#include <complex>
#include <limits>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/fft/real_fft.hpp>

namespace ono::detail {

/// Whether so many values of a sum of so many modes are quicker by `TrigInterpolant` than one by one.
inline bool worth_interpolating(Index points, Index modes) {
  constexpr Index few = 100;
  return points > few && modes > few;
}

/// c₀ + 2 Re Σ c_k exp(ikθ) at any θ, to rounding, in O(1) after one transform. On a grid eight times finer
/// than it needs, each point of a centred Lagrange formula gains a factor of sin(π/16).
template <class Real>
class TrigInterpolant {
 public:
  /// `mode(k)` is c_k.
  template <FftPolicy Fft, class Mode>
  TrigInterpolant(const Fft& policy, Index degree, const Mode& mode)
      : length_(fast_length(16 * (degree + 1) + points)), values_(length_ + points), weights_(points) {
    RealFft<Real> fft(policy, length_);
    SplitArrays<Real> modes(fft.modes());
    for (Index k = 0; k <= degree; ++k) {
      const std::complex<Real> value = mode(k);
      modes[0].set(k, k == 0 ? std::complex<Real>(value.real()) : value);
    }
    fft.backward(modes[0], values_.data(), length_);
    for (Index j = 0; j < points; ++j) {
      values_[length_ + j] = values_[j];
      weights_[j] = j == 0 ? Real(1) : Real(-weights_[j - 1] * Real(points - j) / Real(j));
    }
  }

  /// At θ = 2π · turns.
  Real operator()(const Real& turns) const {
    const Real place = (turns - floor(turns)) * Real(length_);
    const auto cell = static_cast<Index>(place);
    const Real offset = place - Real(cell);
    const Real* const values = values_.data() + wrap(cell - before, length_);
    if (offset < epsilon<Real>() * epsilon<Real>()) {
      return values[before];
    }
    Real sum = 0;
    Real total = 0;
    for (Index j = 0; j < points; ++j) {
      const Real weight = weights_[j] / (offset + Real(before - j));
      sum += weight * values[j];
      total += weight;
    }
    return sum / total;
  }

 private:
  static constexpr Index points = (std::numeric_limits<Real>::digits * 3 / 14 + 1) * 2;
  static constexpr Index before = points / 2 - 1;

  Index length_;
  Vector<Real> values_;
  Vector<Real> weights_;  // The barycentric ones.
};

}  // namespace ono::detail
