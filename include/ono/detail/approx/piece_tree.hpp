#pragma once

#include <algorithm>
#include <cmath>
#include <deque>
#include <functional>
#include <limits>
#include <span>
#include <utility>
#include <vector>

#include <ono/detail/approx/decay.hpp>
#include <ono/detail/approx/piecewise.hpp>

namespace ono::detail {

/// What a long formula may lose, relative to its value.
inline constexpr double rounding_of_formula = 64 * std::numeric_limits<double>::epsilon();

/// The sampling behind a `Function`. A piece is split if its error matters. It is also split if it is rough
/// while its neighbours are not, however small that is, since the samples may have caught no more than the
/// foot of a narrow hump. Each round calls the function once, with the points of all new pieces.
class PieceTree {
  static constexpr Index points = ChebyshevRule::points;

 public:
  /// Gives a row for each point, and a column for each function.
  using Sampler = std::function<Matrix<double>(const Vector<double>&)>;

  struct Piece {
    const double* column(Index function) const { return samples + function * stride; }
    bool rises() const { return abs(samples[points - 1]) > abs(samples[0]); }

    Interval place;
    double first_length = 0;   // That of the first piece that it is a part of, or else of a usual one.
    double worst_error = 0;    // Among the pieces that it is a part of,
    double worst_tail = 0;     // likewise.
    bool is_singular = false;  // Whether it has stayed rough down to rounding.
    bool can_split = true;
    bool is_rough = false;
    const double* samples = nullptr;
    Index stride = 0;
    Index worst = 0;    // The function with the largest tail.
    double norm = 0;    // In L²,
    double error = 0;   // and that of what its polynomial leaves.
    double middle = 0;  // The size of its Chebyshev coefficients of half the degree,
    double tail = 0;    // of the last ones,
    double noise = 0;   // and of what the rounding of the values and of x accounts for.
  };

  PieceTree(const Sampler& sample, const std::vector<double>& ends, double tolerance, Index most_halvings,
            double least_norm)
      : sample_(sample),
        least_norm_(least_norm),
        tolerance_(std::max(tolerance, rounding_of_formula)),
        halvings_left_(most_halvings) {
    std::vector<double> lengths(ends.size() - 1);
    std::transform(ends.begin() + 1, ends.end(), ends.begin(), lengths.begin(), std::minus{});
    const double usual = median(lengths);
    least_length_ = squared_modulus(epsilon<double>()) * usual;
    for (std::size_t j = 0; j < lengths.size(); ++j) {
      leaves.push_back(&pieces.emplace_back(Piece{{ends[j], ends[j + 1]}, std::max(lengths[j], usual)}));
    }
    for (std::size_t known = 0; known < pieces.size(); split_leaves()) {
      expand(std::exchange(known, pieces.size()));
    }
  }

  Index functions() const { return units_.size(); }

  /// A shorter piece would be lost in the rounding of x, or add nothing to any integral.
  double shortest_at(double x) const { return std::max(rounding_of_formula * abs(x), least_length_); }

  /// By how much the values and the slopes of two neighbours differ where they meet, beyond their errors.
  std::pair<double, double> mismatch(const Piece& left, const Piece& right) const {
    const auto slope = [](const Piece& piece, Index function, Index end) {
      return ChebyshevRule::apply(ChebyshevRule::get().end_slopes[end], piece.column(function)) /
             piece.place.length();
    };
    const auto doubt = [](const Piece& piece) {
      return squared_modulus(tuning::standing_out) * (piece.tail + piece.noise) / piece.place.length();
    };
    double jump = 0;
    double bend = 0;
    for (Index function = 0; function < functions(); ++function) {
      jump = std::max(jump,
                      units_[function] * abs(right.column(function)[0] - left.column(function)[points - 1]));
      bend = std::max(bend, units_[function] * abs(slope(right, function, 0) - slope(left, function, 1)));
    }
    return {jump > left.noise + right.noise ? jump : 0, bend > doubt(left) + doubt(right) ? bend : 0};
  }

  std::deque<Piece> pieces;    // All that were sampled.
  std::vector<Piece*> leaves;  // Those that are not split, in their order.
  double norm = 0;
  double error = 0;

 private:
  /// Two places between which a function may jump.
  struct Bracket {
    double* cut;  // Is set to the jump.
    Index function;
    Array<double, 2> x;
    Array<double, 2> values;
    double least;  // Halving the way soon takes a continuous change below this.
  };

  /// A piece does not hold its left end, so a jump at that place is not a part of it.
  double node(const Interval& place, Index j) const {
    const double first = std::max(std::nextafter(place.from, place.to), place.from + least_length_ / points);
    return j == 0            ? std::min(first, place.to)
           : j == points - 1 ? place.to
                             : place.from + place.length() * ChebyshevRule::get().nodes[j];
  }

  void expand(std::size_t first) {
    const ChebyshevRule& rule = ChebyshevRule::get();
    Vector<double> x(static_cast<Index>(pieces.size() - first) * points);
    for (std::size_t number = first; number < pieces.size(); ++number) {
      const Interval& place = pieces[number].place;
      double* const own = x.data() + (number - first) * points;
      for_each_pack_in<double>(0, points, [&](auto at) {
        at.store(own, at.all(place.from) + at.all(place.length()) * at(rule.nodes.data()));
      });
      own[0] = node(place, 0);
      own[points - 1] = place.to;
    }
    Matrix<double>& values = batches_.emplace_back(sample_(x));
    const bool is_sound = is_finite(dot(values.size(), values.data(), values.data()));
    for (Index j = 0; !is_sound && j < values.size(); ++j) {
      if (!is_finite(values.data()[j])) {
        const double next = values.data()[j % points == points - 1 ? j - 1 : j + 1];
        values.data()[j] = is_finite(next) ? next : 0;
      }
    }
    if (first == 0) {
      units_ = tabulate<double>(values.cols(), [&](Index function) {
        return values.cols() == 1 || least_norm_ > 0
                   ? 1
                   : reciprocal_or_zero(
                         range_of(std::span(&values(0, function), &values(0, function) + x.size())).reach());
      });
    }
    for (std::size_t number = first; number < pieces.size(); ++number) {
      pieces[number].samples = values.data() + (number - first) * points;
      pieces[number].stride = values.rows();
      measure(pieces[number]);
    }
  }

  void measure(Piece& piece) const {
    const ChebyshevRule& rule = ChebyshevRule::get();
    const double length = piece.place.length();
    const double shortest = shortest_at(piece.place.reach());
    piece.can_split = length > shortest;
    for (Index function = 0; function < functions(); ++function) {
      const double* const v = piece.column(function);
      const double unit = units_[function];
      const auto pair_of = [&](Index k) {
        return unit * (abs(ChebyshevRule::apply(rule.coefficients[k - 1], v)) +
                       abs(ChebyshevRule::apply(rule.coefficients[k], v)));
      };
      const Interval range = range_of(std::span(v, points));
      const double size = range.reach();
      const double scale = reciprocal_or_zero(size);
      ChebyshevRule::Row squares;
      for_each_pack_in<double>(0, points, [&](auto at) {
        at.store(squares.data(), (at.all(scale) * at(v)) * (at.all(scale) * at(v)));
      });
      piece.norm = std::max(
          piece.norm,
          unit * size * sqrt(ChebyshevRule::apply(rule.integrals[points - 1], squares.data()) * length));
      const double of_x = piece.can_split ? range.length() * shortest / length / points : 0;
      piece.noise = std::max(piece.noise, unit * (rounding_of_formula * size + of_x));
      if (const double tail = pair_of(points - 1); tail >= piece.tail) {
        piece.tail = tail;
        piece.middle = pair_of(points / 2);
        piece.worst = function;
        // The coefficients of a kink oscillate, and the last few may all be small.
        piece.is_rough = tail > piece.noise &&
                         falls_slowly(piece.middle, tuning::slow_fall * (tail + pair_of(points - 3)));
      }
    }
    // Where the coefficients have not fallen, all of them are part of the error.
    piece.error = piece.can_split && piece.tail > piece.noise
                      ? (piece.tail + (piece.is_rough ? piece.middle : 0)) * sqrt(length)
                      : 0;
  }

  /// Whether a leaf is rough, and on each side there is one nearby whose tail is far smaller. The foot of a
  /// hump grows as it is split. What fades instead is a kink, and needs no place unless it matters.
  bool stands_out(Index number) const {
    const Piece& piece = *leaves.data()[number];
    const bool fades =
        tuning::standing_out * piece.tail < piece.worst_tail && piece.worst_error <= tolerance_ * norm;
    if (!piece.can_split || !piece.is_rough || fades || zooms_left_ == 0) {
      return false;
    }
    const auto is_smoother = [&](Index other) {
      return other < 0 || other >= std::ssize(leaves) ||
             tuning::standing_out * leaves.data()[other]->tail < piece.tail;
    };
    return (is_smoother(number - 1) || is_smoother(number - 2) || is_smoother(number - 3)) &&
           (is_smoother(number + 1) || is_smoother(number + 2) || is_smoother(number + 3));
  }

  /// The sample that fits least to the others. It stays a sample of both parts, so what it saw is not lost.
  double roughest_place(const Piece& piece) const {
    const ChebyshevRule& rule = ChebyshevRule::get();
    ChebyshevRule::Row misfit{};
    for (Index k = 3 * points / 4; k < points; ++k) {
      const double coefficient = ChebyshevRule::apply(rule.coefficients[k], piece.column(piece.worst));
      for (Index j = 0; j < points; ++j) {
        misfit[j] += coefficient * rule.coefficients[k][j] / abs(rule.barycentric[j]);
      }
    }
    const auto smaller = [](double p, double q) { return abs(p) < abs(q); };
    const Index j = std::max_element(misfit.begin(), misfit.end(), smaller) - misfit.begin();
    constexpr Index beside_end = 3;  // A twelfth of the piece.
    return node(piece.place, j == 0 ? beside_end : j == points - 1 ? j - beside_end : j);
  }

  Bracket steepest_gap(const Piece& piece, double* cut) const {
    const double* const v = piece.column(piece.worst);
    Index j = 0;
    for (Index i = 1; i + 1 < points; ++i) {
      j = abs(v[i + 1] - v[i]) > abs(v[j + 1] - v[j]) ? i : j;
    }
    return {cut,
            piece.worst,
            {{node(piece.place, j), node(piece.place, j + 1)}},
            {{v[j], v[j + 1]}},
            abs(v[j + 1] - v[j]) / tuning::slow_fall};
  }

  /// Bisects all at once. One that ends between two neighbouring numbers holds a jump.
  void find_jumps(std::vector<Bracket> open) const {
    const auto middle = [](const Bracket& bracket) { return bracket.x[0] / 2 + bracket.x[1] / 2; };
    const auto is_closed = [&](const Bracket& bracket) {
      const bool is_jump = middle(bracket) <= bracket.x[0] || middle(bracket) >= bracket.x[1] ||
                           bracket.x[1] - bracket.x[0] < least_length_ / points;
      const double change = abs(bracket.values[1] - bracket.values[0]);
      if (!(change > bracket.least && is_finite(change))) {
        return true;
      }
      *bracket.cut = is_jump ? bracket.x[0] : *bracket.cut;
      return is_jump;
    };
    while (std::erase_if(open, is_closed), !open.empty()) {
      const Matrix<double> found =
          sample_(tabulate<double>(std::ssize(open), [&](Index j) { return middle(open.data()[j]); }));
      for (Index j = 0; j < found.rows(); ++j) {
        Bracket& bracket = open.data()[j];
        const double value = found(j, bracket.function);
        const Index side = abs(value - bracket.values[0]) > abs(bracket.values[1] - value) ? 1 : 0;
        bracket.x[side] = middle(bracket);
        bracket.values[side] = value;
      }
    }
  }

  void split_leaves() {
    const Index count = std::ssize(leaves);
    double largest = 0;
    for (const Piece* piece : leaves) {
      largest = std::max(largest, piece->norm);
    }
    const double unit = reciprocal_or_zero(largest);  // Lest the squares underflow.
    Array<double, 2> squares{};
    for (const Piece* piece : leaves) {
      squares = {{squares[0] + squared_modulus(unit * piece->norm),
                  squares[1] + squared_modulus(unit * piece->error)}};
    }
    norm = std::max(largest * sqrt(squares[0]), least_norm_);
    error = largest * sqrt(squares[1]) * reciprocal_or_zero(norm);
    const double share = error > tolerance_ ? tolerance_ * norm / sqrt(static_cast<double>(count)) : norm;

    constexpr double none = std::numeric_limits<double>::max();
    Vector<double> jumps = Vector<double>::Constant(count, none);
    std::vector<Index> open;
    std::vector<Bracket> brackets;
    for (Index j = 0; j < count; ++j) {
      const Piece& piece = *leaves.data()[j];
      if (stands_out(j) || piece.error > share) {
        open.push_back(j);
        if (jumps_left_ > 0) {
          brackets.push_back(steepest_gap(piece, &jumps[j]));
        }
      }
    }
    find_jumps(std::move(brackets));

    // The worst come first, in case the halvings run out.
    std::sort(open.begin(), open.end(),
              [&](Index p, Index q) { return leaves.data()[p]->error > leaves.data()[q]->error; });
    Vector<double> cuts = jumps;
    for (const Index j : open) {
      const Piece& piece = *leaves.data()[j];
      if (jumps[j] != none) {
        --jumps_left_;
      } else if (stands_out(j)) {
        --zooms_left_;
        cuts[j] = roughest_place(piece);
      } else if (halvings_left_ > 0) {
        --halvings_left_;
        cuts[j] = piece.place.middle();
      }
    }
    std::vector<Piece*> next;
    next.reserve(leaves.size() + open.size());
    for (Index j = 0; j < count; ++j) {
      Piece& piece = *leaves.data()[j];
      if (cuts[j] <= piece.place.from || cuts[j] >= piece.place.to) {
        piece.is_singular |= !piece.can_split && piece.is_rough;
        next.push_back(&piece);
        continue;
      }
      const bool nears_rounding = piece.is_rough && piece.tail < tuning::near_rounding * piece.noise;
      for (const Interval& part : {Interval{piece.place.from, cuts[j]}, Interval{cuts[j], piece.place.to}}) {
        const bool is_smaller = 2 * part.length() <= piece.place.length();
        next.push_back(&pieces.emplace_back(
            Piece{part, piece.first_length, std::max(piece.worst_error, piece.error),
                  std::max(piece.worst_tail, piece.tail), nears_rounding && is_smaller && jumps[j] == none}));
      }
    }
    leaves = std::move(next);
  }

  const Sampler& sample_;
  double least_norm_;
  double tolerance_;
  Index halvings_left_;
  Index zooms_left_ = tuning::most_zooms;
  Index jumps_left_ = tuning::most_jumps;
  double least_length_;
  Vector<double> units_;  // Bring several functions to one size.
  std::deque<Matrix<double>> batches_;
};

}  // namespace ono::detail
