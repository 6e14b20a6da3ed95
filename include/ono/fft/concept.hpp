#pragma once

#include <concepts>

namespace ono {

/// A library of fast Fourier transforms. Models: `EigenFft`, `Fftw`.
///
/// - `F::supports<Real>`: whether it is accurate in that precision. If not, the library's own is used.
/// - `F::RealPlan<Real>(policy, n)`: `forward(const Real*, Complex*)` gives the n/2 + 1 leading
///   coefficients, and `backward(Complex*, Real*)`, which may spoil its input, undoes it up to a factor n.
/// - `F::ComplexPlan<Real>(policy, n)`: the same two, out of place, on n complex numbers.
///
/// Plans are only asked for lengths without a prime factor above 13.
template <class F>
concept FftPolicy = requires {
  { F::template supports<double> } -> std::convertible_to<bool>;
  typename F::template RealPlan<double>;
  typename F::template ComplexPlan<double>;
};

}  // namespace ono
