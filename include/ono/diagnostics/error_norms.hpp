#pragma once

#include <algorithm>
#include <limits>
#include <tuple>
#include <utility>
#include <variant>
#include <vector>

#include <ono/core/domain.hpp>
#include <ono/core/errors.hpp>
#include <ono/core/scalar.hpp>
#include <ono/detail/approx/cells.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/domain_checks.hpp>
#include <ono/scheme/concept.hpp>

namespace ono {

/// The distance from a state to a function.
template <RealNumber Real>
struct ErrorNorms {
  Real l2 = 0;           ///< In L².
  Real relative_l2 = 0;  ///< The same over the function's own norm. Infinite if only that is zero.
  Real max = 0;          ///< The largest difference at a quadrature point.
};

namespace detail {

/// Collects the norms point by point.
template <class Real>
class ErrorSums {
 public:
  void add(const Real& weight, const Real& value, const Real& exact) {
    squares_ += weight * (value - exact) * (value - exact);
    exact_squares_ += weight * exact * exact;
    max_ = std::max<Real>(max_, abs(value - exact));
  }

  ErrorNorms<Real> norms() const {
    return {sqrt(squares_), squares_ == 0 ? Real(0) : Real(sqrt(squares_ / exact_squares_)), max_};
  }

 private:
  Real squares_ = 0;
  Real exact_squares_ = 0;
  Real max_ = 0;
};

/// The p with which f² grows like distance^−p towards a point, or zero if it follows no such law.
template <class Real, class F>
Real singular_power(const F& f, const Real& point, const Real& offset) {
  constexpr int stride = 16;
  const auto power = [&](const Real& step) -> Real {
    const Real from = point + step;
    const Real to = point + stride * step;
    return 2 * log(abs(f(from) / f(to))) / log((to - point) / (from - point));
  };
  const Real nearest = power(offset);
  return nearest > 0 && abs(power(stride * offset) - nearest) < nearest / 10 ? nearest : Real(0);
}

/// The norms over the part of the domain in [a, b]. No quadrature can come nearer to a break than rounding
/// allows, and yet much of a singularity's square may lie there. That part follows its power law.
template <class S, class F, class Real>
ErrorNorms<Real> errors_within(const S& scheme, const typename S::State& state, F& function, Real a, Real b,
                               std::vector<Real> breaks) {
  std::vector<Real> cuts = is_finite(a) ? std::vector<Real>{a, b} : std::vector<Real>{};
  const auto* const circle = std::get_if<BasicPeriodic<Real>>(&scheme.domain());
  const auto* const line = std::get_if<BasicTruncatedLine<Real>>(&scheme.domain());
  if (cuts.empty() && (circle != nullptr || line != nullptr)) {
    std::tie(a, b) = circle != nullptr ? std::pair(circle->a, circle->b) : std::pair(line->a, line->b);
  }
  const auto into_interval = [&](const Real& x) -> Real {
    const Real period = circle != nullptr && (x < a || x > b) ? Real(circle->b - circle->a) : Real(0);
    return period == 0 ? x : Real(x - period * floor((x - a) / period));
  };
  std::transform(breaks.begin(), breaks.end(), breaks.begin(), into_interval);
  cuts.insert(cuts.end(), breaks.begin(), breaks.end());

  const auto exact = checked_data<Real>(function);
  ErrorSums<Real> sums;
  std::vector<std::pair<Real, Real>> gaps;
  for (const Real& point : breaks) {
    const Real gap = 1024 * epsilon<Real>() * std::max<Real>(abs(point), scheme.spacing());
    for (const Real& offset : {Real(-gap), gap}) {
      const Real edge = point + offset;
      const Real reach = point + 256 * offset;
      const Real power =
          std::min(point, reach) >= a && std::max(point, reach) <= b && gap < scheme.spacing() / 256
              ? singular_power(exact, point, offset)
              : Real(0);
      if (power > Real(0.01) && std::find(cuts.begin(), cuts.end(), edge) == cuts.end()) {
        require(power < Real(0.999), "the function grows like the power ", static_cast<float>(-power / 2),
                " of the distance from x = ", point, ", so it is not in L²");
        sums.add(abs(edge - point) / (1 - power), scheme.evaluate(state, edge), exact(edge));
        gaps.push_back(std::minmax(point, edge));
        cuts.push_back(edge);
      }
    }
  }
  scheme.for_each_point(
      state,
      [&](const Real& point, const Real& weight, const Real& u) {
        const Real x = into_interval(point);
        const auto holds_x = [&](const auto& gap) { return gap.first <= x && x <= gap.second; };
        if (x >= a && x <= b && std::none_of(gaps.begin(), gaps.end(), holds_x)) {
          sums.add(weight, u, exact(x));
        }
      },
      cuts);
  return sums.norms();
}

}  // namespace detail

/// The error of a state against `exact(x)`, by Gauss quadrature. `breaks` are as for `project`.
template <Scheme S, FunctionOf<typename S::Real> F>
ErrorNorms<typename S::Real> error_norms(const S& scheme, const typename S::State& state, F&& exact,
                                         const std::vector<typename S::Real>& breaks = {}) {
  const auto everywhere = std::numeric_limits<typename S::Real>::infinity();
  return detail::errors_within(scheme, state, exact, typename S::Real(-everywhere), everywhere, breaks);
}

/// The same over [a, b] alone, where the paper's theorem measures the error. `exact` is not called elsewhere.
template <Scheme S, FunctionOf<typename S::Real> F>
ErrorNorms<typename S::Real> local_error_norms(const S& scheme, const typename S::State& state, F&& exact,
                                               const typename S::Real& a, const typename S::Real& b,
                                               const std::vector<typename S::Real>& breaks = {}) {
  detail::require_interval(scheme.domain(), a, b);
  return detail::errors_within(scheme, state, exact, a, b, breaks);
}

/// The error as the paper measures it: by the trapezoidal rule with `intervals` equal parts of [a, b].
template <Scheme S, FunctionOf<typename S::Real> F>
ErrorNorms<typename S::Real> trapezoid_error_norms(const S& scheme, const typename S::State& state, F&& exact,
                                                   const typename S::Real& a, const typename S::Real& b,
                                                   Index intervals) {
  using Real = typename S::Real;
  detail::require_interval(scheme.domain(), a, b);
  detail::require(intervals >= 1 && intervals <= max_elements, "the number of intervals is ", intervals,
                  ", but must be between 1 and ", max_elements);
  const auto reference = detail::checked_data<Real>(exact);
  const Real width = (b - a) / Real(intervals);
  detail::ErrorSums<Real> sums;
  const Vector<Real> x = detail::tabulate<Real>(
      intervals + 1, [&](Index j) { return j == intervals ? b : Real(a + width * Real(j)); });
  const Vector<Real> u = scheme.evaluate(state, x);
  for (Index j = 0; j <= intervals; ++j) {
    sums.add(j == 0 || j == intervals ? Real(width / 2) : width, u[j], reference(x[j]));
  }
  return sums.norms();
}

}  // namespace ono
