#pragma once

#include <complex>
#include <utility>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail {

/// Inverts the leading n × n block in place, by Gauss–Jordan elimination with row pivoting. It serves the
/// small systems inside a step: it never allocates, and any one of Eigen's decompositions would add seconds
/// to every user's build. A singular block gives non-finite entries.
template <class T, Index size>
void invert(Table<T, size, size>& a, Index n = size) {
  Array<Index, size> pivots{};
  for (Index k = 0; k < n; ++k) {
    Index pivot = k;
    for (Index i = k + 1; i < n; ++i) {
      pivot = squared_modulus(a[i][k]) > squared_modulus(a[pivot][k]) ? i : pivot;
    }
    pivots[k] = pivot;
    std::swap(a[k], a[pivot]);
    const T inverse = reciprocal(std::exchange(a[k][k], T(1)));
    for (Index j = 0; j < n; ++j) {
      a[k][j] = fast_product(a[k][j], inverse);
    }
    for (Index i = 0; i < n; ++i) {
      if (i != k) {
        const T factor = std::exchange(a[i][k], T(0));
        for (Index j = 0; j < n; ++j) {
          a[i][j] -= fast_product(factor, a[k][j]);
        }
      }
    }
  }
  for (Index k = n - 1; k >= 0; --k) {
    for (Index i = 0; i < n; ++i) {
      std::swap(a[i][k], a[i][pivots[k]]);
    }
  }
}

/// The product of two small matrices.
template <class T, Index rows, Index inner, Index columns>
Table<T, rows, columns> product(const Table<T, rows, inner>& a, const Table<T, inner, columns>& b) {
  Table<T, rows, columns> result{};
  for (Index i = 0; i < rows; ++i) {
    for (Index k = 0; k < inner; ++k) {
      for (Index j = 0; j < columns; ++j) {
        result[i][j] += fast_product(a[i][k], b[k][j]);
      }
    }
  }
  return result;
}

/// A short array in another precision.
template <class Real, class From, Index size>
Array<Real, size> rounded(const Array<From, size>& a) {
  Array<Real, size> result{};
  for (Index i = 0; i < size; ++i) {
    result[i] = Real(a[i]);
  }
  return result;
}

/// The same for a small matrix.
template <class Real, class From, Index rows, Index columns>
Table<Real, rows, columns> rounded(const Table<From, rows, columns>& a) {
  Table<Real, rows, columns> result{};
  for (Index i = 0; i < rows; ++i) {
    result[i] = rounded<Real>(a[i]);
  }
  return result;
}

}  // namespace ono::detail
