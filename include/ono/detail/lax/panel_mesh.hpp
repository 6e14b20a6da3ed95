#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

#include <ono/detail/approx/function.hpp>
#include <ono/detail/lax/panel_rule.hpp>

namespace ono::detail {

/// The part of a line outside which a function has at most this fraction of its norm on each side.
inline Interval support_of(const Function& f, double fraction) {
  const Vector<double> x = f.nodes();
  const Vector<double> weights = f.weights();
  const auto first_beyond = [&](Index j, Index step) {
    double squares = 0;
    for (; j + step >= 0 && j + step < x.size(); j += step) {
      if (squares += weights[j + step] * squared_modulus(f.values(j + step, 0) / f.norm);
          squares > fraction * fraction) {
        break;
      }
    }
    return x[j];
  };
  return {first_beyond(0, 1), first_beyond(x.size() - 1, -1)};
}

/// Panels for `LineFlow`, each with as few nodes as an accuracy allows. They shrink geometrically towards the
/// corners of the data, and have ever fewer nodes there, as in the hp method. The values are those of the
/// data's projection onto the polynomials of a panel, so that singular and noisy data keep their moments.
/// Gauss's rule then gives the error of a panel as the product of two errors of interpolation.
class PanelMesh {
 public:
  struct Needs {
    double accuracy;
    double time;      // βt, positive.
    double coupling;  // |α/β|.
    Interval seen;    // The places z.
    Index extra = 0;  // Nodes that each panel gets beyond its needs.
  };

  /// It stops once it has more than `most_nodes`.
  PanelMesh(const Function& data, const Needs& needs, Index most_nodes)
      : data_(data), needs_(needs), most_nodes_(most_nodes), support_(support_of(data, needs.accuracy)) {
    corners_ = data.breaks({support_.from, support_.to});
    const double slack = rounding_of_formula * (support_.length() + abs(support_.middle()));
    std::erase_if(corners_, [&](double x) { return !support_.widened(-slack).contains(x); });
    corners_.insert(corners_.begin(), support_.from);
    corners_.push_back(support_.to);
    const Vector<double> weights = data.weights();
    for (Index j = 0; j < weights.size(); ++j) {
      mass_ += weights[j] * abs(data.values(j, 0));
    }
    for (std::size_t j = 1; j < corners_.size(); ++j) {
      add({corners_[j - 1], corners_[j]}, {corners_[j - 1], corners_[j]});
    }
  }

  std::vector<Panel> panels;
  Index nodes = 0;

 private:
  using Moments = PanelRule::Row;

  /// The coefficients of the data in the orthonormal polynomials of a place, and their mean square.
  std::pair<Moments, double> moments_on(const Interval& place) const {
    const GaussRule<double>& rule = gauss_rule<double, Function::points>();
    Moments moments{};
    double squares = 0;
    for (Index number = data_.piece_at(place.from);
         number < data_.pieces() && data_.piece(number).from < place.to; ++number) {
      const Interval part{std::max(place.from, data_.piece(number).from),
                          std::min(place.to, data_.piece(number).to)};
      for (Index q = 0; q < rule.size() && part.length() > 0; ++q) {
        const double value = data_(part.from + part.length() * rule.nodes[q]);
        const double weight = rule.weights[q] * part.length() / place.length() * value;
        const Moments basis = legendre<PanelRule::most_nodes + 2>(
            (part.from - place.from + part.length() * rule.nodes[q]) / place.length());
        std::transform(basis.begin(), basis.end(), moments.begin(), moments.begin(),
                       [=](double p, double sum) { return sum + weight * p; });
        squares += weight * value;
      }
    }
    return {moments, squares};
  }

  /// How far the data are from smooth within this distance of a corner: a jump, or a bend times the distance.
  double strength(double corner, double distance) const {
    const auto u = [&](double multiple) {
      return support_.contains(corner + multiple * distance) ? data_(corner + multiple * distance) : 0;
    };
    return abs(2 * (u(0.5) - u(-0.5)) - (u(1) - u(-1))) + abs(u(1) + u(-1) - u(0.5) - u(-0.5));
  }

  /// Adds a part of the `span` between two corners as one panel if that will do, and else as two parts.
  void add(const Interval& place, const Interval& span) {
    if (nodes > most_nodes_) {
      return;
    }
    const double length = place.length();
    const auto [moments, squares] = moments_on(place);
    const double farthest = std::max(place.to - needs_.seen.from, needs_.seen.to - place.from);
    const double k = farthest / (2 * needs_.time) + needs_.coupling * sqrt(squares) / 2;
    // The data act on the solution through integrals over about this length.
    const double scale = std::min({1 / k, sqrt(needs_.time), squared_modulus(mass_ / data_.norm)});
    const double height = squared_modulus(data_.norm) / mass_;
    const auto of_corner = [&](double corner, double distance, double count) {
      const double rate = std::acosh(1 + 2 * distance / length);
      return squared_modulus(strength(corner, std::min(length + distance, scale)) / height *
                             std::min(length / scale, 1.0)) *
             std::min(exp(-2 * count * rate), pow(count, -4));
    };
    const bool at_left = place.from == span.from;
    const bool at_right = place.to == span.to;
    const bool is_shortest = length < tuning::standing_out * rounding_of_formula *
                                          std::max(abs(place.from), epsilon<double>() * scale);
    double left_out = squares;
    bool blames_corner = false;
    for (Index count = 1; count + needs_.extra <= PanelRule::most_nodes; ++count) {
      const auto p = static_cast<double>(count);
      left_out -= squared_modulus(moments[count - 1]);
      const double of_data = std::max(left_out - rounding_of_formula * squares,
                                      squared_modulus(moments[count]) + squared_modulus(moments[count + 1])) *
                             length / squared_modulus(data_.norm) * std::min(length / scale, 1.0);
      const double of_phase = pow(std::numbers::e * k * length / (4 * p), 2 * p) * std::min(k * length, 1.0);
      const double of_corners =
          of_corner(span.from, place.from - span.from, p) + of_corner(span.to, span.to - place.to, p);
      if (count > 1 && (of_data + of_phase + of_corners <= needs_.accuracy || is_shortest)) {
        append(place, moments, count + needs_.extra);
        return;
      }
      // More nodes gain little at a corner.
      blames_corner = at_left != at_right && of_data + of_corners > of_phase;
      if (count >= tuning::nodes_at_corner && (at_left || at_right) &&
          of_corners > tuning::standing_out * needs_.accuracy) {
        blames_corner = at_left != at_right;
        break;
      }
    }
    const double cut = !blames_corner ? place.middle()
                       : at_left      ? place.from + tuning::grading * length
                                      : place.to - tuning::grading * length;
    add({place.from, cut}, span);
    add({cut, place.to}, span);
  }

  void append(const Interval& place, Moments moments, Index count) {
    std::fill(moments.begin() + count, moments.end(), 0);
    const GaussRule<double>& rule = PanelRule::of(count).gauss;
    panels.push_back({place, tabulate<double>(count, [&](Index j) {
                        return inner(moments, legendre<PanelRule::most_nodes + 2>(rule.nodes[j]));
                      })});
    nodes += count;
  }

  const Function& data_;
  Needs needs_;
  Index most_nodes_;
  Interval support_;
  std::vector<double> corners_;  // With the ends of the support.
  double mass_ = 0;              // ∫|u|.
};

}  // namespace ono::detail
