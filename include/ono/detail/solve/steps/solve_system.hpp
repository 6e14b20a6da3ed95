#pragma once

#include <algorithm>
#include <complex>

#include <ono/detail/approx/modes.hpp>
#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/problem/problem.hpp>
#include <ono/detail/space/fourier_system.hpp>
#include <ono/detail/space/system_with_terms.hpp>

namespace ono::detail {

using SolveSystem = SystemWithTerms<FourierSystem<double, AnyEquation, OwnFft>, /*can_dissipate=*/true>;

/// The coefficients of that system with n unknowns, from as many of the modes as fit.
inline Vector<double> coefficients_of_modes(const Modes& modes, Index n) {
  const Index degree = (n - 1) / 2;
  Vector<double> u = Vector<double>::Zero(n);
  u[2 * degree] = modes[0].real();
  for (Index k = 1; k <= std::min(degree, modes.size() - 1); ++k) {
    u[k - 1] = 2 * modes[k].real();
    u[degree + k - 1] = -2 * modes[k].imag();
  }
  return u;
}

inline Modes modes_of_coefficients(const Vector<double>& u) {
  const Index degree = (u.size() - 1) / 2;
  return tabulate<std::complex<double>>(degree + 1, [&](Index k) {
    return k == 0 ? std::complex(u[2 * degree]) : std::complex(u[k - 1] / 2, -u[degree + k - 1] / 2);
  });
}

}  // namespace ono::detail
