#pragma once

#include <algorithm>
#include <cstdint>
#include <utility>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/element_convolution.hpp>
#include <ono/detail/finite_element/field_symbol.hpp>
#include <ono/detail/finite_element/mesh.hpp>
#include <ono/detail/finite_element/tiles.hpp>

namespace ono::detail {

inline constexpr Index max_seam_rank = 32;

/// On the line, D differs from its periodic twin by a matrix E that is large, but of low rank and
/// concentrated at the seam. This finds E ≈ Q C Qᵀ, with orthonormal columns in Q, the most important first.
///
/// E hardly depends on what lies far from the seam, so a long mesh is stood in for by one of `nodes` nodes:
/// its first half for the start of the mesh, its second half for the end.
template <class Real>
struct SeamBasis {
  template <class Forms, FftPolicy Fft>
  SeamBasis(const Forms& forms, const Fft& fft) : nodes(std::min<Index>(forms.space.mesh.size, max_nodes)) {
    constexpr Index degree = Forms::Space::degree;
    const Mesh<Real> line(BasicTruncatedLine<Real>{0, 1, nodes});
    const typename Forms::Space space(line);
    const auto open = field_blocks(forms, line, forms.weight.constant());
    const auto closed = field_blocks(forms, line.closed(), forms.weight.constant());
    auto symbol = symbol_of_blocks<degree, degree>(line, fft, [&](Index offset) {
      const auto on_line = open(offset);
      const auto on_circle = closed(line.closed().offset(0, offset));
      Table<Real, degree, degree> block;
      for (Index k = 0; k < degree * degree; ++k) {
        block[k / degree][k % degree] = on_line[k / degree][k % degree] - on_circle[k / degree][k % degree];
      }
      return block;
    });
    ElementConvolution<Real, degree, degree> convolution(line, fft, std::move(symbol));
    find_range(space.size(), [&](const Real* in, Real* out) {
      to_elements<typename Forms::Local, false>(space.slopes, in, nodes, convolution.data());
      convolution.apply();
      std::fill_n(out, space.size(), Real(0));
      for (Index e = 0; e < nodes; ++e) {
        Array<Real, degree> moments;
        for (Index a = 0; a < degree; ++a) {
          moments[a] = convolution.data()[a * nodes + e];
        }
        space.add_series(space.slopes, moments, e, out);
      }
    });
  }

  static constexpr Index max_nodes = 4096;

  Index nodes;
  Index rank = 0;
  Matrix<Real> columns;                                  // Q.
  Table<Real, max_seam_rank, max_seam_rank> coupling{};  // C.

 private:
  /// Subspace iteration from fixed pseudo-random vectors (Halko, Martinsson and Tropp, 2011).
  template <class Apply>
  void find_range(Index size, const Apply& apply) {
    constexpr int passes = 2;
    rank = std::min(size, max_seam_rank);
    columns.resize(size, rank);
    std::uint32_t seed = 1;
    std::generate_n(columns.data(), columns.size(), [&seed] {
      seed = seed * 1664525U + 1013904223U;
      return Real(static_cast<std::int32_t>(seed));
    });
    for (int pass = 0; pass < passes; ++pass) {
      for (Index j = 0; j < rank; ++j) {
        apply(&columns(0, j), &columns(0, j));
        rank = orthonormalise(j) ? rank : j;
      }
    }
    Vector<Real> image(size);
    for (Index j = 0; j < rank; ++j) {
      apply(&columns(0, j), image.data());
      for (Index i = 0; i < rank; ++i) {
        coupling[i][j] = dot(size, &columns(0, i), image.data());
      }
    }
  }

  /// Gram–Schmidt, twice over. It fails if the column has nothing new to offer.
  bool orthonormalise(Index j) {
    const Index size = columns.rows();
    Real* const column = &columns(0, j);
    const Real before = dot(size, column, column);
    for (Index k = 0; k < 2 * j; ++k) {
      combine<Real>(size, 1, column, -dot(size, &columns(0, k % j), column), &columns(0, k % j), column);
    }
    const Real after = dot(size, column, column);
    if (!(after > before * epsilon<Real>() * epsilon<Real>())) {
      return false;
    }
    scale<Real>(size, 1 / sqrt(after), column, column);
    return true;
  }
};

}  // namespace ono::detail
