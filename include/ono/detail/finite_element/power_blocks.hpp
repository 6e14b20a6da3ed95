#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <vector>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/small_matrix.hpp>

namespace ono::detail {

/// The blocks of g = β |D|^σ u on a line, for 1 < σ ≤ 2, from the Legendre series of Δx u_x on an element to
/// the Legendre moments of g on another. They are exact to rounding.
///
/// |D|^σ u is u_x convolved with A (2 − σ) sgn(z) |z|^−σ, where A = (σ − 1) / (2 Γ(3 − σ) sin(π(σ − 1)/2)).
/// So a block is that kernel against the correlation C(s) = ∫ P_a(t + s) P_b(t) dt, a polynomial on each side
/// of s = 0. The kernel is odd, so the value of C at the singularity can be subtracted. What is left is (2 −
/// σ) |z|^(1 − σ) times a polynomial, which has a limit for σ = 2: the operator is then local.
template <class Real, Index rows, Index columns>
class PowerBlocks {
  using Block = Table<Real, rows, columns>;
  using W = Extended<Real>;

 public:
  /// `factor` is β/Δx^σ.
  PowerBlocks(double order, const Real& factor) : order_(order), singular_(Vector<Real>::Zero(points)) {
    const auto gamma = W(std::tgamma(static_cast<long double>(3 - order)));
    const W excess = W(order) - 1;
    factor_ = factor * Real(excess / (2 * gamma * sin(pi<W>() * excess / 2)));

    const GaussRule<W>& rule = gauss_rule<W, points>();
    for (Index q = 0; q < points; ++q) {
      const auto basis = legendre<rows + columns>(rule.nodes[q]);
      W moment = 1;  // Of (2 − σ) z^(1 − σ) against Legendre's polynomial of degree n.
      W sum = 0;
      for (Index n = 0; n < rows + columns; ++n) {
        sum += moment * sqrt(W(2 * n + 1)) * basis[n];
        moment *= (-excess - W(n)) / (W(n + 2) - excess);
      }
      singular_[q] = Real(rule.weights[q] * sum / rule.nodes[q]);
      after_.push_back(correlation(rule.nodes[q]));
      before_.push_back(correlation(rule.nodes[q] - 1));
    }
  }

  Block operator()(Index offset) const {
    Block block{};
    add_piece(offset - 1, before_, offset == 0, block);
    add_piece(offset, after_, offset == 0, block);
    return block;
  }

 private:
  static constexpr int points = std::max<int>({16, std::numeric_limits<Real>::digits10 + 1, rows + columns});

  static Block correlation(const W& s) {
    const GaussRule<W>& rule = gauss_rule<W, points>();
    const W length = 1 - abs(s);
    Table<W, rows, columns> sums{};
    for (Index q = 0; q < points; ++q) {
      const W t = length * rule.nodes[q] + (s < 0 ? W(-s) : W(0));
      const auto tests = legendre<rows>(W(t + s));
      const auto sources = legendre<columns>(t);
      for (Index k = 0; k < rows * columns; ++k) {
        sums[k / columns][k % columns] +=
            length * rule.weights[q] * tests[k / columns] * sources[k % columns];
      }
    }
    return rounded<Real>(sums);
  }

  /// The part of z from `start` to `start` + 1. C(0) is the identity.
  void add_piece(Index start, const std::vector<Block>& values, bool subtracts, Block& block) const {
    const bool is_singular = start == 0 || start == -1;
    const GaussRule<Real>& rule = gauss_rule<Real, points>();
    for (Index q = 0; q < points && (is_singular || order_ < 2); ++q) {
      const Real z = Real(start) + rule.nodes[q];
      const Real size = is_singular ? singular_[start == 0 ? q : points - 1 - q]
                                    : Real(rule.weights[q] * (2 - Real(order_)) * pow(abs(z), Real(-order_)));
      const Real weight = (z > 0 ? factor_ : Real(-factor_)) * size;
      for (Index a = 0; a < rows; ++a) {
        for (Index b = 0; b < columns; ++b) {
          block[a][b] += weight * (values.data()[q][a][b] - (subtracts && a == b ? 1 : 0));
        }
      }
    }
  }

  double order_;
  Real factor_;
  Vector<Real> singular_;  // The weights for a piece that starts at z = 0.
  std::vector<Block> before_;
  std::vector<Block> after_;
};

}  // namespace ono::detail
