#pragma once

#include <algorithm>
#include <complex>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>

// Without a weight, every operator on a circle acts on each Fourier mode of the nodes by itself, as a small
// matrix over the unknowns of a node.
namespace ono::detail {

/// The mode's Legendre series on element 0, for each unknown of a node.
template <class Space, class Real, Index terms, class Local = typename Space::Local>
auto mode_series(const Space& space, const Table<Real, terms, Space::Local::size>& table, Index mode) {
  Table<std::complex<Real>, terms, Local::per_node> result{};
  for (Index node = 0; node < Local::nodes; ++node) {
    const auto phase = root_of_unity<Real>(mode * (node - Local::lead), space.mesh.size);
    for (Index a = 0; a < terms; ++a) {
      for (Index d = 0; d < Local::per_node; ++d) {
        result[a][d] += phase * table[a][node * Local::per_node + d];
      }
    }
  }
  return result;
}

/// factor · aᴴ b, over the rows that both have.
template <class Real, Index rows, Index other_rows, Index size>
auto adjoint_product(const Real& factor, const Table<std::complex<Real>, rows, size>& a,
                     const Table<std::complex<Real>, other_rows, size>& b) {
  Table<std::complex<Real>, size, size> result{};
  for (Index k = 0; k < std::min(rows, other_rows); ++k) {
    for (Index i = 0; i < size; ++i) {
      for (Index j = 0; j < size; ++j) {
        result[i][j] += fast_product(std::conj(a[k][i]), b[k][j]) * factor;
      }
    }
  }
  return result;
}

/// The mode's block of the unweighted mass matrix.
template <class Space>
auto mass_block(const Space& space, Index mode) {
  const auto values = mode_series(space, space.values, mode);
  return adjoint_product(space.mesh.spacing, values, values);
}

/// The largest absolute row sum.
template <class Real, Index size>
Real block_norm(const Table<std::complex<Real>, size, size>& block) {
  Real largest = 0;
  for (const auto& row : block) {
    Real sum = 0;
    for (const auto& entry : row) {
      sum += abs(entry.real()) + abs(entry.imag());
    }
    largest = sum <= largest ? largest : sum;
  }
  return largest;
}

/// The condition number of the unweighted mass matrix, from a sample of its modes.
template <class Space, class Real = typename Space::Real>
Real mass_condition(const Space& space) {
  constexpr Index samples = 4;
  Real largest = 0;
  Real largest_inverse = 0;
  for (Index sample = 0; sample <= samples; ++sample) {
    auto block = mass_block(space, space.mesh.size / 2 * sample / samples);
    largest = std::max(largest, block_norm(block));
    invert(block);
    const Real size = block_norm(block);
    require(largest * size * epsilon<Real>() < 1,
            "the element's basis functions are linearly dependent, at least to this precision");
    largest_inverse = std::max(largest_inverse, size);
  }
  return largest * largest_inverse;
}

}  // namespace ono::detail
