#pragma once

#include <algorithm>
#include <cstddef>
#include <iterator>
#include <utility>
#include <vector>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/finite_element/kernels.hpp>
#include <ono/quadrature/concept.hpp>

// The two rules of a quadrature policy on [0, 1], whether they are Gauss's or a user's.
namespace ono::detail {

template <class Real, class Rule>
GaussRule<Real> on_unit_interval(const char* name, const Rule& given, int count) {
  require(std::ssize(given.nodes) == count && std::ssize(given.weights) == count, "the ", name, " rule has ",
          std::ssize(given.nodes), " nodes and ", std::ssize(given.weights), " weights, but `", name,
          "` says ", count);
  std::vector<std::pair<Real, Real>> points;
  auto weight = std::begin(given.weights);
  for (const auto& node : given.nodes) {
    require(node >= -1 && node <= 1, "the ", name, " rule has the node ", node, ", but must lie on [-1, 1]");
    require(*weight > 0, "the ", name, " rule has the weight ", *weight,
            ", but a stable scheme needs positive ones");
    points.emplace_back((1 + static_cast<Real>(node)) / 2, static_cast<Real>(*weight++) / 2);
  }
  std::sort(points.begin(), points.end());
  GaussRule<Real> rule(count);
  for (Index q = 0; q < count; ++q) {
    std::tie(rule.nodes[q], rule.weights[q]) = points[static_cast<std::size_t>(q)];
  }
  return rule;
}

template <class Real, class Quadrature>
const GaussRule<Real>& inner_rule() {
  if constexpr (QuadratureRules<Quadrature>) {
    static const auto rule = on_unit_interval<Real>("inner", Quadrature::inner_rule(), Quadrature::inner);
    return rule;
  } else {
    return gauss_rule<Real, Quadrature::inner>();
  }
}

template <class Real, class Quadrature>
const GaussRule<Real>& outer_rule() {
  if constexpr (QuadratureRules<Quadrature>) {
    static const auto rule = on_unit_interval<Real>("outer", Quadrature::outer_rule(), Quadrature::outer);
    return rule;
  } else {
    return gauss_rule<Real, Quadrature::outer>();
  }
}

template <class Real>
void require_serves(const char* name, const GaussRule<Real>& rule, Index degree) {
  const Real rounding = 256 * epsilon<Real>();
  const Index last = rule.size() - 1;
  Vector<Real> integrals = Vector<Real>::Zero(degree + 1);
  Vector<Real> basis(degree + 1);
  for (Index q = 0; q <= last; ++q) {
    require(q == last || rule.nodes[q] < rule.nodes[q + 1], "the ", name, " rule has the node ",
            Real(2 * rule.nodes[q] - 1), " twice; give it once, with the sum of its weights");
    require(abs(rule.nodes[q] + rule.nodes[last - q] - 1) + abs(rule.weights[q] - rule.weights[last - q]) <=
                sqrt(rounding),
            "the ", name,
            " rule must be symmetric about 0 on [-1, 1], or else H would damp or amplify waves");
    legendre<Real>(rule.nodes[q], degree + 1, basis.data());
    integrals += rule.weights[q] * basis;
  }
  integrals[0] -= 1;
  for (Index n = 0; n <= degree; ++n) {
    require(abs(integrals[n]) <= rounding * Real(n + 1), "the ", name, " rule is wrong by ",
            Real(abs(integrals[n])), " for a polynomial of degree ", n,
            ", but this element and flux need it exact to rounding up to the degree ", degree);
  }
}

/// Takes values at the outer points to so many Legendre moments. If there is one for each point, they must
/// give those values back, and for any rule but Gauss's that takes interpolation.
template <class Real, class Quadrature, Index moments, bool interpolating>
std::vector<Array<Real, moments>> outer_tests() {
  auto tests = weighted_legendre<moments>(outer_rule<Real, Quadrature>());
  if constexpr (interpolating && QuadratureRules<Quadrature>) {
    constexpr int most_magnified = 1000;  // Rounding errors then stay below those of a step.
    Table<Extended<Real>, moments, moments> inverse;
    for (Index q = 0; q < moments; ++q) {
      inverse[q] = legendre<moments>(outer_rule<Extended<Real>, Quadrature>().nodes[q]);
    }
    invert(inverse);
    for (Index k = 0; k < moments * moments; ++k) {
      const Real entry = tests.data()[k / moments][k % moments] = Real(inverse[k % moments][k / moments]);
      require(abs(entry) <= most_magnified, "with a weight, fields are interpolated at the outer rule's ",
              moments, " nodes, which is ill-conditioned; take fewer, or crowd them towards the ends");
    }
  }
  return tests;
}

}  // namespace ono::detail
