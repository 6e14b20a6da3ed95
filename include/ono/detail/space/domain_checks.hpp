#pragma once

#include <algorithm>
#include <string>
#include <variant>

#include <ono/core/domain.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>

namespace ono::detail {

inline constexpr Index min_elements = 4;

inline void require_count(const char* name, Index count) {
  require(count >= min_elements && count <= max_elements, "the number of ", name, " is ", count,
          ", but must be between ", min_elements, " and ", max_elements);
}

/// Refuses a spacing that rounding would swallow, or whose powers leave the range of `Real`.
template <class Real>
void require_spacing(const Real& spacing, const Real& offset) {
  const Real cube = spacing * spacing * spacing;
  require(
      is_finite(cube) && cube > std::numeric_limits<Real>::min() && spacing > 16 * epsilon<Real>() * offset,
      "a mesh spacing of ", spacing, " near x = ", offset,
      " is beyond this precision; shift or rescale x, or use fewer elements");
}

template <class Real>
void require_ascending(const Real& a, const Real& b) {
  require_finite("the bound a", a);
  require_finite("the bound b", b);
  require(a < b, "the domain has a = ", a, " and b = ", b, ", but needs a < b");
}

template <class Real, class Bounded>
Bounded checked_interval(const Real& a, const Real& b, Index elements) {
  require_ascending(a, b);
  require_count("elements", elements);
  require_spacing<Real>((b - a) / Real(elements), std::max<Real>(abs(a), abs(b)));
  return {a, b, elements};
}

/// The domain in the precision `Real`, validated.
template <class Real, class Given>
BasicTruncatedLine<Real> checked_domain(const BasicTruncatedLine<Given>& domain) {
  return checked_interval<Real, BasicTruncatedLine<Real>>(Real(domain.a), Real(domain.b), domain.elements);
}

template <class Real, class Given>
BasicPeriodic<Real> checked_domain(const BasicPeriodic<Given>& domain) {
  return checked_interval<Real, BasicPeriodic<Real>>(Real(domain.a), Real(domain.b), domain.elements);
}

template <class Real, class Given>
BasicWholeLine<Real> checked_domain(const BasicWholeLine<Given>& domain) {
  BasicWholeLine<Real> line{Real(domain.centre), Real(domain.scale), domain.n};
  require_finite("the centre", line.centre);
  require_positive("the scale", line.scale);
  require_count("unknowns", line.n);
  require_spacing<Real>(line.scale / Real(line.n), abs(line.centre));
  return line;
}

/// The domain as C++ would spell it.
template <class Real>
std::string description_of(const AnyDomain<Real>& domain) {
  const auto spell = [&domain](const auto& kind) {
    const Array<const char*, 3> names{{"TruncatedLine{", "Periodic{", "WholeLine{"}};
    const auto& [first, second, count] = kind;
    return names.at(domain.index()) + to_text(first) + ", " + to_text(second) + ", " + to_text(count) + "}";
  };
  return std::visit(spell, domain);
}

/// Refuses an interval that is empty, leaves a truncated line, or goes more than once round a circle.
template <class Real>
void require_interval(const AnyDomain<Real>& domain, const Real& from, const Real& to) {
  require(is_finite(from) && is_finite(to) && from < to, "the interval is [", from, ", ", to,
          "], but needs finite ends in ascending order");
  if (const auto* line = std::get_if<BasicTruncatedLine<Real>>(&domain)) {
    require(from >= line->a && to <= line->b, "the interval [", from, ", ", to,
            "] leaves the truncated line [", line->a, ", ", line->b, "]");
  }
  if (const auto* circle = std::get_if<BasicPeriodic<Real>>(&domain)) {
    require(to - from <= (circle->b - circle->a) * (1 + 8 * epsilon<Real>()), "the interval [", from, ", ",
            to, "] is longer than the period ", circle->b - circle->a);
  }
}

}  // namespace ono::detail
