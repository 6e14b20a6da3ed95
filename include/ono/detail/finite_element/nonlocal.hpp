#pragma once

#include <algorithm>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/element_convolution.hpp>
#include <ono/detail/finite_element/kernels.hpp>
#include <ono/detail/finite_element/mesh.hpp>
#include <ono/detail/finite_element/tiles.hpp>

namespace ono::detail {

/// A kernel applied to u, given the table `values`, or to Δx u_x, given `slopes`, at one point. O(N).
template <class Kernel, class Space, Index terms, class Real = typename Space::Real>
Real apply_kernel(const Space& space, const Table<Real, terms, Space::Local::size>& table, const Real* u,
                  const Real& x) {
  const MeshPoint<Real> point = space.mesh.locate(x);
  // Rounded so that neighbours agree exactly on the distance to their node.
  const Real y = (point.y + 4) - 4;
  const KernelIntegrals<Real, Kernel, terms> integrals(space.mesh, fine_rule<Real>());
  Real sum = 0;
  for (Index e = 0; e < space.mesh.size; ++e) {
    sum += inner(space.series(table, u, e), integrals.at(space.mesh.offset(e, point.element), y));
  }
  return sum;
}

/// ∫ (D^{1/2} u)² over an interval, in O(N log N).
template <class Space>
class HalfDerivativeNorm {
  using Real = typename Space::Real;
  static constexpr Index degree = Space::degree;
  static constexpr Index terms = degree + 5;  // Of the Legendre series for D^{1/2} u on an element.

 public:
  template <FftPolicy Fft>
  HalfDerivativeNorm(const Space& space, const Fft& fft)
      : space_(space), convolution_(space.mesh, fft, symbol(fft)) {}

  Real squared(const Real* u, const Real& from, const Real& to) {
    const Mesh<Real>& mesh = space_.mesh;
    to_elements<typename Space::Local, false>(space_.slopes, u, mesh.size, convolution_.data());
    convolution_.apply();

    const MeshPoint<Real> start = mesh.locate(from);
    const Real end = start.y + (to - from) / mesh.spacing;
    Real sum = 0;
    for (Index k = 0; Real(k) < end; ++k) {
      sum += on_element((start.element + k) % mesh.size, k == 0 ? start.y : Real(0),
                        std::min<Real>(end - Real(k), 1));
    }
    return sum;  // The powers of Δx in the kernel, the slope and dx cancel.
  }

 private:
  template <FftPolicy Fft>
  BlockSymbol<Real, terms, degree> symbol(const Fft& fft) const {
    const GaussRule<Real>& rule = gauss_rule<Real, terms>();
    const KernelIntegrals<Real, HalfDerivativeKernel<Real>, degree> integrals(space_.mesh, rule);
    const auto tests = weighted_legendre<terms>(rule);
    return symbol_of_blocks<terms, degree>(
        space_.mesh, fft, [&](Index offset) { return integrals.block(offset, rule, tests); });
  }

  Real on_element(Index e, const Real& from, const Real& to) {
    Array<Real, terms> series;
    for (Index a = 0; a < terms; ++a) {
      series[a] = convolution_.data()[a * space_.mesh.size + e];
    }
    if (from == 0 && to == 1) {
      return inner(series, series);
    }
    const GaussRule<Real>& rule = gauss_rule<Real, terms>();
    Real sum = 0;
    for (Index q = 0; q < terms; ++q) {
      const Real value = inner(series, legendre<terms>(Real(from + (to - from) * rule.nodes[q])));
      sum += rule.weights[q] * value * value;
    }
    return sum * (to - from);
  }

  const Space& space_;
  ElementConvolution<Real, terms, degree> convolution_;
};

}  // namespace ono::detail
