#include "solve.hpp"

std::string solve_on_fftw() {
  return solve_with<ono::Galerkin<ono::Fourier>>();
}
