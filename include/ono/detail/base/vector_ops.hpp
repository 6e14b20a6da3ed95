#pragma once

#include <algorithm>
#include <limits>
#include <type_traits>
#include <vector>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>

// The few operations on long arrays that a step needs, on vector registers and shared among threads.
namespace ono::detail {

/// out = a x + b y. Any of the arrays may be the same.
template <class Real>
void combine(Index n, const Real& a, const Real* x, const Real& b, const Real* y, Real* out) {
  for_each_pack<Real>(n, [=](auto at) { at.store(out, at.all(a) * at(x) + at.all(b) * at(y)); });
}

template <class Real>
void combine(const Real& a, const Vector<Real>& x, const Real& b, const Vector<Real>& y, Vector<Real>& out) {
  combine(x.size(), a, x.data(), b, y.data(), out.data());
}

/// out = a x.
template <class Real>
void scale(Index n, const Real& a, const Real* x, Real* out) {
  for_each_pack<Real>(n, [=](auto at) { at.store(out, at.all(a) * at(x)); });
}

template <class Real>
void copy(Index n, const Real* x, Real* out) {
  scale(n, Real(1), x, out);
}

/// out_i = x_i y_i.
template <class T>
void multiply(Index n, const T* x, const T* y, T* out) {
  for_each_pack<T>(n, [=](auto at) { at.store(out, at(x) * at(y)); });
}

template <class Real>
Real dot(Index n, const Real* x, const Real* y) {
  return sum_of_packs<Real>(n, [=](auto at) { return at(x) * at(y); });
}

template <class Real>
Real dot(const Vector<Real>& x, const Vector<Real>& y) {
  return dot(x.size(), x.data(), y.data());
}

/// The Euclidean norm of x − b y, rescaled where its squares would underflow.
template <class Real>
Real norm_of_difference(const Vector<Real>& x, const Real& b, const Vector<Real>& y) {
  const auto squares = [&](const Real& factor) {
    return sum_of_packs<Real>(x.size(), [factor, b, p = x.data(), q = y.data()](auto at) {
      const auto difference = at.all(factor) * (at(p) - at.all(b) * at(q));
      return difference * difference;
    });
  };
  const Real tiny = std::numeric_limits<Real>::min() / epsilon<Real>();
  const Real plain = squares(1);
  if (plain < tiny) {
    const Real shrink = sqrt(tiny) * epsilon<Real>();
    return sqrt(squares(1 / shrink)) * shrink;
  }
  return sqrt(plain);
}

template <class Real>
Real distance(const Vector<Real>& x, const Vector<Real>& y) {
  return norm_of_difference(x, Real(1), y);
}

template <class Real>
Real norm(const Vector<Real>& x) {
  return norm_of_difference(x, Real(0), x);
}

/// What brings a vector of this norm to a size whose squares neither underflow nor overflow. It is
/// zero if the norm all but is.
template <class Real>
Real reciprocal_or_zero(const Real& size) {
  return size > std::numeric_limits<Real>::min() / epsilon<Real>() ? Real(1 / size) : Real(0);
}

/// The vector of `entry(0)`, …, `entry(n − 1)`.
template <class T, class Entry>
Vector<T> tabulate(Index n, const Entry& entry) {
  Vector<T> result(n);
  for (Index i = 0; i < n; ++i) {
    result[i] = entry(i);
  }
  return result;
}

/// The middle one of some values, or the upper of the middle two. It is zero if there are none.
inline double median(std::vector<double> values) {
  const auto middle = values.begin() + std::ssize(values) / 2;
  std::nth_element(values.begin(), middle, values.end());
  return values.empty() ? 0 : *middle;
}

/// The dot product of two short arrays.
template <class Real, Index size>
Real inner(const Array<Real, size>& a, const Array<Real, size>& b) {
  Real sum = 0;
  for (Index i = 0; i < size; ++i) {
    sum += a[i] * b[i];
  }
  return sum;
}

/// A small matrix of fixed size. Eigen's would do, but take many times longer to compile.
template <class T, Index rows, Index columns>
using Table = Array<Array<T, columns>, rows>;

/// out_i = Σ_j weights_ij in_j + shifts_i offset, for arrays of n numbers stored one after another. `out`
/// may be `in` or `offset`. If `offset` is `nullptr`, there is no such term.
template <class Real, Index rows, Index columns, class Offset>
void apply_table(Index n, const Table<Real, rows, columns>& weights, const Real* in,
                 const Array<Real, rows>& shifts, Offset offset, Real* out) {
  for_each_pack<Real>(n, [=, w = &weights, shift = shifts.data()](auto at) {
    auto common = at.all(Real(0));
    if constexpr (!std::is_null_pointer_v<Offset>) {
      common = at(offset);
    }
    Array<decltype(common), columns> terms;
    ONO_DETAIL_UNROLL
    for (Index j = 0; j < columns; ++j) {
      terms[j] = at(in + j * n);
    }
    ONO_DETAIL_UNROLL
    for (Index i = 0; i < rows; ++i) {
      const auto sum = weighted_sum((*w)[i], terms);
      at.store(out + i * n, std::is_null_pointer_v<Offset> ? sum : sum + at.all(shift[i]) * common);
    }
  });
}

template <class Real, Index rows, Index columns>
void apply_table(Index n, const Table<Real, rows, columns>& weights, const Real* in, Real* out) {
  apply_table(n, weights, in, Array<Real, rows>{}, nullptr, out);
}

}  // namespace ono::detail
