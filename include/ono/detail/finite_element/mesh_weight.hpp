#pragma once

#include <algorithm>
#include <utility>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/pack.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/finite_element/mesh.hpp>
#include <ono/detail/finite_element/rules.hpp>
#include <ono/weight/affine_weight.hpp>
#include <ono/weight/concept.hpp>
#include <ono/weight/unweighted.hpp>

// A weight on a mesh. The mesh wraps around but the weight does not: a test function is formed on the real
// line, around its node, and only then wrapped. So elements are numbered on past both ends of the mesh here.
// Letting φ jump inside a test function at the seam would lose mass and make the scheme unstable.
namespace ono::detail {

/// φ and Δx φ' at one point, or at the same point of several elements.
template <class T>
struct WeightSample {
  T value;
  T slope;
};

/// What a weight must know of its scheme.
struct WeightContext {
  Index reach;         // How many elements the test functions reach past the ends.
  bool waves_go_left;  // Whether short waves do, as they do for β > 0.
};

/// Each specialisation has `constant()`, which says that φ may be taken for 1, and `at(e, y)`. `tested(e, q,
/// y)` is what the test functions hold at the outer point q, which lies at y. All but the first have
/// `packs<P>(e, q, y)` too, which is the same for the elements from e on.
template <class Real, WeightPolicy Weight, class Quadrature>
class MeshWeight;

template <class Real, class Quadrature>
class MeshWeight<Real, Unweighted, Quadrature> {
 public:
  MeshWeight(const Unweighted&, const Mesh<Real>&, const WeightContext&) {}

  static constexpr bool constant() { return true; }
  WeightSample<Real> at(Index, const Real&) const { return {1, 0}; }
  WeightSample<Real> tested(Index, Index, const Real&) const { return {1, 0}; }
};

template <class Real, class Quadrature>
class MeshWeight<Real, AffineWeight, Quadrature> {
 public:
  MeshWeight(const AffineWeight&, const Mesh<Real>& mesh, const WeightContext& context) {
    if (!mesh.periodic) {
      const Real length = mesh.b - mesh.a;
      start_ = context.waves_go_left ? Real(length / 10) : Real(length + length / 10);
      rise_ = context.waves_go_left ? mesh.spacing : Real(-mesh.spacing);
    }
  }

  bool constant() const { return rise_ == 0; }
  WeightSample<Real> at(Index e, const Real& y) const { return {start_ + rise_ * (Real(e) + y), rise_}; }
  WeightSample<Real> tested(Index e, Index, const Real& y) const { return at(e, y); }

  template <class P>
  WeightSample<P> packs(Index e, Index, const Real& y) const {
    P value = P::all(start_ + rise_ * y);
    value.add_product(P::all(rise_), P::counting_from(Real(e)));
    return {value, P::all(rise_)};
  }

 private:
  Real start_ = 1;
  Real rise_ = 0;
};

/// A weight known point by point is checked, and tabulated at the quadrature points.
template <class Real, PointwiseWeight Weight, class Quadrature>
class MeshWeight<Real, Weight, Quadrature> {
 public:
  MeshWeight(Weight weight, const Mesh<Real>& mesh, const WeightContext& context)
      : weight_(std::move(weight)),
        mesh_(mesh),
        reach_(context.reach),
        values_(Matrix<Real>::Zero(mesh.size + 2 * reach_ + Pack<Real>::width, points)),
        slopes_(values_) {
    const GaussRule<Real>& rule = outer_rule<Real, Quadrature>();
    for (Index e = -reach_; e < mesh.size + reach_; ++e) {
      for (Index q = 0; q < points; ++q) {
        const WeightSample<Real> sample = at(e, rule.nodes[q]);
        values_(e + reach_, q) = sample.value;
        slopes_(e + reach_, q) = sample.slope;
        is_one_ = is_one_ && sample.value == 1 && sample.slope == 0;
      }
      straighten_if_kinked(e, rule);
    }
    if (mesh.periodic) {
      require_periodic();
    }
    require_derivative();
  }

  bool constant() const { return is_one_; }

  WeightSample<Real> at(Index e, const Real& y) const {
    const bool inside = e >= 0 && e < mesh_.size;
    const Real x = mesh_.x(mesh_.periodic ? wrap(e, mesh_.size) : e, y);
    const WeightSample<Real> sample = unchecked(x);
    if (!is_finite(sample.value) || !is_finite(sample.slope) || (inside && sample.value <= 0)) {
      refuse("the weight is ", sample.value, " with derivative ", sample.slope / mesh_.spacing, " at x = ", x,
             ", but must be positive and finite");
    }
    return sample;
  }

  WeightSample<Real> tested(Index e, Index q, const Real&) const {
    return {values_(e + reach_, q), slopes_(e + reach_, q)};
  }

  template <class P>
  WeightSample<P> packs(Index e, Index q, const Real&) const {
    return {P::load(&values_(e + reach_, q)), P::load(&slopes_(e + reach_, q))};
  }

 private:
  static constexpr Index points = Quadrature::outer;

  /// Where the rule cannot integrate φ', a constant flux would act on u. The scheme is consistent for any
  /// continuous φ, so such an element takes the chord of φ instead.
  void straighten_if_kinked(Index e, const GaussRule<Real>& rule) {
    constexpr double smooth = 1e-6;  // Of φ. A weight that the mesh resolves is far below this.
    const Real left = at(e, Real(0)).value;
    const Real right = at(e, Real(1)).value;
    Real rise = left - right;  // The errors of the rule for φ' and for (y φ)'.
    Real moment = -right;
    for (Index q = 0; q < points; ++q) {
      rise += rule.weights[q] * slopes_(e + reach_, q);
      moment += rule.weights[q] * (values_(e + reach_, q) + rule.nodes[q] * slopes_(e + reach_, q));
    }
    if (abs(rise) + abs(moment) > (Real(smooth) + 64 * epsilon<Real>()) * (abs(left) + abs(right))) {
      for (Index q = 0; q < points; ++q) {
        values_(e + reach_, q) = left + (right - left) * rule.nodes[q];
        slopes_(e + reach_, q) = right - left;
      }
    }
  }

  WeightSample<Real> unchecked(const Real& x) const {
    if constexpr (requires { weight_.value(x); }) {
      return {Real(weight_.value(x)), Real(weight_.derivative(x)) * mesh_.spacing};
    } else {
      const auto point = static_cast<double>(x);
      return {Real(weight_.value(point)), Real(weight_.derivative(point)) * mesh_.spacing};
    }
  }

  static Real rounding() { return sqrt(std::max<Real>(epsilon<Real>(), Real(epsilon<double>()))); }

  void require_periodic() const {
    const Real first = unchecked(mesh_.a).value;
    const Real last = unchecked(mesh_.b).value;
    require(abs(first - last) <= rounding() * abs(first), "the weight is ", first, " at x = ", mesh_.a,
            " and ", last, " at x = ", mesh_.b,
            ", but must be periodic on a Periodic domain; use a TruncatedLine or another weight");
  }

  /// Compares φ' with difference quotients at a few places. The larger part must agree, which leaves room for
  /// kinks.
  void require_derivative() const {
    constexpr Index probes = 16;
    const Real stride = Real(1) / 256;
    Real disagreement = 0;
    Real size = 0;
    for (Index probe = 0; probe < probes; ++probe) {
      const Index e = probe * mesh_.size / probes;
      const Real y = Real(probe + 1) / (probes + 1);
      const WeightSample<Real> sample = at(e, y);
      const Real quotient = (at(e, y + stride).value - at(e, y - stride).value) / (2 * stride);
      const Real noise = rounding() * sample.value / stride;
      disagreement += std::max<Real>(abs(quotient - sample.slope) - noise, 0);
      size += abs(quotient) + abs(sample.slope);
    }
    require(disagreement <= size / 10, "the weight's `derivative` does not match the slope of its `value`");
  }

  Weight weight_;
  Mesh<Real> mesh_;
  Index reach_;
  Matrix<Real> values_;
  Matrix<Real> slopes_;
  bool is_one_ = true;
};

}  // namespace ono::detail
