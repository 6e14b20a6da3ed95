#pragma once

#include <algorithm>
#include <complex>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/convolver.hpp>
#include <ono/detail/finite_element/circulant.hpp>
#include <ono/detail/finite_element/field_symbol.hpp>
#include <ono/detail/space/equation_terms.hpp>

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

  void apply(const Real* u, Real* out) { convolver_.apply(plain_.dispersion, u, out); }

  /// ∫ u m(D) u.
  Real energy(const Real* u) {
    Vector<Real> image(unknowns * energy_.period());
    convolver_.apply(energy_, u, image.data());
    return dot(image.size(), u, image.data());
  }

  void set_damping(const Forms& forms, const FieldSymbol<Forms>& field, const Real& friction) {
    friction_ = friction;
    for (Parts* parts : {&plain_, &tilted_}) {
      parts->damping = Symbol(parts->mass.period());
    }
    for_each_test(forms, [&](Parts& parts, Index mode, const auto&, const auto& test_slopes) {
      const auto g = product(field.get(mode), mode_series(forms.space, forms.space.slopes, mode));
      parts.damping.set(mode, adjoint_product(Real(1), test_slopes, g));
    });
  }

  /// P⁻¹, for P = M + τ(bD + damping).
  template <int width>
  void factor(Inverse<width>& inverse, const Complex& tau, const Real& b) const {
    in_real_form<width>(inverse, tau,
                        [&](Index mode, const Complex& t) { return inverse_block(mode, t, b); });
  }

  /// P₁P⁻¹, where P₁ is P with each test function times its distance from its node, in elements.
  template <int width>
  void factor_tilt(Inverse<width>& tilt, const Complex& tau, const Real& b) const {
    in_real_form<width>(tilt, tau, [&](Index mode, const Complex& t) {
      return product(sum_block(tilted_, mode, t, b), inverse_block(mode, t, b));
    });
  }

  template <Index size>
  void solve(const BlockSymbol<Real, size, size>& inverse, const Real* in, Real* out) {
    convolver_.apply(inverse, in, out);
  }

 private:
  struct Parts {
    explicit Parts(Index period) : mass(period), dispersion(period) {}

    Symbol mass;
    Symbol dispersion;
    Symbol damping{0};
  };

  template <FftPolicy Fft>
  CirculantOperator(const Forms& forms, const Fft& fft, const FieldSymbol<Forms>& field)
      : plain_(field.period()),
        tilted_(forms.weight.constant() ? 0 : field.period()),
        energy_(field.period()),
        convolver_(fft, field.period(), field.period(), 2 * unknowns) {
    const auto& space = forms.space;
    const Real drift = symbol_of(forms.equation, Real(0));
    for_each_test(forms, [&](Parts& parts, Index mode, const auto& test_values, const auto& test_slopes) {
      const auto values = mode_series(space, space.values, mode);
      auto g = product(field.get(mode), mode_series(space, space.slopes, mode));
      for (Index a = 0; a <= Forms::Space::degree; ++a) {
        for (Index d = 0; d < unknowns; ++d) {
          g[a][d] += values[a][d] * drift;
        }
      }
      parts.mass.set(mode, adjoint_product(space.mesh.spacing, test_values, values));
      parts.dispersion.set(mode, adjoint_product(Real(1), test_slopes, g));
      if (&parts == &plain_) {
        energy_.set(mode, adjoint_product(space.mesh.spacing, values, g));
      }
    });
  }

  /// Calls `visit(parts, mode, values, slopes)` with the series of the plain and of the tilted test
  /// functions.
  template <class Visit>
  void for_each_test(const Forms& forms, const Visit& visit) {
    for (Parts* parts : {&plain_, &tilted_}) {
      const auto values = test_series(forms, parts == &tilted_, false);
      const auto slopes = test_series(forms, parts == &tilted_, true);
      for (Index mode = 0; parts->mass.period() > 0 && mode < parts->mass.modes(); ++mode) {
        visit(*parts, mode, mode_series(forms.space, values, mode), mode_series(forms.space, slopes, mode));
      }
    }
  }

  /// The Legendre series of each local function or of its slope. A tilted one is multiplied by the distance
  /// from its node.
  static auto test_series(const Forms& forms, bool tilted, bool slope) {
    using Local = typename Forms::Local;
    constexpr Index terms = Forms::Space::degree + 1;
    const auto& shapes = forms.space.shapes;
    const auto& rule = gauss_rule<Extended<Real>, terms + 1>();
    Table<Real, terms, Local::size> table{};
    if (!tilted) {
      std::copy(forms.space.slopes.begin(), forms.space.slopes.end(), table.begin());
      return slope ? table : forms.space.values;
    }
    for (Index q = 0; q < rule.size(); ++q) {
      const auto values = shapes.at(shapes.values, rule.nodes[q]);
      const auto slopes = shapes.at(shapes.slopes, rule.nodes[q]);
      const auto basis = legendre<terms>(rule.nodes[q]);
      for (Index l = 0; l < Local::size; ++l) {
        const Index whole_elements = Local::lead - l / unknowns;
        const Extended<Real> distance = rule.nodes[q] + Extended<Real>(whole_elements);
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
    for (Index mode = 0; mode < energy_.modes(); ++mode) {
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

  typename Symbol::Block sum_block(const Parts& parts, Index mode, const Complex& tau, const Real& b) const {
    auto block = parts.mass.get(mode);
    const auto dispersion = parts.dispersion.get(mode);
    const auto damping = parts.damping.period() > 0 ? parts.damping.get(mode) : typename Symbol::Block{};
    for (Index i = 0; i < unknowns; ++i) {
      for (Index j = 0; j < unknowns; ++j) {
        block[i][j] +=
            fast_product<Real>(tau, dispersion[i][j] * b + damping[i][j] + block[i][j] * friction_);
      }
    }
    return block;
  }

  typename Symbol::Block inverse_block(Index mode, const Complex& tau, const Real& b) const {
    auto block = sum_block(plain_, mode, tau, b);
    invert(block);
    return block;
  }

  Parts plain_;
  Parts tilted_;  // Empty without a weight.
  Real friction_ = 0;
  Symbol energy_;
  Convolver<Real> convolver_;
};

}  // namespace ono::detail
