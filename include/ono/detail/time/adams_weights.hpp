#pragma once

#include <optional>
#include <utility>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/time/exponential_integrals.hpp>
#include <ono/detail/time/frame.hpp>

namespace ono::detail {

/// The weights of the exponential Adams method of an order p ≤ `capacity`, for steps of any lengths (Cox and
/// Matthews, 2002). The past values F_j lie at `nodes`, which count steps from the start of this one. The
/// shifts s_j carry them to its end with the frame. With sums over the q = p − 1 newest,
///
///     v* = v + (e^z − 1) v + Σ β_j s_j F_j,   v⁺ = v* + γ (F(v*) − Σ e_j s_j F_j),
///
/// where the real e_j extrapolate. Keeping e^z − 1 apart stops its rounding from adding up over the steps.
template <DiagonalSystem System, Index capacity>
class AdamsWeights {
  using Real = typename System::Real;
  using P = Pack<Real>;
  using Z = ComplexPack<P>;
  using Polynomial = Array<Real, capacity + 1>;  // In the Legendre polynomials of the step.
  static constexpr Index entry = 2 * P::width;

 public:
  using Nodes = Array<Real, capacity>;
  using Past = Array<const Real*, capacity>;  // Each F_j, as packs one after another.

  AdamsWeights(const System& system, Index order)
      : system_(system),
        q_(order - 1),
        modes_(padded(system.mode_count())),
        moments_(2 * modes_ * (capacity + 1)),
        weights_(2 * modes_ * 2 * q_),
        arrays_(modes_, 4) {}

  void prepare(const Real& dt, const Frame<Real>& frame, const Nodes& nodes) {
    const bool same_step = step_ == std::pair(dt, frame);
    if (same_step && nodes == nodes_) {
      return;
    }
    step_ = {dt, frame};
    nodes_ = nodes;
    if (!same_step) {
      integrate(dt, frame);
    }

    Array<Polynomial, capacity> lagrange;
    for (Index j = 0; j < q_; ++j) {
      lagrange[j] = vanishing_at_nodes(q_, j);
      scale_by(lagrange[j], 1 / product_over_nodes(q_, nodes[j]));
      extrapolation_[j] = product_over_nodes(q_, 1) / (1 - nodes[j]) / product_over_nodes(q_, nodes[j]);
    }
    Polynomial corrector = vanishing_at_nodes(q_, q_);
    Polynomial next = times_linear(corrector, 1);
    scale_by(corrector, 1 / product_over_nodes(q_, 1));
    for_each_whole_pack<Real>(modes_, [&](const Cursor<P>& at) {
      Real* const weights = weights_.data() + 4 * q_ * at.index;
      const Z whole = Z::load(weights + entry);
      Z shift = whole;
      Z last = whole;
      for (Index j = 0; j < q_; ++j) {
        integral(at, lagrange[j]).store(weights + 2 * j * entry);
        shift.store(weights + (2 * j + 1) * entry);
        const Real gap = nodes[j] - nodes[j + 1];
        const bool as_before = j > 0 && abs(gap - (nodes[j - 1] - nodes[j])) <= 16 * epsilon<Real>() * gap;
        last = gap == 1 ? whole : as_before ? last : frame.shift(system_, at, gap * dt);
        shift = shift * last;
      }
      at.store(arrays_[oldest_shift], shift);
      at.store(arrays_[of_corrector], integral(at, corrector));
      at.store(arrays_[of_next_term], integral(at, next));
    });
  }

  /// Sets `predicted` to v*, and `extrapolated` to Σ e_j s_j F_j.
  void predict(const Past& past, SplitSpan<const Real> v, SplitSpan<Real> predicted,
               SplitSpan<Real> extrapolated) const {
    for_each_whole_pack<Real>(modes_, [=, q = q_, e = extrapolation_, all = weights_.data(),
                                       growth = arrays_[of_growth]](const Cursor<P>& at) {
      const Real* const weights = all + 4 * q * at.index;
      Z change = at(growth) * at(v);
      Z guess = Z::all({});
      ONO_DETAIL_UNROLL
      for (Index j = 0; j < capacity - 1; ++j) {
        if (j < q) {
          const Z flux = Z::load(weights + (2 * j + 1) * entry) * Z::load(past[j] + 2 * at.index);
          change.add_product(Z::load(weights + 2 * j * entry), flux);
          guess.add_product(flux, P::all(e[j]));
        }
      }
      at.store(predicted, at(v) + change);
      at.store(extrapolated, guess);
    });
  }

  /// γ.
  SplitSpan<const Real> corrector() const { return arrays_[of_corrector]; }

  /// Calls `take(at, term)` with the first term of Newton's series that the corrector leaves out, given F at
  /// the end of the step.
  template <class Take>
  void next_term(const Past& past, const Real* end, const Take& take) const {
    Array<Real, capacity + 1> differences;
    for (Index j = 0; j <= q_; ++j) {
      differences[j] = 1 / (product_over_nodes(q_ + 1, nodes_[j]) * (nodes_[j] - 1));
    }
    const Real of_end = 1 / product_over_nodes(q_ + 1, 1);
    for_each_whole_pack<Real>(modes_, [&](const Cursor<P>& at) {
      const Real* const weights = weights_.data() + 4 * q_ * at.index;
      Z difference = Z::load(end + 2 * at.index) * P::all(of_end);
      for (Index j = 0; j <= q_; ++j) {
        const Z shift = j < q_ ? Z::load(weights + (2 * j + 1) * entry) : at(arrays_[oldest_shift]);
        difference.add_product(Z::load(past[j] + 2 * at.index), shift * P::all(differences[j]));
      }
      take(at, at(arrays_[of_next_term]) * difference);
    });
  }

  /// The error with even steps of this length, over that with these nodes.
  Real evenness() const {
    Real ratio = 1;
    for (Index j = 1; j < q_; ++j) {
      ratio *= (Real(j) + Real(0.5)) / (Real(0.5) - nodes_[j]);
    }
    return ratio;
  }

 private:
  enum Slot : Index { of_growth, of_corrector, of_next_term, oldest_shift };

  /// Makes all that does not depend on the nodes.
  void integrate(const Real& dt, const Frame<Real>& frame) {
    const Frame<Real> fixed{frame.split};
    for_each_whole_pack<Real>(modes_, [&](const Cursor<P>& at) {
      const Z shift = frame.shift(system_, at, dt);
      const Z growth = expm1_of_pack(fixed.rate(system_, at) * P::all(dt), system_.is_damped());
      const ExponentialIntegrals<Real, capacity + 1> integrals(
          frame.rate(system_, at) * P::all(dt), (growth + Z::all(Real(1))) * shift.conjugate());
      for (Index m = 0; m <= capacity; ++m) {
        (integrals.moments[m] * P::all(dt))
            .store(moments_.data() + 2 * (capacity + 1) * at.index + m * entry);
      }
      shift.store(weights_.data() + 4 * q_ * at.index + entry);
      at.store(arrays_[of_growth], growth);
    });
  }

  Z integral(const Cursor<P>& at, const Polynomial& polynomial) const {
    const Real* const moments = moments_.data() + 2 * (capacity + 1) * at.index;
    Z sum = Z::all({});
    ONO_DETAIL_UNROLL
    for (Index m = 0; m <= capacity; ++m) {
      sum.add_product(Z::load(moments + m * entry), P::all(polynomial[m]));
    }
    return sum;
  }

  /// Π (x − node) over the first `count` nodes, but for one that is x.
  Real product_over_nodes(Index count, const Real& x) const {
    Real value = 1;
    for (Index j = 0; j < count; ++j) {
      value *= x == nodes_[j] ? Real(1) : Real(x - nodes_[j]);
    }
    return value;
  }

  /// The same as a polynomial, without the node `skipped`.
  Polynomial vanishing_at_nodes(Index count, Index skipped) const {
    Polynomial polynomial{{Real(1)}};
    for (Index j = 0; j < count; ++j) {
      polynomial = j == skipped ? polynomial : times_linear(polynomial, nodes_[j]);
    }
    return polynomial;
  }

  /// The product with x − root, by Bonnet's recurrence.
  static Polynomial times_linear(const Polynomial& given, const Real& root) {
    Polynomial made;
    ONO_DETAIL_UNROLL
    for (Index m = 0; m <= capacity; ++m) {
      made[m] = (Real(0.5) - root) * given[m] +
                (m > 0 ? Real(given[m - 1] * (Real(m) / Real(4 * m - 2))) : Real(0)) +
                (m < capacity ? Real(given[m + 1] * (Real(m + 1) / Real(4 * m + 6))) : Real(0));
    }
    return made;
  }

  static void scale_by(Polynomial& polynomial, const Real& factor) {
    for (Real& coefficient : polynomial) {
      coefficient *= factor;
    }
  }

  const System& system_;
  Index q_;
  Index modes_;
  std::optional<std::pair<Real, Frame<Real>>> step_;  // What the weights are for.
  Nodes nodes_{};
  Nodes extrapolation_{};
  Vector<Real> moments_;  // For each pack of modes: Δt times its `ExponentialIntegrals`.
  Vector<Real> weights_;  // For each pack of modes: β_j and s_j in turn.
  SplitArrays<Real> arrays_;
};

}  // namespace ono::detail
