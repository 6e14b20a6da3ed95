// Is compiled twice, with and without AVX, and linked into one program. Each unit runs a scheme of its own.

#include <cstdio>

#include <ono/ono.hpp>

double UNIT() {
  const ono::PeriodicWave wave{0.5, 30};
  ono::Galerkin<ono::Fourier, ono::ExponentialGauss<2>> scheme(ono::Periodic{-15, 15, 128});
  ono::State state = scheme.project(wave.at(0));
  scheme.advance(state, {.until = 1, .tolerance = 1e-6});
  return std::abs(scheme.evaluate(state, 1.0) - wave(1.0, 1.0));
}

#ifdef __AVX__
double narrow();

int main() {
  std::puts(UNIT() < 1e-4 && narrow() < 1e-4 ? "both right" : "wrong");
}
#endif
