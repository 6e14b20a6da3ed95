#pragma once

#include <complex>
#include <type_traits>
#include <vector>

#include <Eigen/LU>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/rules.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/equation/concept.hpp>

namespace ono::detail {

inline constexpr Index max_dense_unknowns = 8192;

/// M_ij = ⟨v_j, φ v_i⟩ and D_ij = ⟨m(D) v_j, (φ v_i)'⟩ as dense matrices, entry by entry. It shares no
/// formula for H with `FftOperator`, so that each can check the other.
template <class Forms>
class DenseOperator {
  using Real = typename Forms::Real;
  using W = Extended<Real>;
  using Local = typename Forms::Local;
  using Quadrature = typename Forms::Quadrature;
  static constexpr int outer = Quadrature::outer;
  using AtPoints = Table<Real, outer, Local::size>;

 public:
  template <int width>
  struct Resolvent {
    using Scalar = std::conditional_t<width == 1, Real, std::complex<Real>>;
    Eigen::PartialPivLU<Matrix<Scalar>> factors;
    Vector<Scalar> right;
    Vector<Scalar> solution;
  };

  static void require_size(Index size) {
    require(size <= max_dense_unknowns, "QuadratureHilbert is asked for ", size,
            " unknowns, but its limit is ", max_dense_unknowns, "; use FftHilbert");
  }

  template <class Fft>
  DenseOperator(const Forms& forms, const Fft&) : forms_(forms), n_(forms.space.mesh.size) {
    const Index size = forms.space.size();
    for (Index q = 0; q < outer; ++q) {
      values_[q] = rounded<Real>(values_at(outer_rule<W, Quadrature>().nodes[q]));
    }
    for (Index offset = 1 - n_; offset < n_; ++offset) {
      fields_.push_back(field_at_points(forms.space.mesh.offset(0, offset)));
    }
    mass_.setZero(size, size);
    dispersion_.setZero(size, size);
    for (Index e = Local::lead + 1 - Local::nodes; e < n_ + Local::lead; ++e) {
      add_rows_of(e);
    }
    if (forms.weight.constant()) {  // Quadrature leaves D only nearly skew, and Q₂ only nearly conserved.
      dispersion_ = Matrix<Real>((dispersion_ - dispersion_.transpose()) / 2);
    }
  }

  static constexpr bool solves_exactly() { return true; }
  static bool has_outliers(const Real&) { return false; }

  void apply(const Real* u, Real* out) const {
    const Index size = dispersion_.rows();
    Eigen::Map<Vector<Real>>(out, size).noalias() = dispersion_ * Eigen::Map<const Vector<Real>>(u, size);
  }

  /// ∫ u m(D) u.
  Real energy(const Real* u) const {
    const GaussRule<Real>& rule = outer_rule<Real, Quadrature>();
    std::vector<Array<Real, Local::size>> locals(static_cast<std::size_t>(n_));
    for (Index k = 0; k < n_ * Local::size; ++k) {
      locals.data()[k / Local::size][k % Local::size] =
          u[Local::position(n_, k / Local::size, k % Local::size)];
    }
    Real sum = 0;
    for (Index e = 0; e < n_; ++e) {
      for (Index q = 0; q < outer; ++q) {
        Real g = 0;
        for (Index source = 0; source < n_; ++source) {
          g += inner(field(e, source)[q], locals.data()[source]);
        }
        sum += rule.weights[q] * inner(values_[q], locals.data()[e]) * g;
      }
    }
    return sum * forms_.space.mesh.spacing;
  }

  template <int width>
  Resolvent<width> resolvent() const {
    return {};
  }

  template <class Damper>
  void set_damping(Damper& damper) {
    damping_ = Matrix<Real>::Zero(mass_.rows(), mass_.cols());
    for (Index j = 0; j < mass_.cols(); ++j) {
      const Vector<Real> unit = Vector<Real>::Unit(mass_.rows(), j);
      damper.add(unit.data(), &damping_(0, j));
    }
  }

  template <int width>
  void factor(Resolvent<width>& resolvent, const std::complex<Real>& tau, const Real& b) const {
    const auto factor_for = [&](const auto& step) {
      if (damping_.size() == 0) {
        resolvent.factors.compute(mass_ + (step * b) * dispersion_);
      } else {
        resolvent.factors.compute(mass_ + step * (b * dispersion_ + damping_));
      }
    };
    if constexpr (width == 1) {
      factor_for(tau.real());
    } else {
      factor_for(tau);
    }
  }

  template <int width>
  void solve(Resolvent<width>& resolvent, Real* x, bool) const {
    Eigen::Map<Eigen::Matrix<Real, Eigen::Dynamic, width>> parts(x, mass_.rows(), width);
    resolvent.right = parts.col(0).template cast<typename Resolvent<width>::Scalar>();
    if constexpr (width == 2) {
      resolvent.right.imag() = parts.col(1);
    }
    resolvent.solution = resolvent.factors.solve(resolvent.right);
    parts.col(0) = resolvent.solution.real();
    if constexpr (width == 2) {
      parts.col(1) = resolvent.solution.imag();
    }
  }

 private:
  using Shapes = Array<W, Local::size>;

  Shapes values_at(const W& y) const { return forms_.space.shapes.at(forms_.space.shapes.values, y); }
  Shapes slopes_at(const W& y) const { return forms_.space.shapes.at(forms_.space.shapes.slopes, y); }

  /// m(D) of the shape functions of element `source`, at the quadrature points of element e.
  const AtPoints& field(Index e, Index source) const { return fields_.data()[e - source + n_ - 1]; }

  AtPoints field_at_points(Index offset) const {
    const W beta = dispersion_coefficient<Real>(forms_.equation) / forms_.space.mesh.spacing;
    const W drift = offset == 0 ? symbol_of(forms_.equation, Real(0)) : Real(0);
    const bool adjacent = abs(offset) <= 1;
    const Table<W, outer, Local::size> transforms = adjacent && forms_.weight.constant()
                                                        ? projected_transforms(offset)
                                                        : sampled_transforms(offset, adjacent);
    AtPoints result;
    for (Index q = 0; q < outer; ++q) {
      for (Index l = 0; l < Local::size; ++l) {
        result[q][l] = Real(beta * transforms[q][l] + drift * values_[q][l]);
      }
    }
    return result;
  }

  /// H of the slopes at the outer points of the element `offset` further on.
  Table<W, outer, Local::size> sampled_transforms(Index offset, bool adjacent) const {
    Table<W, outer, Local::size> result;
    for (Index q = 0; q < outer; ++q) {
      result[q] = hilbert_of_slopes(W(offset) + outer_rule<W, Quadrature>().nodes[q], adjacent);
    }
    return result;
  }

  /// The same after projecting onto the element's polynomials, which the outer rule integrates exactly.
  /// `HilbertBlocks` explains why the skew part of D needs that.
  Table<W, outer, Local::size> projected_transforms(Index offset) const {
    constexpr Index terms = Forms::Space::degree + 1;
    const GaussRule<W>& rule = graded_rule<W>();
    Table<W, outer, Local::size> result{};
    for (Index k = 0; k < rule.size(); ++k) {
      const Shapes transform = hilbert_of_slopes(W(offset) + rule.nodes[k], true);
      const auto basis = legendre<terms>(rule.nodes[k]);
      for (Index q = 0; q < outer; ++q) {
        const W share = rule.weights[k] * inner(legendre<terms>(outer_rule<W, Quadrature>().nodes[q]), basis);
        combine<W>(Local::size, 1, result[q].data(), share, transform.data(), result[q].data());
      }
    }
    return result;
  }

  /// Near the element, the slope continued to y is subtracted under the integral and added back exactly.
  Shapes hilbert_of_slopes(const W& y, bool adjacent) const {
    const GaussRule<W>& rule = inner_rule<W, Quadrature>();
    const Shapes subtracted = adjacent ? slopes_at(y) : Shapes{};
    const W period = W(n_);
    Shapes result{};
    for (Index k = 0; k < rule.size(); ++k) {
      // Where the two rules share a point, the quotient is the mean of its values on either side.
      const W nudge = y == rule.nodes[k] ? W(pow(epsilon<W>(), W(1) / 3)) : W(0);
      for (const W& t : {W(rule.nodes[k] - nudge), W(rule.nodes[k] + nudge)}) {
        const W line = 1 / (pi<W>() * (y - t));
        const W kernel =
            forms_.space.mesh.periodic ? W(1 / (period * tan(pi<W>() * (y - t) / period))) : line;
        const Shapes slopes = slopes_at(t);
        for (Index l = 0; l < Local::size; ++l) {
          result[l] += rule.weights[k] / 2 * (kernel * slopes[l] - line * subtracted[l]);
        }
      }
    }
    // At an end of the element, the neighbour's logarithm cancels this one's.
    const W ratio = (y == 0 ? W(1) : y) / (y == 1 ? W(1) : W(y - 1));
    for (Index l = 0; l < Local::size; ++l) {
      result[l] += subtracted[l] * log(abs(ratio)) / pi<W>();
    }
    return result;
  }

  /// Adds what element e gives to the test functions whose nodes lie within the mesh.
  void add_rows_of(Index e) {
    const GaussRule<Real>& rule = outer_rule<Real, Quadrature>();
    const Index home = wrap(e, n_);
    for (Index i = 0; i < Local::size; ++i) {
      const Index node = e - Local::lead + i / Local::per_node;
      if (node < 0 || node >= n_) {
        continue;
      }
      const Index row = Local::position(n_, e, i);
      Array<Real, outer> test_slope;
      for (Index q = 0; q < outer; ++q) {
        const auto phi = forms_.weight.tested(e, q, rule.nodes[q]);
        const auto slope = Real(slopes_at(outer_rule<W, Quadrature>().nodes[q])[i]);
        const Real test = rule.weights[q] * phi.value * values_[q][i] * forms_.space.mesh.spacing;
        test_slope[q] = rule.weights[q] * (phi.value * slope + phi.slope * values_[q][i]);
        for (Index j = 0; j < Local::size; ++j) {
          mass_(row, Local::position(n_, e, j)) += test * values_[q][j];
        }
      }
      for (Index source = 0; source < n_; ++source) {
        for (Index j = 0; j < Local::size; ++j) {
          Real& entry = dispersion_(row, Local::position(n_, source, j));
          for (Index q = 0; q < outer; ++q) {
            entry += test_slope[q] * field(home, source)[q][j];
          }
        }
      }
    }
  }

  const Forms& forms_;
  Index n_;
  AtPoints values_;
  std::vector<AtPoints> fields_;
  Matrix<Real> mass_;
  Matrix<Real> dispersion_;
  Matrix<Real> damping_;  // Empty if there is no damping.
};

}  // namespace ono::detail
