#pragma once

// The schemes that several tests share. Each new one costs seconds of compile time.

#include <ono/ono.hpp>

namespace support {

using Paper = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::GLQuad<7, 8>>;
using Plain = ono::CrankNicolsonGalerkin<ono::Hermite3, ono::Unweighted>;
using Spectral = ono::Galerkin<ono::Fourier, ono::GaussCollocation<4>>;
using Exponential = ono::Galerkin<ono::Fourier, ono::ExponentialGauss<8>>;
using Line = ono::Galerkin<ono::Rational, ono::GaussCollocation<4>>;

/// A wave that is smooth but far from linear, and its domain.
inline constexpr ono::PeriodicWave wave{.speed = 0.5, .period = 30};

inline ono::Periodic wave_domain(ono::Index n) {
  return {-15, 15, n};
}

/// The state after a run from an exact solution.
template <ono::Scheme S, ono::ExactSolution U>
typename S::State run(S& scheme, const U& exact, const ono::BasicAdvanceOptions<typename S::Time>& options) {
  auto state = scheme.project(exact.at(0));
  scheme.advance(state, options);
  return state;
}

/// The relative L² error of such a run.
template <ono::Scheme S, ono::ExactSolution U>
double error_of_run(S& scheme, const U& exact, const ono::BasicAdvanceOptions<typename S::Time>& options) {
  const auto state = run(scheme, exact, options);
  return static_cast<double>(ono::error_norms(scheme, state, exact.at(state.time)).relative_l2);
}

}  // namespace support
