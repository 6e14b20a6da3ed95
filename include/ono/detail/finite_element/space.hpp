#pragma once

#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/mesh.hpp>
#include <ono/detail/finite_element/shape_tables.hpp>
#include <ono/element/concept.hpp>

namespace ono::detail {

/// The functions that an element spans on a mesh. The coefficients are stored unknown by unknown: the first
/// of every node, then the second, and so on, which suits both FFTs and vector registers.
template <class RealType, FiniteElement Element>
class Space {
 public:
  using Real = RealType;
  using Shapes = ShapeTables<Real, Element>;
  using Local = typename Shapes::Local;
  static constexpr Index degree = Element::degree;

  explicit Space(const Mesh<Real>& on) : mesh(on) {
    require(mesh.size >= Local::nodes, "the number of elements is ", mesh.size,
            ", but this element needs at least ", Local::nodes);
  }

  Index size() const { return Local::per_node * mesh.size; }

  /// The Legendre series on element e of u, given `values`, or of Δx u_x, given `slopes`.
  template <Index terms>
  Array<Real, terms> series(const Table<Real, terms, Local::size>& table, const Real* u, Index e) const {
    Array<Real, terms> result{};
    for (Index l = 0; l < Local::size; ++l) {
      const Real& coefficient = u[Local::position(mesh.size, e, l)];
      for (Index a = 0; a < terms; ++a) {
        result[a] += table[a][l] * coefficient;
      }
    }
    return result;
  }

  /// The transpose of `series`, added to `out`.
  template <Index terms>
  void add_series(const Table<Real, terms, Local::size>& table, const Array<Real, terms>& moments, Index e,
                  Real* out) const {
    for (Index l = 0; l < Local::size; ++l) {
      Real& entry = out[Local::position(mesh.size, e, l)];
      for (Index a = 0; a < terms; ++a) {
        entry += table[a][l] * moments[a];
      }
    }
  }

  Real value(const Real* u, const MeshPoint<Real>& at) const {
    return inner(series(values, u, at.element), legendre<degree + 1>(at.y));
  }

  Real slope(const Real* u, const MeshPoint<Real>& at) const {
    return inner(series(slopes, u, at.element), legendre<degree>(at.y)) / mesh.spacing;
  }

  Mesh<Real> mesh;
  Shapes shapes;
  Table<Real, degree + 1, Local::size> values = rounded<Real>(shapes.values);
  Table<Real, degree, Local::size> slopes = rounded<Real>(shapes.slopes);
};

}  // namespace ono::detail
