#pragma once

#include <algorithm>
#include <cstddef>
#include <utility>
#include <vector>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/approx/legendre.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>

namespace ono::detail {

/// Quadrature over equal cells for functions that jump or are singular at known break points. Away from
/// them a cell gets one Gauss rule; near them it is halved again and again towards the break.
template <class Real>
class Cells {
 public:
  Cells(const Real& a, const Real& b, Index count, std::vector<Real> breaks)
      : a_(a), width_((b - a) / Real(count)), count_(count), breaks_(std::move(breaks)) {
    for (const Real& point : breaks_) {
      require_finite("a break point", point);
    }
    std::sort(breaks_.begin(), breaks_.end());
  }

  Index count() const { return count_; }
  Real width() const { return width_; }
  const GaussRule<Real>& rule() const { return *rule_; }

  /// Halves the cells, again and again, where the rule does not resolve f. Else short waves and undeclared
  /// jumps would pass for long waves. Noise is never resolved, so the number of cuts is limited.
  template <class F>
  void resolve(const F& f) {
    constexpr std::size_t most_cuts = std::size_t{1} << 16;
    struct Piece {
      Real left;
      Real length;
      Real tail;
    };
    const Index n = rule().size();
    Matrix<Real> highest(n, 2);  // Takes values to the last two Legendre coefficients.
    Vector<Real> values(n);
    for (Index q = 0; q < n; ++q) {
      legendre(rule().nodes[q], n, values.data());
      highest.row(q) = rule().weights[q] * values.tail(2).transpose();
    }
    Real peak = 0;
    const auto piece_at = [&](const Real& left, const Real& length) -> Piece {
      for (Index q = 0; q < n; ++q) {
        values[q] = f(Real(left + length * rule().nodes[q]));
        peak = std::max<Real>(peak, abs(values[q]));
      }
      return {left, length, abs(values.dot(highest.col(0))) + abs(values.dot(highest.col(1)))};
    };
    std::vector<Piece> pieces;
    for (Index cell = 0; cell < count_; ++cell) {
      if (!feels_break(edge(cell), edge(cell + 1))) {
        pieces.push_back(piece_at(edge(cell), width_));
      }
    }
    // A Gauss rule is exact to twice the degree that it samples, so half of all digits are enough.
    const Real tolerable = sqrt(epsilon<Real>()) * peak * width_;
    for (std::size_t next = 0; next < pieces.size() && cuts_.size() < most_cuts; ++next) {
      const auto [left, length, tail] = pieces[next];
      if (tail * length > tolerable && length > 1024 * epsilon<Real>() * std::max<Real>(abs(left), width_)) {
        cuts_.push_back(left + length / 2);
        pieces.push_back(piece_at(left, length / 2));
        pieces.push_back(piece_at(cuts_.back(), length / 2));
      }
    }
    std::sort(cuts_.begin(), cuts_.end());
  }

  /// Calls `visit(x, weight)` for each quadrature point of all cells.
  template <class Visit>
  void for_each_point(const Visit& visit) const {
    for (Index cell = 0; cell < count_; ++cell) {
      subdivide(edge(cell), edge(cell + 1), visit);
    }
  }

  /// Values at the cell's Gauss nodes with which the rule integrates f times any smooth function: f itself,
  /// or near a break its L² projection onto the polynomials that the nodes determine.
  template <class F>
  void sample(F& f, Index cell, Vector<Real>& values) const {
    const Index n = rule().size();
    const Real left = edge(cell);
    values.resize(n);
    if (!feels_break(left, edge(cell + 1)) && !holds_cut(left, edge(cell + 1))) {
      for (Index q = 0; q < n; ++q) {
        values[q] = f(Real(left + width_ * rule().nodes[q]));
      }
      return;
    }
    Vector<Real> moments = Vector<Real>::Zero(n);
    Vector<Real> basis(n);
    subdivide(left, edge(cell + 1), [&](const Real& x, const Real& weight) {
      legendre<Real>((x - left) / width_, n, basis.data());
      const Real amount = f(x) * weight / width_;
      for (Index a = 0; a < n; ++a) {
        moments[a] += amount * basis[a];
      }
    });
    for (Index q = 0; q < n; ++q) {
      legendre(rule().nodes[q], n, basis.data());
      values[q] = moments.dot(basis);
    }
  }

 private:
  Real edge(Index cell) const { return a_ + width_ * Real(cell); }

  /// The first break beyond x, or else `otherwise`.
  Real break_after(const Real& x, const Real& otherwise) const {
    const auto next = std::upper_bound(breaks_.begin(), breaks_.end(), x);
    return next == breaks_.end() ? otherwise : *next;
  }

  bool holds_cut(const Real& left, const Real& right) const {
    const Real margin = (right - left) / 4;
    const auto next = std::upper_bound(cuts_.begin(), cuts_.end(), Real(left + margin));
    return next != cuts_.end() && *next < right - margin;
  }

  /// A singularity further off than half the interval's length leaves the Gauss rule exact to rounding.
  bool feels_break(const Real& left, const Real& right) const {
    const Real reach = (right - left) / 2;
    return break_after(left - reach, right + reach) < right + reach;
  }

  template <class Visit>
  void subdivide(const Real& left, const Real& right, const Visit& visit) const {
    const Real length = right - left;
    // Shorter pieces than this are lost in the rounding of x, or add nothing to the integral.
    const Real shortest = 64 * epsilon<Real>() * std::max<Real>(abs(left), epsilon<Real>() * width_);
    const Real inside = break_after(left, right);
    if (inside < right || (length > shortest && feels_break(left, right)) || holds_cut(left, right)) {
      const Real cut = inside < right ? inside : Real(left + length / 2);
      subdivide(left, cut, visit);
      subdivide(cut, right, visit);
      return;
    }
    for (Index q = 0; q < rule().size(); ++q) {
      const Real x = left + length * rule().nodes[q];
      if (!std::binary_search(breaks_.begin(), breaks_.end(), x)) {
        visit(x, Real(length * rule().weights[q]));
      }
    }
  }

  Real a_;
  Real width_;
  Index count_;
  std::vector<Real> breaks_;
  std::vector<Real> cuts_;  // The middles of the pieces that `resolve` has halved.
  const GaussRule<Real>* rule_ = &fine_rule<Real>();
};

/// Cells on a circle: a break point counts in every period.
template <class Real>
Cells<Real> periodic_cells(const Real& a, const Real& b, Index count, const std::vector<Real>& breaks) {
  std::vector<Real> images;
  for (const Real& point : breaks) {
    const Real home = point - (b - a) * floor((point - a) / (b - a));
    require_finite("a break point", point);
    images.insert(images.end(), {Real(home - (b - a)), home, Real(home + (b - a))});
  }
  return {a, b, count, std::move(images)};
}

template <class Real>
void require_finite_data(const Real& value, const Real& x) {
  if (!is_finite(value)) {
    refuse("the data are ", value, " at x = ", x,
           ", but must be finite; pass the position of a singularity as a break point");
  }
}

/// Wraps a user's function so that a non-finite value is refused with its place.
template <class Real, class F>
auto checked_data(F& f) {
  return [&f](const Real& x) {
    auto value = static_cast<Real>(f(x));
    require_finite_data(value, x);
    return value;
  };
}

}  // namespace ono::detail
