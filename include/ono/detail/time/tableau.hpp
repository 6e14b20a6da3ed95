#pragma once

#include <algorithm>
#include <complex>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/lagrange.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail {

// In the Legendre basis, the Butcher matrix of Gauss collocation is integration: a tridiagonal matrix with
// 1/2 in its corner, ξ_n below the diagonal and −ξ_n above (Hairer and Wanner's W-transformation).

template <class Real>
Real integration_coupling(Index n) {
  return 1 / (2 * sqrt(Real(4 * n * n - 1)));
}

/// Solves the first s rows of the eigenvalue problem from v₀ = 1. For an eigenvalue, v_s vanishes.
template <Index s, class Real>
Array<std::complex<Real>, s + 1> eigenvector_for(const std::complex<Real>& lambda) {
  Array<std::complex<Real>, s + 1> v;
  v[0] = Real(1);
  for (Index n = 0; n < s; ++n) {
    const std::complex<Real> known = n == 0 ? v[0] / Real(2) : v[n - 1] * integration_coupling<Real>(n);
    v[n + 1] = (known - fast_product(lambda, v[n])) / integration_coupling<Real>(n + 1);
  }
  return v;
}

/// The eigenvalues by the Durand–Kerner iteration, in descending order of their imaginary parts.
template <Index s, class Real>
Array<std::complex<Real>, s> butcher_eigenvalues() {
  constexpr int iterations = 60;
  Array<std::complex<Real>, s> roots;
  Real leading = 1;
  for (Index k = 0; k < s; ++k) {
    roots[k] = exp_i<Real>(Real(2 * k + 1) / Real(s) - Real(0.9)) / Real(s + 1);
    leading /= -integration_coupling<Real>(k + 1);
  }
  for (int iteration = 0; iteration < iterations; ++iteration) {
    for (Index k = 0; k < s; ++k) {
      std::complex<Real> slope = leading;
      for (Index j = 0; j < s; ++j) {
        slope = j == k ? slope : fast_product<Real>(slope, roots[k] - roots[j]);
      }
      roots[k] -= fast_product(eigenvector_for<s>(roots[k])[s], reciprocal(slope));
    }
  }
  std::sort(roots.begin(), roots.end(), [](const auto& a, const auto& b) { return a.imag() > b.imag(); });
  return roots;
}

/// The Butcher matrix A = T Λ T⁻¹ in real form. Each complex pair of eigenvalues takes two rows of Λ, for a
/// real and an imaginary part, and the real eigenvalue of an odd s comes last.
template <class Real, Index s>
struct Tableau {
  Tableau() {
    using W = Extended<Real>;
    const GaussRule<W>& rule = gauss_rule<W, s>();
    const auto roots = butcher_eigenvalues<s, W>();
    Table<W, s, s> basis{};
    Table<W, s, s> blocks{};
    Table<W, 1, s> weights{};
    for (Index k = 0; 2 * k < s; ++k) {
      const bool pair = 2 * k + 1 < s;
      const auto v = eigenvector_for<s>(roots[k]);
      for (Index i = 0; i < s; ++i) {
        const auto polynomials = legendre<s + 1>(rule.nodes[i]);
        for (Index n = 0; n < s; ++n) {
          basis[i][2 * k] += polynomials[n] * v[n].real();
          if (pair) {
            basis[i][2 * k + 1] -= polynomials[n] * v[n].imag();
          }
        }
      }
      blocks[2 * k][2 * k] = roots[k].real();
      if (pair) {
        blocks[2 * k + 1][2 * k + 1] = roots[k].real();
        blocks[2 * k + 1][2 * k] = roots[k].imag();
        blocks[2 * k][2 * k + 1] = -roots[k].imag();
      }
      eigenvalues[k] = std::complex<Real>(Real(roots[k].real()), pair ? Real(roots[k].imag()) : Real(0));
    }
    Table<W, s, s> inverse = basis;
    invert(inverse);
    const Table<W, s, s> from_forcing = product(blocks, inverse);
    Table<W, s, s> butcher_inverse = product(basis, from_forcing);
    invert(butcher_inverse);
    for (Index i = 0; i < s; ++i) {
      nodes[i] = TimeOf<Real>(rule.nodes[i]);
      weights[0][i] = rule.weights[i];
      forcing_at_end[0][i] = Real(lagrange(rule.nodes.data(), s, i, W(1)));
      to_highest_term[0][i] = Real((s % 2 == 0 ? -1 : 1) * lagrange(rule.nodes.data(), s, i, W(0)));
    }
    to_stages = rounded<Real>(basis);
    to_modes = rounded<Real>(inverse);
    forcing_to_modes = rounded<Real>(from_forcing);
    to_end = rounded<Real>(product(weights, butcher_inverse));
  }

  Array<TimeOf<Real>, s> nodes;
  Array<std::complex<Real>, (s + 1) / 2> eigenvalues;
  Table<Real, s, s> to_stages;         // T.
  Table<Real, s, s> to_modes;          // T⁻¹.
  Table<Real, s, s> forcing_to_modes;  // T⁻¹A.
  Table<Real, 1, s> to_end;            // bᵀA⁻¹, which gives the whole step from the stages' increments.
  Table<Real, 1, s> forcing_at_end;    // Extrapolates from the stages to the end of the step.
  Table<Real, 1, s> to_highest_term;   // Gives the collocation polynomial's coefficient of P_s.
};

}  // namespace ono::detail
