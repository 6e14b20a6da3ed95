#pragma once

// The schemes with added terms that the tests share. Each has all of them, to keep their number down.

#include <ono/ono.hpp>

#include "tests/support/cases.hpp"

namespace support {

template <class Element, class Stepper, class... More>
using WithTerms = ono::Galerkin<Element, Stepper, ono::Damping, ono::Forcing, ono::Varying, More...>;

using PaperWithTerms = WithTerms<ono::Hermite3, ono::CrankNicolson>;
using CubicWithTerms = WithTerms<ono::Hermite3, ono::GaussCollocation<3>>;
using SpectralWithTerms = WithTerms<ono::Fourier, ono::GaussCollocation<3>>;
using ExponentialWithTerms = WithTerms<ono::Fourier, ono::ExponentialGauss<3>>;
using AdamsWithTerms = WithTerms<ono::Fourier, ono::ExponentialAdams<6>>;
using LineWithTerms = WithTerms<ono::Rational, ono::GaussCollocation<3>>;

inline const ono::Forcing no_source{[](double, double) { return 0; }};

/// Steps of the sixth order that leave about 1e-9 on waves of unit size.
template <ono::Scheme S>
ono::AdvanceOptions finely(double until) {
  return S::Stepper::adaptive ? ono::AdvanceOptions{.until = until, .tolerance = 1e-10}
                              : ono::AdvanceOptions{.until = until, .max_step = 0.002};
}

}  // namespace support
