#pragma once

#include <string>

#include <ono/ono.hpp>

std::string solve_on_fftw();

/// The name of the FFT back end, if the result is right.
template <ono::Scheme S>
std::string solve_with() {
  const ono::PeriodicWave wave{.speed = 0.25, .period = 30};
  S scheme(ono::Periodic{-15, 15, 32});
  auto state = scheme.project(wave.at(0));
  scheme.advance(state, {.until = 1, .max_step = 0.1});
  const bool right = ono::error_norms(scheme, state, wave.at(1)).relative_l2 < 1e-5;
  return right ? scheme.set_up().at("fft") : "wrong";
}
