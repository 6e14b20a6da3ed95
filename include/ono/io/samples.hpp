#pragma once

#include <algorithm>
#include <cmath>
#include <variant>
#include <vector>

#include <ono/core/bindings.hpp>
#include <ono/core/domain.hpp>
#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/samples/interpolant.hpp>
#include <ono/detail/samples/level.hpp>
#include <ono/detail/samples/period.hpp>
#include <ono/detail/samples/sample_grid.hpp>
#include <ono/detail/space/domain_checks.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// A measured profile: at least four finite values u(x). Each function that takes one validates it.
/// A structured binding takes x and u.
struct Samples {
  std::vector<double> x;  ///< The positions, strictly ascending, at any spacing.
  std::vector<double> u;  ///< The value at each position.

  /// What is uncertain of u but no longer shows in it, as after repeated measurements have been averaged. It
  /// is an L² norm over that of u.
  double spread = 0;

  /// How well they determine u, from their rounding, noise, spacing, gaps and `spread`, in the same measure.
  double uncertainty() const {
    const detail::sampled::Bridged all(detail::sampled::grid_of(x, u).x, u);
    return std::hypot(detail::sampled::scatter_of(all.x, all.u), all.uncertainty, spread);
  }

  /// Whether they are level at both ends, and those levels differ. `solve` then goes on with them on a
  /// `Line`.
  bool is_bore() const { return detail::sampled::is_bore(u); }

  ONO_DETAIL_BINDS(x, u)
};

namespace detail::sampled {

inline Interpolant interpolant(const Grid& grid, const Column& u, const Periodic& domain) {
  const auto [positions, values] = one_period(grid, u, domain.a, domain.b);
  return Interpolant::on_circle(positions, values, domain.b - domain.a);
}

inline Interpolant interpolant(const Grid& grid, const Column& u, const TruncatedLine& domain) {
  require(grid.x.front() <= domain.a + grid.slack() && grid.x.back() >= domain.b - grid.slack(),
          "the samples from x = ", grid.x.front(), " to ", grid.x.back(), " do not cover the domain [",
          domain.a, ", ", domain.b, "]; add samples, or take a domain that they cover");
  return Interpolant::on_line(grid.x, u, Interpolant::Outside::nearest);
}

inline Interpolant interpolant(const Grid& grid, const Column& u, const WholeLine&) {
  const double peak = range_of(u).reach();
  constexpr double decayed = 0.01;
  const bool left_is_higher = std::abs(u.front()) > std::abs(u.back());
  for (const bool left : {left_is_higher, !left_is_higher}) {
    const double tail = left ? u.front() : u.back();
    require(
        std::abs(tail) <= decayed * peak || ends_in_noise(u, left, decayed * peak),
        "the samples have not decayed: u = ", tail,
        " at their end x = ", left ? grid.x.front() : grid.x.back(), " is over 1% of their peak ", peak,
        "; subtract their still level (--level), bring the ends to it (--taper), or take a truncated line");
  }
  return Interpolant::on_line(grid.x, u, Interpolant::Outside::zero);
}

}  // namespace detail::sampled

/// The circle of which the samples are one period, with or without a repeated endpoint. It starts at the
/// first sample. Throws `std::invalid_argument` if neither u nor x settles the period.
inline Periodic periodic_domain(const Samples& samples, Index elements) {
  const detail::sampled::Grid grid = detail::sampled::grid_of(samples.x, samples.u);
  const double a = detail::sampled::restored(grid.x.front(), grid.error / 2);
  return detail::checked_domain<double>(
      Periodic{a, a + detail::sampled::period_of(grid, samples.u), elements});
}

/// The truncated line from the first sample to the last.
inline TruncatedLine line_domain(const Samples& samples, Index elements) {
  const detail::sampled::Grid grid = detail::sampled::grid_of(samples.x, samples.u);
  return detail::checked_domain<double>(TruncatedLine{grid.x.front(), grid.x.back(), elements});
}

/// The samples as a copyable function double -> double, of the same type for every domain. It has three
/// continuous derivatives, an error of O(h⁸) for smooth data, and costs O(log n) a call. Smooth, equally
/// spaced samples of one period get their trigonometric interpolant.
///
/// The samples must cover one period of a `Periodic` domain, or all of a `TruncatedLine`. On a `WholeLine`
/// they must have decayed at both ends, and the function is zero beyond them. A gap is bridged and counts as
/// uncertainty, or is refused if it leaves too much open.
template <Domain D>
auto interpolate(const Samples& samples, const D& domain) {
  detail::require(samples.spread >= 0 && detail::is_finite(samples.spread), "the samples' spread is ",
                  samples.spread, ", but must be finite and not negative");
  auto u = detail::sampled::interpolant(detail::sampled::grid_of(samples.x, samples.u), samples.u,
                                        detail::checked_domain<double>(domain));
  u.widen(samples.spread);
  return u;
}

/// The state that the scheme makes of the samples, interpolated on its domain.
template <Scheme S>
typename S::State project_samples(const S& scheme, const Samples& samples) {
  using Real = typename S::Real;
  const auto u =
      std::visit([&](const auto& domain) { return interpolate(samples, domain); }, scheme.domain());
  return scheme.project([&u](const Real& x) { return static_cast<Real>(u(static_cast<double>(x))); });
}

}  // namespace ono

ONO_DETAIL_TUPLE(ono::Samples)
