#pragma once

#include <complex>
#include <cstddef>
#include <vector>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/vector_ops.hpp>

namespace ono::detail {

/// The dispersive term on the rational functions ρ_n. There H = −i and ∂x = iK, where K is the tridiagonal
/// matrix (n, 2n + 1, n + 1)/2ℓ. So D = iS, with the real symmetric pentadiagonal S = −m(0) K − β K².
/// Vectors hold the real parts of the complex coefficients, then the imaginary parts.
template <class Real>
class RationalDispersion {
  using Complex = std::complex<Real>;

  /// One row of L Δ Lᵀ.
  struct Row {
    Complex first;   // L(n + 1, n).
    Complex second;  // L(n + 2, n).
    Complex inverse_pivot;
  };

 public:
  /// A complex τ takes the factors for τ and for its conjugate, side by side.
  template <int width>
  struct Resolvent {
    std::vector<Array<Row, width>> rows;
    std::vector<Array<Complex, width>> work;
  };

  RationalDispersion(Index count, const Real& scale, const Real& drift, const Real& beta) : count_(count) {
    const Real linear = -drift / (2 * scale);
    const Real square = -beta / (4 * scale * scale);
    const auto band = [count](const auto& entry) {
      return tabulate<Real>(count, [&](Index n) { return entry(Real(n)); });
    };
    bands_[0] = band([&](const Real& n) { return linear * (2 * n + 1) + square * (6 * n * (n + 1) + 2); });
    bands_[1] = band([&](const Real& n) { return (linear + square * 4 * (n + 1)) * (n + 1); });
    bands_[2] = band([&](const Real& n) { return square * (n + 1) * (n + 2); });
  }

  void apply(const Real* u, Real* out) const {
    multiply_by(-1, u + count_, out);
    multiply_by(1, u, out + count_);
  }

  template <int width>
  Resolvent<width> resolvent() const {
    const auto size = static_cast<std::size_t>(count_);
    return {std::vector<Array<Row, width>>(size), std::vector<Array<Complex, width>>(size)};
  }

  /// I + iτS is a multiple of S − i/τ, whose imaginary part is definite, so no pivoting is needed.
  template <int width>
  void factor(Resolvent<width>& resolvent, const Complex& tau) const {
    for (Index side = 0; side < width; ++side) {
      const Complex factor(side == 0 ? -tau.imag() : tau.imag(), tau.real());
      Complex diagonal_debt;
      Complex next_diagonal_debt;
      Complex first_debt;
      for (Index n = 0; n < count_; ++n) {
        const Complex inverse = reciprocal<Real>(Real(1) + factor * bands_[0][n] - diagonal_debt);
        const Complex first = factor * bands_[1][n] - first_debt;
        const Complex second = factor * bands_[2][n];
        Row& row = resolvent.rows.data()[n][side];
        row = {fast_product(first, inverse), fast_product(second, inverse), inverse};
        diagonal_debt = next_diagonal_debt + fast_product(row.first, first);
        next_diagonal_debt = fast_product(row.second, second);
        first_debt = fast_product(row.first, second);
      }
    }
  }

  /// With width 2, the real part X and the imaginary part Y, each with complex coefficients, start `stride`
  /// apart. Then X + iY meets τ and X − iY its conjugate. One loop serves both, to hide their latencies.
  template <int width>
  void solve(Resolvent<width>& resolvent, Real* x, Index stride) const {
    const auto* const rows = resolvent.rows.data();
    auto* const work = resolvent.work.data();
    Array<Complex, width> one_back{};
    Array<Complex, width> two_back{};
    for (Index n = 0; n < count_; ++n) {
      const Complex own(x[n], x[count_ + n]);
      const Complex partner = width == 2 ? Complex(-x[stride + count_ + n], x[stride + n]) : Complex();
      ONO_DETAIL_UNROLL
      for (Index side = 0; side < width; ++side) {
        const Complex value = (side == 0 ? own + partner : own - partner) - one_back[side];
        one_back[side] = two_back[side] + fast_product(rows[n][side].first, value);
        two_back[side] = fast_product(rows[n][side].second, value);
        work[n][side] = fast_product(rows[n][side].inverse_pivot, value);
      }
    }
    one_back = two_back = {};
    for (Index n = count_ - 1; n >= 0; --n) {
      ONO_DETAIL_UNROLL
      for (Index side = 0; side < width; ++side) {
        const Complex partial = work[n][side] - fast_product(rows[n][side].second, two_back[side]);
        two_back[side] = one_back[side];
        one_back[side] = partial - fast_product(rows[n][side].first, one_back[side]);
      }
      const Complex own = (one_back[0] + one_back[width - 1]) / Real(2);
      x[n] = own.real();
      x[count_ + n] = own.imag();
      if constexpr (width == 2) {
        x[stride + n] = (one_back[0] - one_back[1]).imag() / 2;
        x[stride + count_ + n] = (one_back[1] - one_back[0]).real() / 2;
      }
    }
  }

 private:
  /// out = sign · S in.
  void multiply_by(int sign, const Real* in, Real* out) const {
    for (Index n = 0; n < count_; ++n) {
      Real sum = bands_[0][n] * in[n];
      for (Index gap = 1; gap <= 2; ++gap) {
        sum += n + gap < count_ ? Real(bands_[gap][n] * in[n + gap]) : Real(0);
        sum += n >= gap ? Real(bands_[gap][n - gap] * in[n - gap]) : Real(0);
      }
      out[n] = Real(sign) * sum;
    }
  }

  Index count_;
  Array<Vector<Real>, 3> bands_;  // S(n, n + gap).
};

}  // namespace ono::detail
