#pragma once

#include <algorithm>
#include <complex>
#include <vector>

#include <ono/detail/approx/modes.hpp>
#include <ono/detail/lax/dense.hpp>

namespace ono::detail {

/// The explicit formula for u_t + α u u_x − β H u_xx = 0 on a circle (Gérard, 2023).
///
/// With κ = 2π/period, the Lax matrix is Λ_jk = j δ_jk − α c_{j−k}/2κβ for the modes c of the data. Mode k of
/// the solution is entry 0 of (exp(iκ²βt (1 + 2Λ)) S)ᵏ c, where S drops a vector's first entry. The matrix
/// need only hold the data, in G modes. The solution may have far more, and they come from iterating longer.
/// In the eigenbasis of Λ that costs G³ once, and G² for each mode, whatever t is.
class LaxFlow {
  using P = Pack<double>;
  using Z = ComplexPack<P>;

 public:
  /// The first modes of the solution, and the root mean square of those that would follow.
  struct Result {
    Modes modes;
    double rest;
  };

  /// G is the number of modes in `data`.
  LaxFlow(const Modes& data, double kappa, double nonlinearity, double dispersion,
          const Heartbeat& heartbeat = {})
      : frequency_(kappa * kappa * dispersion), scale_(root_mean_square(data)), mean_(data[0].real()) {
    // About a point of symmetry the modes are real, which takes a third of the time.
    const double rounding = 16 * epsilon<double>();
    const double coupling = nonlinearity / (2 * kappa * dispersion) * scale_;
    const double angle = data.size() > 1 && data[1] != 0.0 ? std::atan(data[1].imag() / data[1].real()) : 0;
    const auto turned = [&](double by) {
      return tabulate<Complex>(data.size(), [&](Index k) {
        return data[k] * reciprocal_or_zero(scale_) * exp_i(-by * static_cast<double>(k));
      });
    };
    const Modes centred = turned(angle);
    if (norm(tabulate<double>(data.size(), [&](Index k) { return centred[k].imag(); })) <= rounding) {
      angle_ = angle;
      diagonalise(tabulate<double>(data.size(), [&](Index k) { return centred[k].real(); }), coupling,
                  heartbeat);
    } else {
      diagonalise(turned(0), coupling, heartbeat);
    }
  }

  /// The eigenvalues of Λ for data of this scale α/2κβ, in ascending order.
  static Vector<double> spectrum(const Modes& data, double scale) {
    Vector<double> eigenvalues = lax_matrix(data, scale).diagonalise(/*wants_vectors=*/false, {});
    std::sort(eigenvalues.begin(), eigenvalues.end());
    return eigenvalues;
  }

  Index size() const { return data_.size(); }

  /// The fraction of the data that lies, by the eigenvectors which hold them, in the finest third of the
  /// modes.
  double unresolved() const { return unresolved_; }

  /// The solution at t, up to where the rest is below `negligible`, but at most `most` modes.
  Result at(double t, double negligible, Index most) const {
    const Modes phases = tabulate<Complex>(
        size(), [&](Index n) { return exp_i(angle_ + frequency_ * t * (1 + 2 * eigenvalues_[n])); });
    constexpr Index modes_per_test = 8;  // The test costs as much as a product with a small matrix.
    std::vector<Complex> modes;
    Modes iterate = data_;
    SplitArrays<double> shifted(padded(size()));
    double rest = 0;
    do {
      for (Index k = 0; k < modes_per_test && std::ssize(modes) < most; ++k) {
        apply_shift(iterate, shifted[0]);
        Complex mode = 0;
        for (Index n = 0; n < size(); ++n) {
          mode += fast_product(first_entry_[n],
                               std::exchange(iterate[n], fast_product(phases[n], shifted[0][n])));
        }
        modes.push_back(scale_ * mode);
      }
      rest = scale_ * std::hypot(root_mean_square(iterate), std::abs(iterate[0]));
    } while (rest > negligible && std::ssize(modes) < most);
    modes.front() = mean_;
    return {tabulate<Complex>(std::ssize(modes), [&](Index k) { return modes.data()[k]; }), rest};
  }

 private:
  template <class Scalar>
  void diagonalise(const Vector<Scalar>& data, double coupling, const Heartbeat& heartbeat) {
    using Basis = Dense<Scalar>;
    const Index size = data.size();
    Basis basis = lax_matrix(data, coupling);
    eigenvalues_ = basis.diagonalise(/*wants_vectors=*/true, heartbeat);
    Basis given(size);
    for (Index k = 0; k < size; ++k) {
      given.set(k, 0, data[k]);
    }
    shift_ = Vector<double>::Zero(2 * padded(size) * size);
    data_.resize(size);
    first_entry_.resize(size);
    double squares = 0;
    for (Index row = 0; row < size; ++row) {
      basis.beat(row, heartbeat);
      double* const block = shift_.data() + 2 * size * (row - row % P::width) + row % P::width;
      for (Index column = 0; column < size; ++column) {
        const Scalar entry = Basis::inner(size - 1, basis.column(row), basis.column(column, 1));
        block[2 * column * P::width] = std::real(entry);
        block[(2 * column + 1) * P::width] = std::imag(entry);
      }
      data_[row] = Basis::inner(size, basis.column(row), given.column(0));
      first_entry_[row] = basis(0, row);
      const auto finest = basis.column(row, size - (size + 2) / 3);
      squares += std::real(Basis::inner((size + 2) / 3, finest, finest)) * squared_modulus(data_[row]);
    }
    unresolved_ = sqrt(squares);
  }

  /// Most of the time goes here, and Eigen's complex product takes three times as long.
  void apply_shift(const Modes& in, SplitSpan<double> out) const {
    for_each_whole_pack<double>(size(), [&](const Cursor<P>& at) {
      const double* const block = shift_.data() + 2 * size() * at.index;
      Array<P, 4> sums{{P::all(0), P::all(0), P::all(0), P::all(0)}};
      for (Index column = 0; column < size(); ++column) {
        const Z entry = Z::load(block + 2 * column * P::width);
        sums[0].add_product(entry.re, P::all(in[column].real()));
        sums[1].add_product(entry.im, P::all(in[column].imag()));
        sums[2].add_product(entry.re, P::all(in[column].imag()));
        sums[3].add_product(entry.im, P::all(in[column].real()));
      }
      at.store(out, Z{sums[0] - sums[1], sums[2] + sums[3]});
    });
  }

  template <class Scalar>
  static Dense<Scalar> lax_matrix(const Vector<Scalar>& data, double scale) {
    Dense<Scalar> lax(data.size(), data.size());
    for (Index k = 0; k < data.size(); ++k) {
      for (Index j = k + 1; j < data.size(); ++j) {
        lax.set(j, k, -scale * data[j - k]);
        lax.set(k, j, Dense<Scalar>::conjugate(lax(j, k)));
      }
      lax.set(k, k, static_cast<double>(k) - scale * std::real(data[0]));
    }
    return lax;
  }

  double frequency_;  // κ²β.
  double scale_;      // Of the data. Their squares could underflow.
  double mean_;
  double angle_ = 0;  // By which the data were turned about the circle.
  Vector<double> eigenvalues_;
  // S, c and entry 0 in the eigenbasis. S is by packs of rows, each column after the other.
  Vector<double> shift_;
  Modes data_;
  Modes first_entry_;
  double unresolved_ = 0;
};

}  // namespace ono::detail
