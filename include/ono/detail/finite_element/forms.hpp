#pragma once

#include <algorithm>
#include <concepts>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/pack.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/finite_element/mesh.hpp>
#include <ono/detail/finite_element/mesh_weight.hpp>
#include <ono/detail/finite_element/rules.hpp>
#include <ono/detail/finite_element/space.hpp>
#include <ono/detail/finite_element/tiles.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/equation/concept.hpp>
#include <ono/quadrature/gl_quad.hpp>

namespace ono::detail {

/// The shape functions at the points of a rule.
template <class Space, Index points>
struct PointTables {
  using Real = typename Space::Real;

  PointTables(const Space& space, const GaussRule<Extended<Real>>& rule) {
    for (Index q = 0; q < points; ++q) {
      const auto value = space.shapes.at(space.shapes.values, rule.nodes[q]);
      const auto slope = space.shapes.at(space.shapes.slopes, rule.nodes[q]);
      nodes[q] = Real(rule.nodes[q]);
      for (Index l = 0; l < Space::Local::size; ++l) {
        values[q][l] = Real(value[l]);
        masses[q][l] = Real(rule.weights[q] * value[l] * space.mesh.spacing);
        tested_values[q][l] = Real(rule.weights[q] * value[l]);
        tested_slopes[q][l] = Real(rule.weights[q] * slope[l]);
      }
    }
  }

  Array<Real, points> nodes;
  Table<Real, points, Space::Local::size> values;
  Table<Real, points, Space::Local::size> masses;         // Times the rule's weight and Δx.
  Table<Real, points, Space::Local::size> tested_values;  // Times the rule's weight.
  Table<Real, points, Space::Local::size> tested_slopes;  // Times the rule's weight.
};

/// The integrals of the weak form against the test functions φ v_i, for all i at once.
///
/// A tabulated weight needs all of the quadrature's outer points. For the others the integrands are
/// polynomials, and the fewest points that are exact give the same result sooner.
template <class SpaceType, WeightPolicy Weight, QuadraturePolicy QuadratureType, EquationPolicy EquationType>
class Forms {
 public:
  using Space = SpaceType;
  using Quadrature = QuadratureType;
  using Equation = EquationType;
  using Real = typename Space::Real;
  using Local = typename Space::Local;

  /// How many Legendre moments of a field, on each element, fix its integral against (φ v)'.
  static constexpr Index moments = PointwiseWeight<Weight> ? Quadrature::outer : Space::degree + 1;

  Forms(const Mesh<Real>& mesh, const Weight& policy, const Equation& model)
      : space(mesh),
        weight(policy, mesh, {Local::nodes, symbol_of(model, Real(1)) >= symbol_of(model, Real(0))}),
        equation(model),
        linear_(space, rule_of<moments>()),
        nonlinear_(space, rule_of<flux_points>()) {
    if constexpr (QuadratureRules<Quadrature>) {
      require_serves("inner", inner_rule<Real, Quadrature>(), 2 * Space::degree - 1);
      require_serves("outer", outer_rule<Real, Quadrature>(),
                     (std::max(Equation::flux_degree, 2) + 1) * Space::degree);
    }
    const auto& rule = rule_of<moments>();
    for (Index q = 0; q < moments; ++q) {
      polynomials_[q] = rounded<Real>(legendre<moments>(rule.nodes[q]));
    }
    inverse_weight_ = tabulate<Real>(weight.constant() ? 0 : mesh.size,
                                     [&](Index e) { return 1 / weight.at(e, Real(0)).value; });
  }

  /// Takes a field at the outer points to its moments.
  static auto field_tests() { return outer_tests<Real, Quadrature, moments, PointwiseWeight<Weight>>(); }

  /// Divides each entry by φ at its node.
  void divide_by_weight(Real* x) const {
    for (Index d = 0; d < Local::per_node; ++d, x += space.mesh.size) {
      multiply(inverse_weight_.size(), inverse_weight_.data(), x, x);
    }
  }

  /// ⟨u, φ v_i⟩.
  void mass(const Real* u, Real* out) const {
    integrate<Local, Against::value>(linear_, linear_.values, Identity{}, u, out);
  }

  /// ⟨f(u), (φ v_i)'⟩.
  void flux(const Real* u, Real* out) const {
    const auto f = [this](const auto& pack) { return flux_of(equation, pack); };
    integrate<Local, Against::slope>(nonlinear_, nonlinear_.values, f, u, out);
  }

  /// ⟨g, (φ v_i)'⟩, for a field g given by its moments.
  void divergence(const Real* g, Real* out) const {
    integrate<Stencil<1, moments>, Against::slope>(linear_, polynomials_, Identity{}, g, out);
  }

  /// ⟨g, φ v_i⟩, for the same.
  void load(const Real* g, Real* out) const {
    integrate<Stencil<1, moments>, Against::value>(linear_, polynomials_, Identity{}, g, out);
  }

  Space space;
  MeshWeight<Real, Weight, Quadrature> weight;
  Equation equation;

 private:
  enum class Against { value, slope };
  using P = Pack<Real>;

  static constexpr Index flux_points =
      PointwiseWeight<Weight> ? Quadrature::outer : exact_points(Space::degree, Equation::flux_degree);

  template <Index points>
  static const GaussRule<Extended<Real>>& rule_of() {
    return PointwiseWeight<Weight> ? outer_rule<Extended<Real>, Quadrature>()
                                   : gauss_rule<Extended<Real>, points>();
  }

  struct Identity {
    P operator()(const P& pack) const { return pack; }
  };

  template <class In, Against against, Index points, class Function>
  void integrate(const PointTables<Space, points>& tables, const Table<Real, points, In::size>& trial,
                 const Function& function, const Real* in, Real* out) const {
    const auto run = [&]<bool weighted>(std::bool_constant<weighted>, [[maybe_unused]] const auto& on_mesh) {
      assemble<In, Local>(in, space.mesh.size, out, [&](Index e, const Array<P, In::size>& inputs) {
        Array<P, Local::size> local;
        local.fill(P::all(0));
        const auto& test = against == Against::value ? tables.masses : tables.tested_slopes;
        ONO_DETAIL_UNROLL
        for (Index q = 0; q < points; ++q) {
          P field = function(weighted_sum(trial[q], inputs));
          if constexpr (weighted) {
            const WeightSample<P> phi = on_mesh.template packs<P>(e, q, tables.nodes[q]);
            if constexpr (against == Against::slope) {
              add_multiples(local, tables.tested_values[q], field * phi.slope);
            }
            field = field * phi.value;
          }
          add_multiples(local, test[q], field);
        }
        return local;
      });
    };
    if constexpr (std::same_as<Weight, Unweighted>) {
      run(std::false_type{}, weight);
    } else if constexpr (PointwiseWeight<Weight>) {
      run(std::true_type{}, weight);
    } else {
      weight.constant() ? run(std::false_type{}, weight) : run(std::true_type{}, weight);
    }
  }

  PointTables<Space, moments> linear_;
  PointTables<Space, flux_points> nonlinear_;
  Table<Real, moments, moments> polynomials_;
  Vector<Real> inverse_weight_;
};

}  // namespace ono::detail
