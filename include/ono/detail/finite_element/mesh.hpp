#pragma once

#include <algorithm>

#include <ono/core/domain.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>

namespace ono::detail {

/// A place in the mesh: an element, and y from 0 to 1 across it.
template <class Real>
struct MeshPoint {
  Index element;
  Real y;
};

/// The equal elements of a truncated line or a circle.
template <class Real>
struct Mesh {
  explicit Mesh(const BasicTruncatedLine<Real>& line)
      : a(line.a), b(line.b), size(line.elements), periodic(false) {}
  explicit Mesh(const BasicPeriodic<Real>& circle)
      : a(circle.a), b(circle.b), size(circle.elements), periodic(true) {}

  Real x(Index element, const Real& y) const { return a + spacing * (Real(element) + y); }

  MeshPoint<Real> locate(const Real& point) const {
    require_finite("the point x", point);
    Real place = (point - a) / spacing;
    if (periodic) {
      require_finite("the number of periods to the point x", place);
      place -= Real(size) * floor(place / Real(size));
    } else {
      const Real slack = 4 * epsilon<Real>() * std::max<Real>(abs(a), abs(b));
      require(point >= a - slack && point <= b + slack, "the point x = ", point,
              " lies outside the truncated line [", a, ", ", b, "]");
    }
    place = std::clamp<Real>(place, 0, Real(size));
    const Index element = std::min(static_cast<Index>(place), size - 1);
    return {element, place - Real(element)};
  }

  /// How many elements `to` lies beyond `from`: the true distance on a line, the shortest on a circle.
  Index offset(Index from, Index to) const {
    return periodic ? wrap(to - from + size / 2, size) - size / 2 : to - from;
  }

  Mesh closed() const { return Mesh(BasicPeriodic<Real>{a, b, size}); }

  Real a;
  Real b;
  Index size;
  bool periodic;
  Real spacing = (b - a) / Real(size);
};

}  // namespace ono::detail
