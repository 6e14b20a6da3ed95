#pragma once

#include <algorithm>
#include <complex>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/seam_basis.hpp>

namespace ono::detail {

/// Turns a solver for the periodic P = M + τD into one for P + τ Q C Qᵀ, by Woodbury's formula:
///
///     (P + τ Q C Qᵀ)⁻¹ b = P⁻¹ (b − Q W Qᵀ P⁻¹ b),  W = (I + τ C Qᵀ P⁻¹ Q)⁻¹ τ C.
///
/// Solving twice spares storing P⁻¹Q, which is dense.
template <class Real>
class SeamCorrection {
  using Complex = std::complex<Real>;
  using Small = Table<Complex, max_seam_rank, max_seam_rank>;

 public:
  struct Factors {
    Index rank = 0;
    Index reach = 0;  // The nodes on each side of the seam that the columns are cut to.
    Small w;
  };

  template <class Forms, class Fft>
  SeamCorrection(const Forms& forms, const Fft& fft)
      : basis_(forms, fft),
        n_(forms.space.mesh.size),
        size_(forms.space.size()),
        spacing_(forms.space.mesh.spacing),
        beta_(abs(dispersion_coefficient<Real>(forms.equation))),
        order_(dispersion_order(forms.equation)),
        work_(2 * size_) {}

  /// `periodic(in, out)` solves with P.
  template <int width, class Solve>
  void factor(Factors& factors, const Complex& tau, const Solve& periodic) {
    const Index rank = rank_for(tau);
    const Index reach = reach_for(tau);
    Small matrix{};
    for (Index j = 0; j < rank; ++j) {
      std::fill_n(work_.data(), width * size_, Real(0));
      add_column(j, reach, Real(1), work_.data());
      periodic(work_.data(), work_.data());
      for (Index k = 0; k < rank; ++k) {
        const Complex entry = fast_product(tau, component<width>(k, reach, work_.data()));
        for (Index i = 0; i < rank; ++i) {
          matrix[i][j] += entry * basis_.coupling[i][k];
        }
      }
      matrix[j][j] += Real(1);
    }
    invert(matrix, rank);
    factors = {rank, reach, {}};
    for (Index i = 0; i < rank; ++i) {
      for (Index k = 0; k < rank; ++k) {
        for (Index j = 0; j < rank; ++j) {
          factors.w[i][j] += fast_product(tau, matrix[i][k]) * basis_.coupling[k][j];
        }
      }
    }
  }

  /// Changes b so that solving with P finishes the job.
  template <int width, class Solve>
  void correct(const Factors& factors, const Solve& periodic, Real* b) {
    periodic(b, work_.data());
    Array<Complex, max_seam_rank> components;
    for (Index j = 0; j < factors.rank; ++j) {
      components[j] = component<width>(j, factors.reach, work_.data());
    }
    for (Index i = 0; i < factors.rank; ++i) {
      Complex amount;
      for (Index j = 0; j < factors.rank; ++j) {
        amount -= fast_product(factors.w[i][j], components[j]);
      }
      add_column(i, factors.reach, amount.real(), b);
      if constexpr (width == 2) {
        add_column(i, factors.reach, amount.imag(), b + size_);
      }
    }
  }

 private:
  static constexpr double negligible = 1e-3;

  /// Columns whose share of τE is slight beside M, which is of size Δx, are left out.
  Index rank_for(const Complex& tau) const {
    Index rank = 0;
    for (Index j = 0; j < basis_.rank; ++j) {
      const Real squares = inner(basis_.coupling[j], basis_.coupling[j]) * squared_modulus(tau);
      rank = sqrt(squares) > negligible * spacing_ ? j + 1 : rank;
    }
    return rank;
  }

  /// So is the part of τE beyond a distance d from the seam, which is of size τβ/d^(σ + 1).
  Index reach_for(const Complex& tau) const {
    const Real distance = pow(sqrt(squared_modulus(tau)) * beta_ / Real(negligible), Real(1 / (order_ + 1)));
    return padded(static_cast<Index>(std::min<Real>(2 * distance / spacing_, Real(n_))) + 1);
  }

  /// Calls `visit(length, part of the column, its place in a vector)` for the parts on each side of the seam.
  template <class Visit>
  void for_each_side(Index j, Index reach, const Visit& visit) const {
    const Index after = std::min(basis_.nodes / 2, reach);
    const Index before = std::min(basis_.nodes - basis_.nodes / 2, reach);
    const Real* column = &basis_.columns(0, j);
    for (Index start = 0; start < size_; start += n_, column += basis_.nodes) {
      visit(after, column, start);
      visit(before, column + basis_.nodes - before, start + n_ - before);
    }
  }

  template <int width>
  Complex component(Index j, Index reach, const Real* x) const {
    Complex sum;
    for_each_side(j, reach, [&](Index length, const Real* part, Index place) {
      sum +=
          Complex(dot(length, part, x + place), width == 2 ? dot(length, part, x + size_ + place) : Real(0));
    });
    return sum;
  }

  void add_column(Index j, Index reach, const Real& amount, Real* x) const {
    for_each_side(j, reach, [&](Index length, const Real* part, Index place) {
      combine<Real>(length, 1, x + place, amount, part, x + place);
    });
  }

  SeamBasis<Real> basis_;
  Index n_;
  Index size_;
  Real spacing_;
  Real beta_;
  double order_;
  Vector<Real> work_;
};

}  // namespace ono::detail
