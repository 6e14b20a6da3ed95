#pragma once

#include <cstddef>
#include <limits>
#include <span>
#include <vector>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail {

inline constexpr Index max_krylov_dimension = 64;

/// One cycle of GMRES (Saad and Schultz, 1986), in the caller's memory: Eigen's allocates on every solve.
///
/// On entry `basis[0]` holds the residual b − A x, and `apply(v, out)` sets out = A v. The cycle improves x
/// until the residual's norm is below `target` or the basis is used up, and returns that norm.
template <class Real, class Operator>
Real gmres_cycle(const Operator& apply, std::span<Vector<Real>> basis, const Real& target, Vector<Real>& x) {
  Vector<Real>* const v = basis.data();
  Table<Real, max_krylov_dimension, max_krylov_dimension> columns;  // The triangular factor, by column.
  Array<Real, max_krylov_dimension> cosines;
  Array<Real, max_krylov_dimension> sines;
  Array<Real, max_krylov_dimension + 1> rhs;

  Real length = norm(v[0]);
  rhs[0] = length;
  Index k = 0;
  for (; k + 1 < std::ssize(basis) && abs(rhs[k]) > target; ++k) {
    scale<Real>(x.size(), 1 / length, v[k].data(), v[k].data());
    apply(v[k], v[k + 1]);
    auto& h = columns[k];
    for (Index i = 0; i <= k; ++i) {
      h[i] = dot(v[i], v[k + 1]);
      combine<Real>(1, v[k + 1], -h[i], v[i], v[k + 1]);
    }
    length = norm(v[k + 1]);
    for (Index i = 0; i < k; ++i) {
      const Real upper = cosines[i] * h[i] + sines[i] * h[i + 1];
      h[i + 1] = cosines[i] * h[i + 1] - sines[i] * h[i];
      h[i] = upper;
    }
    const Real diagonal = sqrt(h[k] * h[k] + length * length);
    cosines[k] = h[k] / diagonal;
    sines[k] = length / diagonal;
    h[k] = diagonal;
    rhs[k + 1] = -sines[k] * rhs[k];
    rhs[k] *= cosines[k];
  }
  for (Index j = k - 1; j >= 0; --j) {
    const Real amount = rhs[j] / columns[j][j];
    for (Index i = 0; i < j; ++i) {
      rhs[i] -= columns[j][i] * amount;
    }
    combine<Real>(1, x, amount, v[j], x);
  }
  return abs(rhs[k]);
}

/// Replaces b by A⁻¹ b, for a preconditioned A. It goes on until rounding stops it, and returns whether that
/// was beyond half of all digits.
template <class Real, class Operator>
bool gmres(const Operator& apply, Vector<Real>& x) {
  constexpr std::size_t dimension = 24;
  const Vector<Real> b = x;
  const Real target = 4 * epsilon<Real>() * norm(b);
  std::vector<Vector<Real>> basis(dimension + 1, Vector<Real>(x.size()));
  for (Real before = std::numeric_limits<Real>::infinity();;) {
    apply(x, basis[0]);
    combine<Real>(1, b, -1, basis[0], basis[0]);
    const Real residual = norm(basis[0]);
    if (!(2 * residual < before)) {
      return residual <= sqrt(epsilon<Real>()) * norm(b);
    }
    if (gmres_cycle<Real>(apply, basis, target, x) <= target) {
      return true;
    }
    before = residual;
  }
}

}  // namespace ono::detail
