#pragma once

#include <optional>
#include <utility>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/lagrange.hpp>
#include <ono/detail/base/loops.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/time/exponential_integrals.hpp>
#include <ono/detail/time/frame.hpp>

namespace ono::detail {

/// The weights of exponential collocation at the s Gauss nodes c_i. For a mode v with the rate λ, and
/// x_j = Δt F at node j,
///
///     U_i = e^{z c_i} v + Σ_j a_ij x_j,   a_ij = ∫ e^{z (c_i − τ)} l_j(τ) dτ over [0, c_i],   z = λΔt,
///
/// and the end of the step is the same with c = 1. That holds in the moving frame; the weights also take each
/// x_j there and each U_i back. Without damping the later stages are the mirror images of
/// the earlier ones, seen from the end. That halves the weights, which are most of the memory and its
/// traffic.
template <DiagonalSystem System, Index s>
class GaussWeights {
  using Real = typename System::Real;
  using P = Pack<Real>;
  using Z = ComplexPack<P>;

  static constexpr Index rows = System::dissipative ? s : (s + 1) / 2;
  static constexpr Index end_row = rows;
  static constexpr Index entry = 2 * P::width;

 public:
  explicit GaussWeights(const System& system)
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
      Array<Z, s + 1> shifts;
      shifts[s] = frame.shift(system_, at, dt);
      for (Index i = 0; 2 * i < s; ++i) {
        shifts[i] = frame.shift(system_, at, dt * nodes_[i]);
        shifts[s - 1 - i] = shifts[s] * shifts[i].conjugate();
      }
      for (Index i = 0; i <= s; ++i) {
        at.store(shifts_[i], shifts[i]);
      }
      const Z z = frame.rate(system_, at) * P::all(dt);
      for (Index i = 0; i <= rows; ++i) {
        const Index node = i < rows ? i : s;
        const Z part = z * P::all(nodes_[node]);
        ExponentialIntegrals<Real, s> integrals(part, exp_of_pack(part, system_.is_damped()));
        integrals.multiply_by(shifts[node]);
        Real* const weights = weights_.data() + place(i, at.index);
        for (Index j = 0; j < s; ++j) {
          (integrals.of(tables_[i][j]) * shifts[j].conjugate()).store(weights + j * entry);
        }
        integrals.exponential.store(weights + s * entry);
      }
    });
  }

  /// c_i, and 1 for i = s.
  const Real& node(Index i) const { return nodes_[i]; }

  /// What takes modes from the moving frame to the fixed one at node i, or for i = s at the end.
  SplitSpan<const Real> shift(Index i) const { return shifts_[i]; }

  const Real* data() const { return weights_.data(); }

  /// The end of the step, for a pack of modes.
  static ONO_DETAIL_INLINE Z to_end(const Real* data, const Cursor<P>& at, const Z& start,
                                    const Array<Z, s>& x) {
    return apply_row<false>(data + place(end_row, at.index), start, x);
  }

  /// Calls `take(i, U_i)` for each stage.
  template <class Take>
  static ONO_DETAIL_INLINE void to_stages(const Real* data, const Cursor<P>& at, const Z& start,
                                          const Array<Z, s>& x, const Take& take) {
    const Z end = rows < s ? to_end(data, at, start, x) : start;
    ONO_DETAIL_UNROLL
    for (Index i = 0; i < rows; ++i) {
      take(i, apply_row<false>(data + place(i, at.index), start, x));
      if (s - 1 - i >= rows) {
        take(s - 1 - i, apply_row<true>(data + place(i, at.index), end, x));
      }
    }
  }

 private:
  /// Where a row starts for the pack of modes from k on: its s weights, and then its exponential.
  static Index place(Index i, Index k) { return (k * (rows + 1) + i * P::width) * 2 * (s + 1); }

  template <bool mirrored>
  static ONO_DETAIL_INLINE Z apply_row(const Real* row, const Z& from, const Array<Z, s>& x) {
    const Z exponential = Z::load(row + s * entry);
    Z sum = from * (mirrored ? exponential.conjugate() : exponential);
    ONO_DETAIL_UNROLL
    for (Index j = 0; j < s; ++j) {
      const Z weight = Z::load(row + j * entry);
      sum.add_product(x[mirrored ? s - 1 - j : j], mirrored ? Z{-weight.re, weight.im} : weight);
    }
    return sum;
  }

  const System& system_;
  Index modes_;
  Array<Real, s + 1> nodes_;
  Array<Table<Real, s, s>, rows + 1> tables_;  // The Legendre coefficients of c_i l_j on [0, c_i].
  std::optional<std::pair<Real, Frame<Real>>> made_for_;
  Vector<Real> weights_;
  SplitArrays<Real> shifts_;
};

}  // namespace ono::detail
