#pragma once

#include <variant>

#include <ono/core/domain.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// Whether a state can be trusted, as far as the state itself can tell. Errors in time do not show in it.
struct Diagnosis {
  static constexpr double unresolved_limit = 1e-3;  ///< Above this, `under_resolved` holds.
  static constexpr double at_ends_limit = 1e-2;     ///< Above this, `reaches_ends` holds.

  /// The L² norm in the finest third of the modes, over that of u. It is a rough bound on the error in space.
  double unresolved = 0;

  /// The L² norm within 5 % of either end of a truncated line, over that of u. Zero on other domains.
  double at_ends = 0;

  /// Whether to use more unknowns.
  bool under_resolved() const { return unresolved > unresolved_limit; }

  /// Whether to use a longer line.
  bool reaches_ends() const { return at_ends > at_ends_limit; }

  /// Whether neither holds.
  bool trustworthy() const { return !under_resolved() && !reaches_ends(); }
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
  return diagnosis;
}

}  // namespace ono
