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
      : CirculantOperator(forms, fft,
                          field_symbol(forms, forms.space.mesh.closed(), fft, forms.weight.constant())) {}

  void apply(const Real* u, Real* out) { convolver_.apply(dispersion_, u, out); }

  /// ∫ u m(D) u.
  Real energy(const Real* u) {
    Vector<Real> image(unknowns * mass_.period());
    convolver_.apply(energy_, u, image.data());
    return dot(image.size(), u, image.data());
  }

  /// P⁻¹, for P = M + τD.
  template <int width>
  void factor(Inverse<width>& inverse, const Complex& tau) const {
    in_real_form<width>(inverse, tau, [&](Index mode, const Complex& t) { return inverse_block(mode, t); });
  }

  /// P₁P⁻¹, where P₁ is P with each test function times its distance from its node, in elements.
  template <int width>
  void factor_tilt(Inverse<width>& tilt, const Complex& tau) const {
    in_real_form<width>(tilt, tau, [&](Index mode, const Complex& t) {
      return product(sum_block(tilted_mass_, tilted_dispersion_, mode, t), inverse_block(mode, t));
    });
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
        tilted_mass_(forms.weight.constant() ? 0 : field.period()),
        tilted_dispersion_(tilted_mass_.period()),
        convolver_(fft, field.period(), field.period(), 2 * unknowns) {
    const auto& space = forms.space;
    const Real drift = symbol_of(forms.equation, Real(0));
    const auto tilted_values = tilted_series(forms, false);
    const auto tilted_slopes = tilted_series(forms, true);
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
      if (!forms.weight.constant()) {
        tilted_mass_.set(
            mode, adjoint_product(space.mesh.spacing, mode_series(space, tilted_values, mode), values));
        tilted_dispersion_.set(mode, adjoint_product(Real(1), mode_series(space, tilted_slopes, mode), g));
      }
    }
  }

  /// The Legendre series of each local function times the distance from its node, or of the slope of that.
  static auto tilted_series(const Forms& forms, bool slope) {
    using Local = typename Forms::Local;
    constexpr Index terms = Forms::Space::degree + 1;
    const auto& shapes = forms.space.shapes;
    const auto& rule = gauss_rule<Extended<Real>, terms + 1>();
    Table<Real, terms, Local::size> table{};
    for (Index q = 0; q < rule.size(); ++q) {
      const auto values = shapes.at(shapes.values, rule.nodes[q]);
      const auto slopes = shapes.at(shapes.slopes, rule.nodes[q]);
      const auto basis = legendre<terms>(rule.nodes[q]);
      for (Index l = 0; l < Local::size; ++l) {
        const Extended<Real> distance = rule.nodes[q] + Extended<Real>(Local::lead - l / unknowns);
        const Extended<Real> value =
            slope ? Extended<Real>(values[l] + distance * slopes[l]) : distance * values[l];
        for (Index a = 0; a < terms; ++a) {
          table[a][l] += Real(rule.weights[q] * basis[a] * value);
        }
      }
    }
    return table;
  }

  /// For a complex τ, the real and imaginary parts of an operator are half the sum and half the difference of
  /// those for τ and for its conjugate.
  template <int width, class BlockOf>
  void in_real_form(Inverse<width>& symbol, const Complex& tau, const BlockOf& block_of) const {
    for (Index mode = 0; mode < mass_.modes(); ++mode) {
      if constexpr (width == 1) {
        symbol.set(mode, block_of(mode, tau));
      } else {
        const auto plus = block_of(mode, tau);
        const auto minus = block_of(mode, std::conj(tau));
        typename Inverse<2>::Block block;
        for (Index i = 0; i < unknowns; ++i) {
          for (Index j = 0; j < unknowns; ++j) {
            block[i][j] = block[unknowns + i][unknowns + j] = (plus[i][j] + minus[i][j]) / Real(2);
            block[unknowns + i][j] = fast_product<Real>(plus[i][j] - minus[i][j], {0, Real(-0.5)});
            block[i][unknowns + j] = -block[unknowns + i][j];
          }
        }
        symbol.set(mode, block);
      }
    }
  }

  static typename Symbol::Block sum_block(const Symbol& mass, const Symbol& dispersion, Index mode,
                                          const Complex& tau) {
    auto block = mass.get(mode);
    const auto part = dispersion.get(mode);
    for (Index i = 0; i < unknowns; ++i) {
      for (Index j = 0; j < unknowns; ++j) {
        block[i][j] += fast_product(tau, part[i][j]);
      }
    }
    return block;
  }

  typename Symbol::Block inverse_block(Index mode, const Complex& tau) const {
    auto block = sum_block(mass_, dispersion_, mode, tau);
    invert(block);
    return block;
  }

  Symbol mass_;
  Symbol dispersion_;
  Symbol energy_;
  Symbol tilted_mass_;
  Symbol tilted_dispersion_;
  Convolver<Real> convolver_;
};

}  // namespace ono::detail
