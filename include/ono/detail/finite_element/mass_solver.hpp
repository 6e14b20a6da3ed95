#pragma once

#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/fft/convolver.hpp>
#include <ono/detail/finite_element/circulant.hpp>

namespace ono::detail {

/// Solves with the mass matrix. Without a weight that is the same on a line and on a circle.
template <class Forms>
class MassSolver {
  using Real = typename Forms::Real;
  static constexpr Index per_node = Forms::Local::per_node;

 public:
  template <FftPolicy Fft>
  MassSolver(const Forms& forms, const Fft& fft)
      : forms_(forms), n_(forms.space.mesh.size), inverse_(n_), convolver_(fft, n_, n_, per_node) {
    for (Index mode = 0; mode < inverse_.modes(); ++mode) {
      auto block = mass_block(forms.space, mode);
      invert(block);
      inverse_.set(mode, block);
    }
  }

  /// It brings its own workspace, so that several threads may project at once.
  template <FftPolicy Fft>
  void solve_unweighted(const Fft& fft, Real* x) const {
    Convolver<Real>(fft, n_, n_, per_node).apply(inverse_, x, x);
  }

  /// A weight is taken to be constant around each node.
  void solve(Real* x) {
    forms_.divide_by_weight(x);
    convolver_.apply(inverse_, x, x);
  }

 private:
  const Forms& forms_;
  Index n_;
  BlockSymbol<Real, per_node, per_node> inverse_;
  Convolver<Real> convolver_;
};

}  // namespace ono::detail
