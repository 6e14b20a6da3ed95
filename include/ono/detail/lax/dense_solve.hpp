#pragma once

#include <algorithm>
#include <utility>
#include <vector>

#include <ono/detail/lax/dense.hpp>

namespace ono::detail {

/// Turns each column b of `sides` into A⁻¹ b, by Gauss's elimination with partial pivoting. It spoils A.
inline void solve_in_place(Dense<Complex>& a, Dense<Complex>& sides, const Heartbeat& heartbeat) {
  const Index n = a.rows();
  const auto exchange = [](Dense<Complex>& matrix, Index i, Index k, Index j) {
    const Complex entry = matrix(i, j);
    matrix.set(i, j, matrix(k, j));
    matrix.set(k, j, entry);
  };
  std::vector<Index> pivots;
  std::vector<Complex> inverses;  // Of the diagonal.
  // Each column goes through all the eliminations so far, and stays in the cache meanwhile.
  const auto eliminate = [&](Dense<Complex>& matrix, Index j) {
    for (Index k = 0; k < std::ssize(pivots); ++k) {
      exchange(matrix, k, pivots.data()[k], j);
      Dense<Complex>::add(n - k - 1, -fast_product(matrix(k, j), inverses.data()[k]), a.column(k, k + 1),
                          matrix.column(j, k + 1));
    }
  };
  for (Index j = 0; j < n; ++j) {
    a.beat(j, heartbeat);
    eliminate(a, j);
    Index pivot = j;
    for (Index i = j; i < n; ++i) {
      pivot = squared_modulus(a(i, j)) > squared_modulus(a(pivot, j)) ? i : pivot;
    }
    exchange(a, j, pivot, j);
    pivots.push_back(pivot);
    inverses.push_back(reciprocal(a(j, j)));
  }
  for (Index j = 0; j < sides.columns(); ++j) {
    a.beat(j, heartbeat);
    eliminate(sides, j);
    for (Index k = n - 1; k >= 0; --k) {
      sides.set(k, j, fast_product(sides(k, j), inverses.data()[k]));
      Dense<Complex>::add(k, -sides(k, j), a.column(k), sides.column(j));
    }
  }
}

/// The entries of Lᴴ (I + zH)⁻¹ R for a Hessenberg matrix H, in O(n²). Operations on neighbouring columns
/// make I + zH triangular from the right, and each finished column is used at once. They act on
/// Lᴴ as well.
template <Index lefts, Index rights>
Table<Complex, lefts, rights> resolvent_between(const Dense<Complex>& left, const Dense<Complex>& h, double z,
                                                const Dense<Complex>& sides) {
  const Index n = h.rows();
  Dense<Complex> right = sides;  // NOLINT(performance-unnecessary-copy-initialization): its columns change.
  Table<Complex, lefts, rights> result{};
  Dense<Complex> columns(n, 2);
  Table<Complex, 2, lefts> of_left{};  // The entries of Lᴴ under those two.
  const auto load = [&](Index j, Index slot) {
    scale(std::min(j + 2, n), z, h.column(j).re, columns.column(slot).re);
    scale(std::min(j + 2, n), z, h.column(j).im, columns.column(slot).im);
    columns.set(j, slot, columns(j, slot) + 1.0);
    for (Index l = 0; l < lefts; ++l) {
      of_left[slot][l] = std::conj(left(j, l));
    }
  };
  Index pivot = 0;
  load(n - 1, pivot);
  for (Index k = n - 1; k >= 0; --k, pivot = 1 - pivot) {
    if (k > 0) {
      load(k - 1, 1 - pivot);
      pivot = squared_modulus(columns(k, 1 - pivot)) > squared_modulus(columns(k, pivot)) ? 1 - pivot : pivot;
    }
    const Complex inverse = reciprocal(columns(k, pivot));
    const Complex factor = -fast_product(columns(k, 1 - pivot), inverse);
    Dense<Complex>::add(k, factor, columns.column(pivot), columns.column(1 - pivot));
    for (Index r = 0; r < rights; ++r) {
      const Complex unknown = fast_product(right(k, r), inverse);
      Dense<Complex>::add(k, -unknown, columns.column(pivot), right.column(r));
      for (Index l = 0; l < lefts; ++l) {
        result[l][r] += fast_product(of_left[pivot][l], unknown);
      }
    }
    for (Index l = 0; l < lefts; ++l) {
      of_left[1 - pivot][l] += fast_product(factor, of_left[pivot][l]);
    }
  }
  return result;
}

}  // namespace ono::detail
