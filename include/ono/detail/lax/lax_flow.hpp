#pragma once

#include <algorithm>
#include <complex>
#include <vector>

#include <Eigen/Eigenvalues>

#include <ono/detail/approx/modes.hpp>

namespace ono::detail {

/// The explicit formula for u_t + α u u_x − β H u_xx = 0 on a circle (Gérard, 2023).
///
/// With κ = 2π/period, the Lax matrix is Λ_jk = j δ_jk − α c_{j−k}/2κβ for the modes c of the data. Mode k of
/// the solution is entry 0 of (exp(iκ²βt (1 + 2Λ)) S)ᵏ c, where S drops a vector's first entry. The matrix
/// need only hold the data, in G modes. The solution may have far more, and they come from iterating longer.
/// In the eigenbasis of Λ that costs G³ once, and G² for each mode, whatever t is.
class LaxFlow {
  using Complex = std::complex<double>;
  using P = Pack<double>;
  using Z = ComplexPack<P>;
  using Solver = Eigen::SelfAdjointEigenSolver<Matrix<double>>;

 public:
  /// The first modes of the solution, and the root mean square of those that would follow.
  struct Result {
    Modes modes;
    double rest;
  };

  /// G is the number of modes in `data`.
  LaxFlow(const Modes& data, double kappa, double nonlinearity, double dispersion)
      : frequency_(kappa * kappa * dispersion), scale_(root_mean_square(data)), mean_(data[0].real()) {
    // About a point of symmetry the modes are real, which takes a third of the time.
    const double rounding = 16 * epsilon<double>();
    const Modes scaled = data * reciprocal_or_zero(scale_);
    const double coupling = nonlinearity / (2 * kappa * dispersion) * scale_;
    const double angle = data.size() > 1 && data[1] != 0.0 ? std::atan(data[1].imag() / data[1].real()) : 0;
    const Modes centred = tabulate<Complex>(
        data.size(), [&](Index k) { return scaled[k] * exp_i(-angle * static_cast<double>(k)); });
    if (centred.imag().norm() <= rounding) {
      angle_ = angle;
      diagonalise<double>(centred.real(), coupling);
    } else {
      diagonalise<Complex>(scaled, coupling);
    }
  }

  /// The eigenvalues of Λ for data of this scale α/2κβ, in ascending order.
  static Vector<double> spectrum(const Modes& data, double scale) {
    return diagonalised(Eigen::Tridiagonalization<Matrix<Complex>>(lax_matrix(data, scale)),
                        Eigen::EigenvaluesOnly)
        .eigenvalues();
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
        modes.push_back(scale_ * first_entry_.cwiseProduct(iterate).sum());
        apply_shift(iterate, shifted[0]);
        for (Index n = 0; n < size(); ++n) {
          iterate[n] = fast_product(phases[n], shifted[0][n]);
        }
      }
      rest = sqrt(2.0) * scale_ * iterate.norm();
    } while (rest > negligible && std::ssize(modes) < most);
    modes.front() = mean_;
    return {Eigen::Map<const Modes>(modes.data(), std::ssize(modes)), rest};
  }

 private:
  template <class Scalar>
  void diagonalise(const Vector<Scalar>& data, double coupling) {
    const Index size = data.size();
    // Rotating a real tridiagonal matrix takes half the time that it would take a complex one.
    const Eigen::Tridiagonalization<Matrix<Scalar>> reduced(lax_matrix(data, coupling));
    const Solver lax = diagonalised(reduced, Eigen::ComputeEigenvectors);
    Matrix<Scalar> basis = lax.eigenvectors().template cast<Scalar>();
    reduced.matrixQ().applyThisOnTheLeft(basis);
    eigenvalues_ = lax.eigenvalues();
    const Matrix<Scalar> inverse = basis.adjoint();
    Matrix<Scalar> shifted = Matrix<Scalar>::Zero(size, size);
    shifted.topRows(size - 1) = basis.bottomRows(size - 1);
    const Matrix<Scalar> shift = inverse * shifted;
    shift_ = Vector<double>::Zero(2 * padded(size) * size);
    for (Index row = 0; row < size; ++row) {
      double* const block = shift_.data() + 2 * size * (row - row % P::width) + row % P::width;
      for (Index column = 0; column < size; ++column) {
        block[2 * column * P::width] = std::real(shift(row, column));
        block[(2 * column + 1) * P::width] = std::imag(shift(row, column));
      }
    }
    data_ = Vector<Scalar>(inverse * data).template cast<Complex>();
    first_entry_ = basis.row(0).transpose().template cast<Complex>();
    unresolved_ = sqrt(basis.bottomRows((size + 2) / 3).cwiseAbs2().colwise().sum().dot(data_.cwiseAbs2()));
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
  static Solver diagonalised(const Eigen::Tridiagonalization<Matrix<Scalar>>& reduced, int wanted) {
    Solver solver;
    solver.computeFromTridiagonal(reduced.diagonal(), reduced.subDiagonal(), wanted);
    return solver;
  }

  /// Its lower triangle.
  template <class Scalar>
  static Matrix<Scalar> lax_matrix(const Vector<Scalar>& data, double scale) {
    const Index size = data.size();
    Matrix<Scalar> lax = Matrix<Scalar>::Zero(size, size);
    for (Index k = 0; k < size; ++k) {
      lax.col(k).tail(size - k) = -scale * data.head(size - k);
      lax(k, k) += static_cast<double>(k);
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
