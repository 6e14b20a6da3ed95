#pragma once

#include <algorithm>
#include <cmath>
#include <complex>
#include <concepts>
#include <functional>
#include <utility>

#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>

// The dense linear algebra of the explicit formulas. Eigen has all of it, but its
// decompositions took a third of the time to compile `solve`, and cannot be interrupted.
namespace ono::detail {

using Complex = std::complex<double>;

/// Is called now and then during a long computation, and may throw to stop it.
using Heartbeat = std::function<void()>;

/// A matrix of zeros at first, by columns. Complex ones keep their two parts apart.
template <class T>
requires std::same_as<T, double> || std::same_as<T, Complex>
class Dense {
  static constexpr bool is_real = std::same_as<T, double>;
  using P = Pack<double>;
  using Z = ComplexPack<P>;

 public:
  /// A column from some row on.
  using Column = SplitSpan<double>;

  explicit Dense(Index rows = 0, Index columns = 1)
      : rows_(rows),
        columns_(columns),
        stride_(padded(rows) | max_lanes),
        data_(Vector<double>::Zero((is_real ? 1 : 2) * stride_ * columns + max_lanes)) {}

  Index rows() const { return rows_; }
  Index columns() const { return columns_; }

  /// The matrix stays unchanged if the caller has it as a constant.
  Column column(Index j, Index from = 0) const {
    double* const first = const_cast<double*>(data_.data()) + (is_real ? 1 : 2) * stride_ * j + from;
    return {first, first + (is_real ? 0 : stride_)};
  }

  T operator()(Index i, Index j = 0) const {
    if constexpr (is_real) {
      return column(j).re[i];
    } else {
      return column(j)[i];
    }
  }

  void set(Index i, Index j, const T& value) {
    column(j).im[i] = std::imag(value);
    column(j).re[i] = std::real(value);
  }

  Dense some_columns(Index first, Index count) const {
    Dense some(rows_, count);
    std::copy(column(first).re, column(first + count).re, some.data_.data());
    return some;
  }

  /// y += a x, for n entries.
  [[gnu::noinline]] static void add(Index n, T a, Column x, Column y) {
    for_each_pack_of(n, x, [=](Cursor<P> at, const Z& part) {
      if constexpr (is_real) {
        at.store(y.re, at(y.re) + P::all(a) * part.re);
      } else {
        Z sum = at(y);
        sum.add_product(part, Z::all(a));
        at.store(y, sum);
      }
    });
  }

  /// Σ conj(x) y.
  [[gnu::noinline]] static T inner(Index n, Column x, Column y) {
    Array<Z, 2> sums{{{Z::all({}), Z::all({})}}};  // Two hide the latency of a sum.
    for_each_pack_of(n, x, [&](Cursor<P> at, const Z& part) {
      if constexpr (is_real) {
        sums[0].re.add_product(part.re, at(y.re));
        std::swap(sums[0].re, sums[1].re);
      } else {
        sums[0].add_product(at(y), part.re);
        sums[1].add_product(at(y), part.im);
      }
    });
    if constexpr (is_real) {
      return (sums[0].re + sums[1].re).sum();
    } else {
      return {(sums[0].re + sums[1].im).sum(), (sums[0].im - sums[1].re).sum()};
    }
  }

  static T conjugate(const T& value) {
    if constexpr (is_real) {
      return value;
    } else {
      return std::conj(value);
    }
  }

  /// Brings a square matrix A to the Hessenberg form Qᴴ A Q, and returns Householder's reflections that make
  /// up Q. If A is Hermitian, only the diagonal and the subdiagonal of the result are made.
  Dense to_hessenberg(bool is_hermitian, const Heartbeat& heartbeat) {
    const Index n = rows_;
    Dense reflectors(n, n);  // Column k is a unit vector below row k, or zero.
    Dense sum(n);
    for (Index k = 0; k + 2 < n; ++k) {
      beat(k, heartbeat);
      const Index below = n - k - 1;
      const Column v = reflectors.column(k, k + 1);
      const double size = sqrt(std::real(inner(below, column(k, k + 1), column(k, k + 1))));
      if (reciprocal_or_zero(size * size) == 0) {
        continue;
      }
      const T first = (*this)(k + 1, k);
      const T moved = first == 0.0 ? T(-size) : -size * (first / abs(first));
      set(k + 1, k, first - moved);
      add(below, 1 / sqrt(2 * size * (size + abs(first))), column(k, k + 1), v);
      for (Index i = k + 1; i < n; ++i) {
        set(i, k, i == k + 1 ? moved : 0);
      }
      const Index top = is_hermitian ? aligned(k + 1) : 0;
      std::fill(sum.data_.begin(), sum.data_.end(), 0);
      for (Index j = k + 1; j < n; ++j) {
        reflect(reflectors, k, j);
        add(padded(n) - top, reflectors(j, k), column(j, top), sum.column(0, top));
      }
      for (Index j = k + 1; j < n; ++j) {
        add(padded(n) - top, -2.0 * conjugate(reflectors(j, k)), sum.column(0, top), column(j, top));
      }
    }
    return reflectors;
  }

  /// Q, from its reflections.
  static Dense product_of(const Dense& reflectors, const Heartbeat& heartbeat) {
    const Index n = reflectors.rows();
    Dense q(n, n);
    for (Index j = 0; j < n; ++j) {
      q.beat(j, heartbeat);
      q.set(j, j, 1);
      for (Index k = j - 1; k >= 0; --k) {
        q.reflect(reflectors, k, j);
      }
    }
    return q;
  }

  /// Turns a Hermitian matrix into its eigenvectors, and returns the eigenvalues in the same order, by the
  /// implicit QL method. Unless `wants_vectors`, the matrix is spoilt instead.
  Vector<double> diagonalise(bool wants_vectors, const Heartbeat& heartbeat) {
    const Index n = rows_;
    Dense q = to_hessenberg(/*is_hermitian=*/true, heartbeat);
    if (wants_vectors) {
      q = product_of(q, heartbeat);
    }
    Vector<double> d = tabulate<double>(n, [&](Index j) { return std::real((*this)(j, j)); });
    Vector<double> e = Vector<double>::Zero(n);
    Dense vectors(n, n);
    T phase = 1;  // These make the subdiagonal real.
    for (Index j = 0; j < n; ++j) {
      add(n, phase, q.column(j), vectors.column(j));
      const T entry = j + 1 < n ? (*this)(j + 1, j) : 0;
      e[j] = abs(entry);
      phase *= e[j] > 0 ? entry / e[j] : 1;
    }
    *this = std::move(vectors);
    for (Index first = 0, sweeps = 0; first < n;) {
      Index last = first;
      for (; last + 1 < n && abs(e[last]) > epsilon<double>() * (abs(d[last]) + abs(d[last + 1])); ++last) {
      }
      if (last == first) {
        beat(++first, heartbeat);
      } else {
        require(++sweeps < 30 * n, "the eigenvalues of the Lax matrix have not converged");
        sweep(d, e, first, last, wants_vectors ? n : 0);
      }
    }
    return d;
  }

  /// Calls the heartbeat after about a tenth of a second, if this is one of as many rounds as there are rows.
  void beat(Index round, const Heartbeat& heartbeat) const {
    constexpr Index entries_between = 1 << 25;
    if (heartbeat && (round + 1) % (entries_between / (rows_ * rows_) + 1) == 0) {
      heartbeat();
    }
  }

 private:
  /// The start of the cache line that holds a row.
  static Index aligned(Index row) { return row - row % max_lanes; }

  /// Applies the reflection k to the column j. Its vector is zero above row k + 1 and in the padding, so
  /// whole cache lines will do, which is quicker.
  void reflect(const Dense& reflectors, Index k, Index j) {
    const Index top = aligned(k + 1);
    const Index count = padded(rows_) - top;
    const Column v = reflectors.column(k, top);
    add(count, -2.0 * inner(count, v, column(j, top)), v, column(j, top));
  }

  /// Calls `body(at, pack)` for the first n entries of a column, with zeros to fill the last pack. Most
  /// columns are so short that a loop over their last entries would take half the time.
  template <class Body>
  static ONO_DETAIL_INLINE void for_each_pack_of(Index n, Column x, const Body& body) {
    Cursor<P> at{0};
    for (; at.index + P::width <= n; at.index += P::width) {
      body(at, at(x));
    }
    if (at.index < n) {
      const auto kept = [&](const P& all) {
        return P::counting_from(0).choose_if_less(P::all(static_cast<double>(n - at.index)), all, P::all(0));
      };
      body(at, Z{kept(at(x.re)), kept(at(x.im))});
    }
  }

  /// One step with Wilkinson's shift on an unreduced block of the tridiagonal matrix. It rotates so many
  /// rows.
  void sweep(Vector<double>& d, Vector<double>& e, Index first, Index last, Index rotated) {
    // The two parts of a complex column lie one after the other.
    const Index entries = rotated == 0 ? 0 : rotated + (is_real ? 0 : stride_);
    const double gap = (d[first + 1] - d[first]) / (2 * e[first]);
    double g = d[last] - d[first] + e[first] / (gap + std::copysign(std::hypot(gap, 1), gap));
    double sine = 1;
    double cosine = 1;
    double change = 0;
    e[last] = 0;
    for (Index j = last - 1; j >= first; --j) {
      const double bulge = sine * e[j];
      const double kept = cosine * e[j];
      const double radius = sqrt(bulge * bulge + g * g);
      e[j + 1] = j + 1 < last ? radius : 0;
      if (radius == 0) {
        d[j + 1] -= change;
        return;
      }
      sine = bulge / radius;
      cosine = g / radius;
      g = d[j + 1] - change;
      const double r = (d[j] - g) * sine + 2 * cosine * kept;
      change = sine * r;
      d[j + 1] = g + change;
      g = cosine * r - kept;

      double* const p = column(j).re;
      double* const q = column(j + 1).re;
      for (Index i = 0; i < entries; i += P::width) {
        const P x = P::load(p + i);
        const P y = P::load(q + i);
        (P::all(cosine) * x - P::all(sine) * y).store(p + i);
        (P::all(sine) * x + P::all(cosine) * y).store(q + i);
      }
    }
    d[first] -= change;
    e[first] = g;
  }

  Index rows_;
  Index columns_;
  Index stride_;  // An odd number of cache lines, so that the columns do not evict each other.
  Vector<double> data_;
};

}  // namespace ono::detail
