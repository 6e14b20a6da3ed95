#pragma once

#include <complex>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/small_matrix.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/fft/convolver.hpp>
#include <ono/detail/finite_element/circulant.hpp>
#include <ono/detail/finite_element/field_symbol.hpp>
#include <ono/detail/scheme/equation_terms.hpp>

namespace ono::detail {

/// The unweighted operator on a circle, which is one small block for each Fourier mode.
template <class Forms>
class CirculantOperator {
  using Real = typename Forms::Real;
  using Complex = std::complex<Real>;
  static constexpr Index unknowns = Forms::Local::per_node;
  using Symbol = BlockSymbol<Real, unknowns, unknowns>;

 public:
  template <int width>
  using Inverse = BlockSymbol<Real, width * unknowns, width * unknowns>;

  template <FftPolicy Fft>
  CirculantOperator(const Forms& forms, const Fft& fft)
      : CirculantOperator(forms, fft, field_symbol(forms, forms.space.mesh.closed(), fft, true)) {}

  void apply(const Real* u, Real* out) { convolver_.apply(dispersion_, u, out); }

  /// ∫ u m(D) u.
  Real energy(const Real* u) {
    Vector<Real> image(unknowns * mass_.period());
    convolver_.apply(energy_, u, image.data());
    return dot(image.size(), u, image.data());
  }

  /// For a complex τ, the real and imaginary parts of the inverse are half the sum and half the difference
  /// of the inverses for τ and for its conjugate.
  template <int width>
  void factor(Inverse<width>& inverse, const Complex& tau) const {
    for (Index mode = 0; mode < mass_.modes(); ++mode) {
      if constexpr (width == 1) {
        inverse.set(mode, inverse_block(mode, tau));
      } else {
        const auto plus = inverse_block(mode, tau);
        const auto minus = inverse_block(mode, std::conj(tau));
        typename Inverse<2>::Block block;
        for (Index i = 0; i < unknowns; ++i) {
          for (Index j = 0; j < unknowns; ++j) {
            block[i][j] = block[unknowns + i][unknowns + j] = (plus[i][j] + minus[i][j]) / Real(2);
            block[unknowns + i][j] = fast_product<Real>(plus[i][j] - minus[i][j], {0, Real(-0.5)});
            block[i][unknowns + j] = -block[unknowns + i][j];
          }
        }
        inverse.set(mode, block);
      }
    }
  }

  template <Index size>
  void solve(const BlockSymbol<Real, size, size>& inverse, const Real* in, Real* out) {
    convolver_.apply(inverse, in, out);
  }

 private:
  template <FftPolicy Fft>
  CirculantOperator(const Forms& forms, const Fft& fft, const FieldSymbol<Forms>& field)
      : mass_(field.period()),
        dispersion_(field.period()),
        energy_(field.period()),
        convolver_(fft, field.period(), field.period(), 2 * unknowns) {
    const auto& space = forms.space;
    const Real drift = symbol_of(forms.equation, Real(0));
    for (Index mode = 0; mode < field.modes(); ++mode) {
      const auto values = mode_series(space, space.values, mode);
      const auto slopes = mode_series(space, space.slopes, mode);
      auto g = product(field.get(mode), slopes);
      for (Index a = 0; a <= Forms::Space::degree; ++a) {
        for (Index d = 0; d < unknowns; ++d) {
          g[a][d] += values[a][d] * drift;
        }
      }
      mass_.set(mode, adjoint_product(space.mesh.spacing, values, values));
      dispersion_.set(mode, adjoint_product(Real(1), slopes, g));
      energy_.set(mode, adjoint_product(space.mesh.spacing, values, g));
    }
  }

  typename Symbol::Block inverse_block(Index mode, const Complex& tau) const {
    auto block = mass_.get(mode);
    const auto dispersion = dispersion_.get(mode);
    for (Index i = 0; i < unknowns; ++i) {
      for (Index j = 0; j < unknowns; ++j) {
        block[i][j] += fast_product(tau, dispersion[i][j]);
      }
    }
    invert(block);
    return block;
  }

  Symbol mass_;
  Symbol dispersion_;
  Symbol energy_;
  Convolver<Real> convolver_;
};

}  // namespace ono::detail
