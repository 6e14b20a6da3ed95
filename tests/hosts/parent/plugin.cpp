#include <ono/ono.hpp>

#if !defined(PARENTS_EIGEN) || !defined(PARENTS_BOOST)
#error "ono does not use the parent's targets"
#endif

/// Makes a scheme on FFTW, and returns the error of a step.
extern "C" __attribute__((visibility("default"))) double error_of_a_step(int n) {
  const ono::PeriodicWave wave{.speed = 0.25, .period = 30};
  ono::Galerkin<ono::Fourier, ono::Fftw> scheme(ono::Periodic{-15, 15, n});
  auto state = scheme.project(wave.at(0));
  scheme.step(state, 0.01);
  return std::abs(scheme.evaluate(state, 1.0) - wave(1.0, 0.01));
}
