#pragma once

#include <concepts>

namespace ono {

/// A library of fast Fourier transforms, for the lengths on which the library's own kernel is not quicker.
/// Models: `EigenFft`, `Fftw`.
///
/// - `F::supports<Real>`: whether it is accurate in that precision. If not, it is never used.
/// - `F::RealPlan<Real>(policy, n)`: `forward(const Real*, Complex*)` gives the n/2 + 1 leading
///   coefficients, and `backward(Complex*, Real*)`, which may spoil its input, undoes it up to a factor n.
///   It is only asked for lengths without a prime factor above 13.
/// - `F::chooses_instructions`, optional: it picks vector instructions as it runs, so it is preferred in a
///   program that is compiled for narrow registers.
template <class F>
concept FftPolicy = requires {
  { F::template supports<double> } -> std::convertible_to<bool>;
  typename F::template RealPlan<double>;
};

}  // namespace ono
