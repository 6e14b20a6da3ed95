#pragma once

#include <algorithm>
#include <complex>
#include <cstdint>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/element/concept.hpp>

namespace ono::detail {

/// Which entries of a vector act on an element: `per_node` arrays, one after another, at `nodes` consecutive
/// places that start `lead` before the element's own.
template <Index node_count, Index unknowns_per_node>
struct Stencil {
  static constexpr Index nodes = node_count;
  static constexpr Index per_node = unknowns_per_node;
  static constexpr Index size = nodes * per_node;
  static constexpr Index lead = (nodes - 1) / 2;

  /// Where local entry l of element e is stored, on a mesh of n elements.
  static Index position(Index n, Index e, Index l) {
    return l % per_node * n + wrap(e - lead + l / per_node, n);
  }
};

/// An element's shape functions and their slopes as Legendre series: all that the library asks of it.
template <class Real, FiniteElement Element>
class ShapeTables {
  using W = Extended<Real>;

 public:
  using Local = Stencil<Element::nodes, Element::unknowns_per_node>;
  static constexpr Index degree = Element::degree;

  ShapeTables() {
    const GaussRule<W>& rule = gauss_rule<W, degree + 1>();
    for (Index q = 0; q <= degree; ++q) {
      const auto shapes = Element::shape(rule.nodes[q]);
      const auto basis = legendre<degree + 1>(rule.nodes[q]);
      for (Index a = 0; a <= degree; ++a) {
        for (Index l = 0; l < Local::size; ++l) {
          values[a][l] += rule.weights[q] * basis[a] * shapes.data()[l];
        }
      }
    }
    for (Index a = 0; a < degree; ++a) {
      for (Index b = 0; b <= degree; ++b) {
        for (Index l = 0; l < Local::size; ++l) {
          slopes[a][l] += legendre_derivative<W>(a, b) * values[b][l];
        }
      }
    }
    require_degree();
    require_joins(values, "jump");
    require_joins(slopes, "have a kink");
  }

  /// All shape functions, or all slopes, at y.
  template <Index terms>
  static Array<W, Local::size> at(const Table<W, terms, Local::size>& series, const W& y) {
    const auto basis = legendre<terms>(y);
    Array<W, Local::size> result{};
    for (Index a = 0; a < terms; ++a) {
      for (Index l = 0; l < Local::size; ++l) {
        result[l] += basis[a] * series[a][l];
      }
    }
    return result;
  }

  /// A number that tells this element from others, the same on every machine.
  static std::int64_t fingerprint() {
    constexpr long double digits = 1e6;
    long double sum = 0;
    for (const long double value : Element::shape(0.3183L)) {
      sum = sum * 0.75L + value;
    }
    return ((std::llround(sum * digits) * 64 + degree) * 64 + Local::nodes) * 64 + Local::per_node;
  }

  Table<W, degree + 1, Local::size> values{};
  Table<W, degree, Local::size> slopes{};  // With respect to y, which runs from 0 to 1.

 private:
  static constexpr double mismatch = 1e-9;

  void require_degree() const {
    const auto y = W(0.3183);
    const auto series = at(values, y);
    const auto shapes = Element::shape(y);
    for (Index l = 0; l < Local::size; ++l) {
      require(abs(series[l] - shapes.data()[l]) < mismatch, "shape function ", l,
              " of the element is not a polynomial of degree ", degree, "; correct `shape` or `degree`");
    }
  }

  /// Where two elements meet, each node moves down one place in the stencil.
  template <Index terms>
  static void require_joins(const Table<W, terms, Local::size>& series, const char* fault) {
    const auto left = at(series, W(1));
    const auto right = at(series, W(0));
    for (Index l = 0; l < Local::size + Local::per_node; ++l) {
      const W before = l < Local::size ? left[l] : W(0);
      const W after = l < Local::per_node ? W(0) : right[l - Local::per_node];
      require(abs(before - after) < mismatch, "shape function ", std::min(l, Local::size - 1),
              " of the element makes the basis ", fault,
              " between elements, but it must be continuously differentiable; check the order in `shape`");
    }
  }
};

}  // namespace ono::detail
