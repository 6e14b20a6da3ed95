#pragma once

#include <algorithm>
#include <complex>
#include <cstddef>
#include <vector>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/system_concept.hpp>

namespace ono::detail {

/// The dispersive term on the rational functions ρ_n. There H = −i and ∂x = iK, where K is the tridiagonal
/// matrix (n, 2n + 1, n + 1)/2ℓ. So D = iS + R, with the real symmetric pentadiagonal S = −m(0) K − β K², and
/// the damping R, which is such a polynomial in K too.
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

  RationalDispersion(Index count, const Real& scale, const Real& drift, const Real& beta)
      : count_(count),
        scale_(scale),
        bands_(polynomial_in_k(0, -drift, -beta)),
        crossing_(abs(beta) * Real(count) / (scale * scale) + abs(drift) / (2 * scale)) {}

  void set_damping(const Real& rate, const Real& order) {
    damping_ = polynomial_in_k(order == 0 ? rate : Real(0), order == 1 ? rate : Real(0),
                               order == 2 ? rate : Real(0));
  }

  void apply(const Real* u, Real* out) const {
    std::fill_n(out, 2 * count_, Real(0));
    add_product(bands_, -1, u + count_, out);
    add_product(bands_, 1, u, out + count_);
  }

  void add_damping(const Real* u, Real* out, const LinearScales<Real>& scales) const {
    for (const Index first : {Index{0}, count_}) {
      if (damping_[0].size() > 0) {
        add_product(damping_, 1, u + first, out + first);
      }
      for (Index n = count_ / 2; n < count_; ++n) {
        out[first + n] += scales.absorption * absorption(n) * u[first + n];
      }
    }
  }

  template <int width>
  Resolvent<width> resolvent() const {
    const auto size = static_cast<std::size_t>(count_);
    return {std::vector<Array<Row, width>>(size), std::vector<Array<Complex, width>>(size)};
  }

  /// I + τ(iS + R) is a multiple of 1/τ + R + iS, whose real part is definite, so no pivoting is needed.
  template <int width>
  void factor(Resolvent<width>& resolvent, const Complex& tau, const LinearScales<Real>& scales) const {
    for (Index side = 0; side < width; ++side) {
      const Complex factor = side == 0 ? tau : std::conj(tau);
      const auto entry = [&](Index gap, Index n) {
        const Real decay =
            (damping_[0].size() > 0 ? damping_[gap][n] : Real(0)) +
            (gap == 0 && scales.absorption != 0 ? Real(scales.absorption * absorption(n)) : Real(0));
        return fast_product(factor, Complex(decay, scales.dispersion * bands_[gap][n]));
      };
      Complex diagonal_debt;
      Complex next_diagonal_debt;
      Complex first_debt;
      for (Index n = 0; n < count_; ++n) {
        const Complex inverse = reciprocal<Real>(Real(1) + entry(0, n) - diagonal_debt);
        const Complex first = entry(1, n) - first_debt;
        const Complex second = entry(2, n);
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
  using Pentadiagonal = Array<Vector<Real>, 3>;  // The entries (n, n + gap).

  Pentadiagonal polynomial_in_k(const Real& constant, const Real& first, const Real& second) const {
    const Real linear = first / (2 * scale_);
    const Real square = second / (4 * scale_ * scale_);
    const auto band = [this](const auto& entry) {
      return tabulate<Real>(count_, [&](Index n) { return entry(Real(n)); });
    };
    return {{band([&](const Real& n) {
               return constant + linear * (2 * n + 1) + square * (6 * n * (n + 1) + 2);
             }),
             band([&](const Real& n) { return (linear + square * 4 * (n + 1)) * (n + 1); }),
             band([&](const Real& n) { return square * (n + 1) * (n + 2); })}};
  }

  /// It sets in gently, lest it reflect, and ends far above the rate at which waves run through the
  /// functions.
  Real absorption(Index n) const {
    constexpr int strength = 100;
    const Real depth = std::max<Real>(2 * Real(n) / Real(count_) - 1, 0);
    return strength * crossing_ * depth * depth * depth * depth;
  }

  void add_product(const Pentadiagonal& matrix, int sign, const Real* in, Real* out) const {
    const auto add = [factor = Real(sign)](Index length, const Real* entries, const Real* from, Real* to) {
      for_each_pack<Real>(length,
                          [=](auto at) { at.store(to, at(to) + at.all(factor) * at(entries) * at(from)); });
    };
    add(count_, matrix[0].data(), in, out);
    for (Index gap = 1; gap <= 2; ++gap) {
      add(count_ - gap, matrix[gap].data(), in + gap, out);
      add(count_ - gap, matrix[gap].data(), in, out + gap);
    }
  }

  Index count_;
  Real scale_;
  Pentadiagonal bands_;
  Pentadiagonal damping_;  // Empty if there is none.
  Real crossing_;
};

}  // namespace ono::detail
