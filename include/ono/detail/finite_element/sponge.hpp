#pragma once

#include <algorithm>

#include <ono/detail/approx/smooth_step.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/measures.hpp>

namespace ono::detail {

/// `Absorbing` on a truncated line: the term −s(x) u, where s rises smoothly towards each end. Its matrix is
/// √s M √s with s at the nodes, which never adds energy, and costs a product with M.
template <class Forms>
class Sponge {
  using Real = typename Forms::Real;

 public:
  explicit Sponge(const Forms& forms) : forms_(forms), work_(forms.space.size(), 2) {
    const Index n = forms.space.mesh.size;
    const Real k = pi<Real>() * Forms::Local::per_node / forms.space.mesh.spacing;
    const Real fastest =
        abs(frequency<Real>(forms.equation, k * Real(1.125)) - frequency<Real>(forms.equation, k)) /
        (k * Real(0.125));
    peak_ = crossing_loss * fastest / (Real(layer * static_cast<double>(n)) * forms.space.mesh.spacing);
    roots_ = tabulate<Real>(forms.space.size(), [&](Index j) {
      const Real from_end = Real(std::min(j % n, n - j % n)) / Real(n);
      return Real(sqrt(peak_ * smooth_step<Real>(1 - from_end / Real(layer))));
    });
  }

  /// The part of its strength that a step can bear, when its solves know nothing of the sponge. A wave that
  /// outruns the rest is far too quick for that step, which all but stops it.
  Real bearable(const Real& dt) const {
    return peak_ * dt > most_per_step ? Real(most_per_step / (peak_ * dt)) : Real(1);
  }

  void add(const Real* u, Real* out, const Real& factor) {
    const Index n = roots_.size();
    multiply(n, roots_.data(), u, &work_(0, 0));
    forms_.mass(&work_(0, 0), &work_(0, 1));
    multiply(n, roots_.data(), &work_(0, 1), &work_(0, 1));
    combine<Real>(n, 1, out, factor, &work_(0, 1), out);
  }

 private:
  static constexpr double layer = 1.0 / 8;      // Of the line, at each end.
  static constexpr int crossing_loss = 4;       // In powers of e, for the fastest wave of the mesh.
  static constexpr double most_per_step = 0.5;  // Of s Δt. An iteration then gains a factor of four.

  const Forms& forms_;
  Real peak_;
  Vector<Real> roots_;
  Matrix<Real> work_;
};

}  // namespace ono::detail
