#pragma once

#include <optional>
#include <variant>

#include <ono/core/bindings.hpp>
#include <ono/core/domain.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/ends.hpp>
#include <ono/detail/space/resolution.hpp>
#include <ono/detail/time/default_steps.hpp>
#include <ono/detail/time/fingerprint.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// Whether a state can be trusted.
///
/// A structured binding takes its first two fields: `auto [unresolved, at_ends] = diagnose(…)`.
struct Diagnosis {
  static constexpr double unresolved_limit =
      detail::tolerable_unresolved;                                   ///< Above this, `under_resolved` holds.
  static constexpr double at_ends_limit = detail::tolerable_at_ends;  ///< Above this, `reaches_ends` holds.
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

  /// When waves first reached an end of a truncated line, where they wrap round to the other end.
  std::optional<double> wrapped_at{};

  /// Whether the resolution was lost only after that. Crossing the ends makes short waves, on any mesh.
  bool spoilt_by_wrapping = false;

  /// Whether to use more unknowns.
  bool under_resolved() const {
    return (!detail::is_resolved(unresolved) || resolution_lost) && !spoilt_by_wrapping;
  }

  /// Whether to use a longer line, or `Absorbing`.
  bool reaches_ends() const { return at_ends > at_ends_limit || wrapped_at; }

  /// Whether to take shorter steps, or a tighter tolerance.
  bool steps_too_long() const { return time_error > time_error_limit; }

  /// Whether none of these holds.
  bool trustworthy() const { return !under_resolved() && !reaches_ends() && !steps_too_long(); }

  ONO_DETAIL_BINDS(unresolved, at_ends)
};

/// Judges a state, in O(n log n).
template <Scheme S>
Diagnosis diagnose(const S& scheme, const typename S::State& state) {
  Diagnosis diagnosis{.unresolved = detail::unresolved_fraction<typename S::Real>(scheme.spectrum(state))};
  if (std::holds_alternative<BasicTruncatedLine<typename S::Real>>(scheme.domain())) {
    diagnosis.at_ends = detail::fraction_at_ends(scheme.sample(state).data(), scheme.size());
  }
  diagnosis.resolved_until = static_cast<double>(state.time);
  if (detail::is_unedited(state)) {
    const detail::ResolutionHistory& history = state.detail_memory.resolution;
    const bool resolved = history.stage == history.resolved;
    diagnosis.time_error = detail::global_error(state.detail_memory.errors);
    diagnosis.resolution_lost = history.stage == history.lost || (resolved && diagnosis.under_resolved());
    if (diagnosis.resolution_lost || history.stage == history.never_resolved) {
      diagnosis.resolved_until = history.until;
    }
    if (const auto* const wrapping = detail::find_wrapping(state.detail_memory)) {
      diagnosis.wrapped_at = static_cast<double>(wrapping[detail::Wrapping::time]);
      diagnosis.spoilt_by_wrapping =
          diagnosis.resolution_lost && wrapping[detail::Wrapping::was_resolved] != 0;
    }
  }
  return diagnosis;
}

}  // namespace ono

ONO_DETAIL_TUPLE(ono::Diagnosis)
