#pragma once

#include <algorithm>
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
  Real l2 = 0;           ///< In L² over the domain.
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

}  // namespace detail

/// The error of a state against `exact(x)`, by Gauss quadrature. `breaks` are as for `project`.
template <Scheme S, FunctionOf<typename S::Real> F>
ErrorNorms<typename S::Real> error_norms(const S& scheme, const typename S::State& state, F&& exact,
                                         const std::vector<typename S::Real>& breaks = {}) {
  using Real = typename S::Real;
  const auto reference = detail::checked_data<Real>(exact);
  detail::ErrorSums<Real> sums;
  scheme.for_each_point(
      state, [&](const Real& x, const Real& weight, const Real& u) { sums.add(weight, u, reference(x)); },
      breaks);
  return sums.norms();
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
