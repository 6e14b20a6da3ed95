#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>
#include <memory>
#include <numeric>
#include <vector>

#include <ono/core/state.hpp>
#include <ono/detail/approx/cells.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/finite_element/circulant.hpp>
#include <ono/detail/finite_element/forms.hpp>
#include <ono/detail/finite_element/from_values.hpp>
#include <ono/detail/finite_element/mass_solver.hpp>
#include <ono/detail/finite_element/mesh.hpp>
#include <ono/detail/finite_element/nonlocal.hpp>
#include <ono/detail/finite_element/sampler.hpp>
#include <ono/detail/space/ends.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/detail/space/measures.hpp>
#include <ono/detail/space/system_concept.hpp>
#include <ono/equation/concept.hpp>

namespace ono::detail {

template <class Forms>
class Damper;
template <class Forms>
class Sponge;

/// The paper's weighted Galerkin method, for any element: M_ij = ⟨v_j, φ v_i⟩, D_ij = ⟨m(D) v_j, (φ v_i)'⟩
/// and F_i = ⟨f(u), (φ v_i)'⟩. See `SemiDiscreteSystem`.
template <class RealType, FiniteElement Element, class Quadrature, class Hilbert, class Weight,
          class Equation, class Fft>
class FiniteElementSystem : public Autonomous<RealType> {
  using SpaceType = Space<RealType, Element>;
  using FormsType = Forms<SpaceType, Weight, Quadrature, Equation>;
  using Operator = typename Hilbert::template Operator<FormsType, Fft>;
  static constexpr Index degree = Element::degree;
  static constexpr Index per_node = Element::unknowns_per_node;

 public:
  using Real = RealType;
  template <int width>
  using Resolvent = typename Operator::template Resolvent<width>;

  /// C₂ = Σ_{k ≤ p} (2k + 1) k² (k + 1)², from Legendre's series and the end slopes of its polynomials.
  static constexpr double inverse_constant = [] {
    double sum = 0;
    for (int k = 1; k <= degree; ++k) {
      sum += (2 * k + 1) * k * k * (k + 1) * (k + 1);
    }
    return sum;
  }();

  template <class Domain>
  FiniteElementSystem(const Domain& domain, const Equation& equation, const Fft& fft, const Weight& weight)
      : forms_(within_limit(Mesh<Real>(domain)), weight, equation),
        condition_(mass_condition(space())),
        fft_(fft),
        operator_(forms_, fft),
        mass_solver_(forms_, fft),
        sampler_(space(), fft) {}

  static std::int64_t basis() { return SpaceType::Shapes::fingerprint(); }
  const Equation& equation() const { return forms_.equation; }
  Index size() const { return space().size(); }
  Index mode_count() const { return size() / 2 + 1; }
  Real spacing() const { return mesh().spacing; }

  void mass(const Real* u, Real* out) const { forms_.mass(u, out); }
  void dispersion(const Real* u, Real* out) { operator_.apply(u, out); }
  void flux(const TimeOf<Real>&, const Real* u, Real* out) const { forms_.flux(u, out); }
  void solve_mass(Real* x) { mass_solver_.solve(x); }
  bool is_weighted() const { return !forms_.weight.constant(); }
  void band_norms(const Real* u, const Real& factor, Bands& bands) { sampler_.band_norms(u, factor, bands); }
  bool solves_exactly() const { return operator_.solves_exactly() && !sponge_; }
  bool has_outliers(const Real& tau) const { return operator_.has_outliers(tau); }

  template <int width>
  Resolvent<width> resolvent() const {
    return operator_.template resolvent<width>();
  }

  template <class Factors>
  void factor(Factors& resolvent, const std::complex<Real>& tau, const LinearScales<Real>& scales = {}) {
    operator_.factor(resolvent, tau, scales.dispersion);
  }

  void set_damping(const Real& rate, const Real& order) {
    damper_ = std::make_shared<Damper<FormsType>>(forms_, fft_, rate, order);
    operator_.set_damping(*damper_);
  }

  void set_sponge() { sponge_ = std::make_shared<Sponge<FormsType>>(forms_); }
  Real bearable_sponge(const Real& dt) const { return sponge_->bearable(dt); }

  void add_damping(const Real* u, Real* out, const LinearScales<Real>& scales) {
    if (damper_) {
      damper_->add(u, out);
    }
    if (sponge_) {
      sponge_->add(u, out, scales.absorption);
    }
  }

  /// Whether waves that leave at one end come back at the other, though they should not.
  bool wraps() const { return !mesh().periodic && !sponge_; }

  /// The first coefficient of each node stands for u there.
  double part_at_ends(const Vector<Real>& u) const { return fraction_at_ends(u.data(), mesh().size); }

  template <class G>
  void source(const G& g, const Real* u, Real* out) {
    constexpr Index moments = FormsType::moments;
    const GaussRule<Real>& rule = outer_rule<Real, Quadrature>();
    static const auto tests = FormsType::field_tests();
    Table<Real, Quadrature::outer, moments> basis;
    for (Index q = 0; q < rule.size(); ++q) {
      basis[q] = legendre<moments>(rule.nodes[q]);
    }
    source_.setZero(moments * mesh().size);
    for (Index e = 0; e < mesh().size; ++e) {
      const auto series = space().series(space().values, u, e);
      for (Index q = 0; q < rule.size(); ++q) {
        const Real value = std::inner_product(series.begin(), series.end(), basis[q].begin(), Real(0));
        const Real field = g(mesh().x(e, rule.nodes[q]), value);
        for (Index a = 0; a < moments; ++a) {
          source_[a * mesh().size + e] += field * tests.data()[q][a];
        }
      }
    }
    forms_.load(source_.data(), out);
  }

  template <class Factors>
  void solve(Factors& resolvent, Real* x, bool roughly) {
    operator_.solve(resolvent, x, roughly);
  }

  Real noise(const Real& dt) const {
    return sqrt(condition_) * (1 + dt * frequency<Real>(equation(), pi<Real>() * per_node / spacing()));
  }

  /// The L² projection, without the weight.
  template <class F>
  Vector<Real> project(const F& f, const std::vector<Real>& breaks) const {
    Cells<Real> quadrature = cells(breaks);
    quadrature.resolve(f);
    const auto tests = weighted_legendre<degree + 1>(quadrature.rule());
    Vector<Real> u = Vector<Real>::Zero(size());
    Vector<Real> values;
    for (Index e = 0; e < mesh().size; ++e) {
      quadrature.sample(f, e, values);
      Array<Real, degree + 1> moments{};
      for (Index q = 0; q < values.size(); ++q) {
        for (Index a = 0; a <= degree; ++a) {
          moments[a] += tests.data()[q][a] * values[q] * spacing();
        }
      }
      space().add_series(space().values, moments, e, u.data());
    }
    mass_solver_.solve_unweighted(fft_, u.data());
    return u;
  }

  Real value(const Vector<Real>& u, const Real& x) const { return space().value(u.data(), mesh().locate(x)); }
  Real slope(const Vector<Real>& u, const Real& x) const { return space().slope(u.data(), mesh().locate(x)); }

  Real hilbert(const Vector<Real>& u, const Real& x) const {
    return apply_kernel<HilbertKernel<Real>>(space(), space().values, u.data(), x);
  }

  Real half_derivative(const Vector<Real>& u, const Real& x) const {
    return apply_kernel<HalfDerivativeKernel<Real>>(space(), space().slopes, u.data(), x) / sqrt(spacing());
  }

  Real half_derivative_squares(const Vector<Real>& u, const Real& from, const Real& to) {
    if (!half_norm_) {
      half_norm_ = std::make_unique<HalfDerivativeNorm<SpaceType>>(space(), fft_);
    }
    return half_norm_->squared(u.data(), from, to);
  }

  Vector<Real> grid() const {
    return tabulate<Real>(size(),
                          [&](Index j) { return mesh().x(j / per_node, Real(j % per_node) / per_node); });
  }

  Vector<Real> sample(const Vector<Real>& u) { return sampler_.values(u.data()); }
  Vector<Real> from_values(const Vector<Real>& values) const {
    return interpolating_coefficients(space(), fft_, values);
  }
  Vector<Real> spectrum(const Vector<Real>& u) { return sampler_.spectrum(u.data()); }

  template <class Visit>
  void for_each_point(const std::vector<Real>& breaks, const Visit& visit) const {
    cells(breaks).for_each_point(visit);
  }

  Invariants<Real> invariants(const Vector<Real>& u) {
    Invariants<Real> q;
    for_each_outer_point(u, u, [&](Index, const Real&, const Real& weight, const Real& value, const Real&) {
      q.mass += weight * value;
      q.momentum += weight * value * value / 2;
      q.energy += weight * 2 * detail::potential(equation(), value);
    });
    q.energy -= operator_.energy(u.data());
    return q;
  }

  /// ∫ u v φ.
  Real inner_product(const Vector<Real>& u, const Vector<Real>& v) const {
    Real sum = 0;
    for_each_outer_point(
        u, v, [&](Index e, const Real& y, const Real& weight, const Real& left, const Real& right) {
          sum += weight * left * right * forms_.weight.at(e, y).value;
        });
    return sum;
  }

  /// As in the paper, the maximum is taken over the nodes.
  Real flux_speed(const Vector<Real>& u) const {
    const auto at_start = legendre<degree + 1>(Real(0));
    return largest_flux_speed<Real>(equation(), mesh().size, [&](Index e) {
      return inner(space().series(space().values, u.data(), e), at_start);
    });
  }

 private:
  /// The operator's limit applies before the weight is tabulated.
  static Mesh<Real> within_limit(const Mesh<Real>& mesh) {
    Operator::require_size(per_node * mesh.size);
    return mesh;
  }

  const SpaceType& space() const { return forms_.space; }
  const Mesh<Real>& mesh() const { return space().mesh; }

  Cells<Real> cells(const std::vector<Real>& breaks) const {
    return mesh().periodic ? periodic_cells(mesh().a, mesh().b, mesh().size, breaks)
                           : Cells<Real>(mesh().a, mesh().b, mesh().size, breaks);
  }

  /// Calls `visit(e, y, weight, u, v)` at each point of the outer rule.
  template <class Visit>
  void for_each_outer_point(const Vector<Real>& u, const Vector<Real>& v, const Visit& visit) const {
    const GaussRule<Real>& rule = outer_rule<Real, Quadrature>();
    Table<Real, Quadrature::outer, degree + 1> basis;
    for (Index q = 0; q < rule.size(); ++q) {
      basis[q] = legendre<degree + 1>(rule.nodes[q]);
    }
    for (Index e = 0; e < mesh().size; ++e) {
      const auto left = space().series(space().values, u.data(), e);
      const auto right = space().series(space().values, v.data(), e);
      for (Index q = 0; q < rule.size(); ++q) {
        visit(e, rule.nodes[q], Real(rule.weights[q] * spacing()), inner(left, basis[q]),
              inner(right, basis[q]));
      }
    }
  }

  FormsType forms_;
  Real condition_;
  Fft fft_;
  Operator operator_;
  MassSolver<FormsType> mass_solver_;
  Sampler<SpaceType> sampler_;
  std::unique_ptr<HalfDerivativeNorm<SpaceType>> half_norm_;
  std::shared_ptr<Damper<FormsType>> damper_;  // A scheme without one does not compile it.
  std::shared_ptr<Sponge<FormsType>> sponge_;  // Likewise.
  Vector<Real> source_;
};

}  // namespace ono::detail
