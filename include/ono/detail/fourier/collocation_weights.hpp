#pragma once

#include <optional>
#include <utility>

#include <ono/detail/algebra/loops.hpp>
#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/fourier/exponential_integrals.hpp>
#include <ono/detail/fourier/frame.hpp>
#include <ono/detail/quadrature/gauss_rule.hpp>
#include <ono/detail/quadrature/lagrange.hpp>

namespace ono::detail {

/// The weights of exponential collocation at the s Gauss nodes c_i. For a mode v with the rate λ, and
/// x_j = Δt F at node j,
///
///     U_i = e^{z c_i} v + Σ_j a_ij x_j,   a_ij = ∫ e^{z (c_i − τ)} l_j(τ) dτ over [0, c_i],   z = λΔt,
///
/// and the end of the step is the same with c = 1. Without damping the later stages are the mirror images of
/// the earlier ones, seen from the end. That halves the weights, which are most of the memory and its
/// traffic.
template <DiagonalSystem System, Index s>
class CollocationWeights {
  using Real = typename System::Real;
  using P = Pack<Real>;
  using Z = ComplexPack<P>;

 public:
  static constexpr Index rows = System::damped ? s : (s + 1) / 2;
  static constexpr Index end_row = rows;
  static constexpr Index entry = 2 * P::width;

  explicit CollocationWeights(const System& system)
      : system_(system),
        modes_(padded(system.mode_count())),
        weights_((rows + 1) * (s + 1) * 2 * modes_),
        shifts_(modes_, s + 1) {
    using W = Extended<Real>;
    const GaussRule<W>& rule = gauss_rule<W, s>();
    for (Index i = 0; i <= s; ++i) {
      const W node = i < s ? rule.nodes[i] : W(1);
      nodes_[i] = Real(node);
      for (Index j = 0; j < s && (i < rows || i == s); ++j) {
        tables_[std::min(i, end_row)][j] = legendre_coefficients<Real, s>(
            [&](const W& x) { return W(node * lagrange<W>(rule.nodes.data(), s, j, node * x)); });
      }
    }
  }

  void prepare(const Real& dt, const Frame<Real>& frame) {
    if (made_for_ == std::pair(dt, frame)) {
      return;
    }
    made_for_ = {dt, frame};
    for_each_whole_pack<Real>(modes_, [&](const Cursor<P>& at) {
      const Z z = frame.rate(system_, at) * P::all(dt);
      for (Index i = 0; i <= rows; ++i) {
        const ExponentialIntegrals<Real, s> integrals(z * P::all(nodes_[i < rows ? i : s]), System::damped);
        Real* const weights = weights_.data() + place(i, at.index);
        for (Index j = 0; j < s; ++j) {
          integrals.of(tables_[i][j]).store(weights + j * entry);
        }
        integrals.exponential.store(weights + s * entry);
      }
      const P angle = at(system_.wavenumbers()) * P::all(-frame.speed * dt);
      const Z whole = exp_i_of_pack(angle);
      at.store(shifts_[s], whole);
      for (Index i = 0; 2 * i < s; ++i) {
        const Z shift = exp_i_of_pack(angle * P::all(nodes_[i]));
        at.store(shifts_[s - 1 - i], whole * shift.conjugate());
        at.store(shifts_[i], shift);
      }
    });
  }

  /// c_i, and 1 for i = s.
  const Real& node(Index i) const { return nodes_[i]; }

  /// What takes modes from the moving frame to the fixed one at node i, or for i = s at the end.
  SplitSpan<const Real> shift(Index i) const { return shifts_[i]; }

  /// The s weights of a row and then its exponential, for the pack of modes from k on.
  const Real* row(Index i, Index k) const { return weights_.data() + place(i, k); }

 private:
  Index place(Index i, Index k) const { return (i * modes_ + k) * 2 * (s + 1); }

  const System& system_;
  Index modes_;
  Array<Real, s + 1> nodes_;
  Array<Table<Real, s, s>, rows + 1> tables_;  // The Legendre coefficients of c_i l_j on [0, c_i].
  std::optional<std::pair<Real, Frame<Real>>> made_for_;
  Vector<Real> weights_;
  SplitArrays<Real> shifts_;
};

}  // namespace ono::detail
