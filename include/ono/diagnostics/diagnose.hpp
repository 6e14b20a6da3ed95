#pragma once

#include <cstddef>
#include <tuple>
#include <type_traits>
#include <variant>

#include <ono/core/domain.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/time/seal.hpp>
#include <ono/detail/time/step_control.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// Whether a state can be trusted.
///
/// A structured binding takes its first two fields: `auto [unresolved, at_ends] = diagnose(…)`.
struct Diagnosis {
  static constexpr double unresolved_limit =
      detail::tolerable_unresolved;              ///< Above this, `under_resolved` holds.
  static constexpr double at_ends_limit = 1e-2;  ///< Above this, `reaches_ends` holds.
  static constexpr double time_error_limit =
      detail::tolerable_time_error;  ///< Above this, `steps_too_long` holds.

  /// The L² norm in the finest third of the modes, over that of u. It is a rough bound on the error in space.
  double unresolved = 0;

  /// The L² norm within 5 % of either end of a truncated line, over that of u. Zero on other domains.
  double at_ends = 0;

  /// The estimated error that the steps have made since the state was projected or edited: its L² norm over
  /// the largest that u has had. Between 1e-4 and 0.3 it is right within a factor of 10.
  double time_error = 0;

  /// Whether the run was resolved at first, and then was not. What came after is in doubt, as after blow-up.
  bool resolution_lost = false;

  /// The last time up to which the run was seen to be resolved. For rough data it is the start.
  double resolved_until = 0;

  /// Whether to use more unknowns.
  bool under_resolved() const { return unresolved > unresolved_limit || resolution_lost; }

  /// Whether to use a longer line.
  bool reaches_ends() const { return at_ends > at_ends_limit; }

  /// Whether to take shorter steps, or a tighter tolerance.
  bool steps_too_long() const { return time_error > time_error_limit; }

  /// Whether none of these holds.
  bool trustworthy() const { return !under_resolved() && !reaches_ends() && !steps_too_long(); }

  /// For structured bindings.
  template <std::size_t field>
  double& get() {
    return field == 0 ? unresolved : at_ends;
  }

  /// For structured bindings.
  template <std::size_t field>
  const double& get() const {
    return field == 0 ? unresolved : at_ends;
  }
};

namespace detail {

/// The norm of the first `head` and last `tail` entries, over that of all.
template <class Real>
double share_of(const Vector<Real>& values, Index head, Index tail) {
  const Vector<Real> part = tabulate<Real>(
      values.size(), [&](Index j) { return j < head || j >= values.size() - tail ? values[j] : Real(0); });
  return norm(part) == 0 ? 0 : static_cast<double>(norm(part) / norm(values));
}

}  // namespace detail

/// Judges a state, in O(n log n).
template <Scheme S>
Diagnosis diagnose(const S& scheme, const typename S::State& state) {
  const auto spectrum = scheme.spectrum(state);
  Diagnosis diagnosis{.unresolved = detail::share_of(spectrum, 0, (spectrum.size() + 2) / 3)};
  if (std::holds_alternative<BasicTruncatedLine<typename S::Real>>(scheme.domain())) {
    const Index margin = (scheme.size() + 19) / 20;
    diagnosis.at_ends = detail::share_of(scheme.sample(state), margin, margin);
  }
  diagnosis.resolved_until = static_cast<double>(state.time);
  if (detail::is_sealed(state)) {
    const detail::ResolutionWatch& watch = state.detail_memory.resolution;
    const bool resolved = watch.stage == watch.resolved;
    diagnosis.time_error = state.detail_memory.errors.total();
    diagnosis.resolution_lost = watch.stage == watch.lost || (resolved && diagnosis.under_resolved());
    if (diagnosis.resolution_lost || watch.stage == watch.rough) {
      diagnosis.resolved_until = watch.until;
    }
  }
  return diagnosis;
}

}  // namespace ono

/// @cond
template <>
struct std::tuple_size<ono::Diagnosis> : std::integral_constant<std::size_t, 2> {};

template <std::size_t field>
struct std::tuple_element<field, ono::Diagnosis> : std::type_identity<double> {};
/// @endcond
