#pragma once

#include <utility>

#include <ono/core/domain.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/domain_checks.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// An observer for the sum Δt Σ ‖D^{1/2} u^{n+1/2}‖² over [−R, R]. The paper bounds it by the L² norm of the
/// data alone, and its proof of convergence rests on that. The scheme must outlive the observer.
template <Scheme S>
class LocalSmoothing {
 public:
  using Real = typename S::Real;    ///< The scheme's.
  using State = typename S::State;  ///< The scheme's.

  /// `initial` is the state from which the run starts.
  LocalSmoothing(const S& scheme, State initial, const Real& radius)
      : scheme_(&scheme), radius_(radius), previous_(std::move(initial)) {
    detail::require_interval<Real>(scheme.domain(), -radius, radius);
  }

  /// Adds the step that ended at this state.
  void operator()(const State& state) {
    detail::require(state.coefficients.size() == previous_.coefficients.size(),
                    "LocalSmoothing was given states from different meshes");
    detail::combine<Real>(0.5, previous_.coefficients, 0.5, state.coefficients, previous_.coefficients);
    const Real norm = scheme_->half_derivative_norm(previous_, -radius_, radius_);
    using std::abs;
    sum_ += Real(abs(state.time - previous_.time)) * norm * norm;
    previous_.time = state.time;
    previous_.coefficients = state.coefficients;
  }

  /// The sum so far.
  Real sum() const { return sum_; }

 private:
  const S* scheme_;
  Real radius_;
  State previous_;
  Real sum_ = 0;
};

}  // namespace ono
