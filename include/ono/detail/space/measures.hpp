#pragma once

#include <algorithm>

#include <ono/core/scalar.hpp>
#include <ono/detail/approx/cells.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/equation/concept.hpp>

// Small measurements that the semi-discrete systems have in common.
namespace ono::detail {

/// The frequency |k m(k)| of a linear wave.
template <class Real, EquationPolicy Equation>
Real frequency(const Equation& equation, const Real& k) {
  return abs(k * symbol_of(equation, k));
}

/// The largest |f'(u)| among `value(0)`, …, `value(count − 1)`.
template <class Real, EquationPolicy Equation, class Value>
Real largest_flux_speed(const Equation& equation, Index count, const Value& value) {
  Real fastest = 0;
  for (Index j = 0; j < count; ++j) {
    fastest = std::max<Real>(fastest, abs(flux_speed<Real>(equation, value(j))));
  }
  return fastest;
}

/// ∫ f² over the cells.
template <class Real, class F>
Real integral_of_square(const Cells<Real>& cells, const F& f) {
  Real sum = 0;
  cells.for_each_point([&](const Real& x, const Real& weight) {
    const Real value = f(x);
    sum += weight * value * value;
  });
  return sum;
}

}  // namespace ono::detail
