#pragma once

#include <complex>
#include <functional>
#include <vector>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/fft/convolver.hpp>
#include <ono/detail/finite_element/element_convolution.hpp>
#include <ono/detail/finite_element/kernels.hpp>
#include <ono/detail/finite_element/mesh.hpp>
#include <ono/detail/finite_element/power_blocks.hpp>
#include <ono/detail/finite_element/rules.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/equation/concept.hpp>

// The dispersive field g = (m(D) − m(0)) u, as a convolution from the Legendre series of Δx u_x on each
// element to the Legendre moments of g.
namespace ono::detail {

template <class Forms>
using FieldSymbol = BlockSymbol<typename Forms::Real, Forms::moments, Forms::Space::degree>;

/// The blocks of g = β H u_x, by the scheme's two quadrature rules.
///
/// Near an element, H of its polynomials has logarithms. They cancel for a smooth u, but not for a test
/// function, so in the skew part of the operator the outer rule's error would cap the order of accuracy.
/// Where that part is to be taken, the `graded` rule integrates the near blocks.
template <class Forms>
class HilbertBlocks {
  using Real = typename Forms::Real;
  using Tests = std::vector<Array<Real, Forms::moments>>;
  static constexpr Index degree = Forms::Space::degree;

 public:
  HilbertBlocks(const Forms& forms, const Mesh<Real>& mesh, bool graded)
      : HilbertBlocks(mesh, graded, dispersion_coefficient<Real>(forms.equation) / forms.space.mesh.spacing) {
  }

  /// `factor` is β/Δx.
  HilbertBlocks(const Mesh<Real>& mesh, bool graded, const Real& factor)
      : integrals_(mesh, inner_rule<Real, typename Forms::Quadrature>()),
        near_rule_(graded ? graded_rule<Real>() : far_rule_),
        far_tests_(scaled(factor, Forms::field_tests())),
        near_tests_(graded ? scaled(factor, weighted_legendre<Forms::moments>(near_rule_)) : far_tests_) {}

  Table<Real, Forms::moments, degree> operator()(Index offset) const {
    return abs(offset) <= 1 ? integrals_.block(offset, near_rule_, near_tests_)
                            : integrals_.block(offset, far_rule_, far_tests_);
  }

 private:
  static Tests scaled(const Real& factor, Tests table) {
    for (auto& row : table) {
      scale(Forms::moments, factor, row.data(), row.data());
    }
    return table;
  }

  KernelIntegrals<Real, HilbertKernel<Real>, degree> integrals_;
  const GaussRule<Real>& far_rule_ = outer_rule<Real, typename Forms::Quadrature>();
  const GaussRule<Real>& near_rule_;
  Tests far_tests_;
  Tests near_tests_;
};

/// The block for each offset, for a `PowerLawEquation`. On a closed mesh `PowerBlocks` take the nearest image
/// alone, which is enough for a preconditioner.
template <class Forms, class Real = typename Forms::Real>
std::function<Table<Real, Forms::moments, Forms::Space::degree>(Index)> field_blocks(const Forms& forms,
                                                                                     const Mesh<Real>& mesh,
                                                                                     bool graded) {
  if constexpr (!HilbertEquation<typename Forms::Equation>) {
    const double order = dispersion_order(forms.equation);
    require(order >= 1 && order <= 2, "the order of the dispersion is ", order,
            ", but must be from 1 to 2 on a TruncatedLine; use a Periodic domain");
    if (order > 1) {
      return PowerBlocks<Real, Forms::moments, Forms::Space::degree>(
          order, dispersion_coefficient<Real>(forms.equation) / pow(forms.space.mesh.spacing, Real(order)));
    }
  }
  return HilbertBlocks<Forms>(forms, mesh, graded);
}

/// Any symbol, on a circle. One mode of the elements holds the wavenumbers ω = θ + 2πn, and the block
/// is the sum over them. Cutting it off changes m only at wavelengths far below an element's.
///
/// The field is Δx u_x times `ratio_at(ω)`, and times i to the given power.
template <class Forms, class Ratio, class Real = typename Forms::Real>
FieldSymbol<Forms> aliased_symbol(const Forms& forms, Index power, const Ratio& ratio_at) {
  constexpr Index aliases = 16;
  const Mesh<Real>& mesh = forms.space.mesh;
  const Array<std::complex<Real>, 4> powers_of_i{{{{1, 0}, {0, 1}, {-1, 0}, {0, -1}}}};
  FieldSymbol<Forms> symbol(mesh.size);
  for (Index mode = 0; mode < symbol.modes(); ++mode) {
    typename FieldSymbol<Forms>::Block block{};
    for (Index wave = mode - aliases * mesh.size; wave <= aliases * mesh.size; wave += mesh.size) {
      if (wave == 0) {
        continue;
      }
      const Real omega = 2 * pi<Real>() * Real(wave) / Real(mesh.size);
      const Real ratio = ratio_at(omega);
      const auto spectrum = legendre_spectrum<Forms::moments>(omega);
      for (Index a = 0; a < Forms::moments; ++a) {
        for (Index b = 0; b < Forms::Space::degree; ++b) {
          block[a][b] += powers_of_i[wrap(a - b + power, 4)] * (ratio * spectrum[a] * spectrum[b]);
        }
      }
    }
    symbol.set(mode, block);
  }
  return symbol;
}

/// Quadrature leaves the operator only nearly skew. Its skew part conserves Q₂ to rounding.
template <class Real, Index rows, Index degree>
void make_skew(BlockSymbol<Real, rows, degree>& symbol) {
  for (Index a = 0; a < degree; ++a) {
    for (Index b = 0; b <= a; ++b) {
      for (Index mode = 0; mode < symbol.modes(); ++mode) {
        const auto skew = (symbol.entry(a, b)[mode] - std::conj(symbol.entry(b, a)[mode])) / Real(2);
        symbol.entry(a, b).set(mode, skew);
        symbol.entry(b, a).set(mode, -std::conj(skew));
      }
    }
  }
}

template <class Forms, FftPolicy Fft>
FieldSymbol<Forms> field_symbol(const Forms& forms, const Mesh<typename Forms::Real>& mesh, const Fft& fft,
                                bool skew) {
  FieldSymbol<Forms> symbol = [&] {
    if constexpr (PowerLawEquation<typename Forms::Equation>) {
      if (HilbertEquation<typename Forms::Equation> || !forms.space.mesh.periodic) {
        return symbol_of_blocks<Forms::moments, Forms::Space::degree>(mesh, fft,
                                                                      field_blocks(forms, mesh, skew));
      }
    }
    using Real = typename Forms::Real;
    const Real drift = symbol_of(forms.equation, Real(0));
    return aliased_symbol(forms, -1, [&](const Real& omega) {
      return Real((symbol_of<Real>(forms.equation, abs(omega) / mesh.spacing) - drift) / omega);
    });
  }();
  if (skew) {
    make_skew(symbol);
  }
  return symbol;
}

}  // namespace ono::detail
