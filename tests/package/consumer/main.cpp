#include <iostream>

#include "solve.hpp"

int main() {
  std::cout << solve_with<ono::Galerkin<ono::Fourier>>() << ' ' << solve_on_fftw() << '\n';
}
