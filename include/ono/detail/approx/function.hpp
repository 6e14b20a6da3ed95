#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <limits>
#include <utility>
#include <vector>

#include <ono/core/vectorised.hpp>
#include <ono/detail/approx/piece_tree.hpp>

namespace ono::detail {

/// A user's function as the library knows it: a piecewise polynomial, the places at which it is not smooth,
/// and how far it may be off. Everything that has to look at a function samples it through this class.
///
/// A value that is not finite is taken from the next sample if it stands alone, and else for zero. A formula
/// may be singular at a point or overflow far out, and the caller knows whether that is a mistake.
class Function : public Piecewise {
 public:
  using Sampler = PieceTree::Sampler;

  /// A jump, a kink or a singularity that matters at the tolerance.
  struct Corner {
    double place;  // For a jump, the last number before it.
    double jump;   // Its size. It is zero for a kink.
    double growth =
        0;  // The p of a singularity like |x − place|^(−p). It is zero where the function is bounded.
  };

  /// A part of the function that varies on the scale of its own length, by about this much.
  struct Detail {
    Interval place;
    double size;
    double unresolved = 0;      // What one polynomial on that place leaves of it.
    bool is_box = false;        // Whether it lies between two jumps.
    bool is_at_corner = false;  // Near a corner there are details of every length.
  };

  /// The `first_ends` ascend. The tolerance is for the L² norm of the error, relative to that of each
  /// function. Beyond `most_halvings` it gives up, and `error` says so. With a `least_norm`, all functions
  /// are measured against the largest, and at least against that.
  Function(const Sampler& sample, const std::vector<double>& first_ends, double tolerance,
           Index most_halvings, double least_norm = 0) {
    const PieceTree tree(sample, first_ends, tolerance, most_halvings, least_norm);
    values.resize(std::ssize(tree.leaves) * points, tree.functions());
    ends.reserve(tree.leaves.size() + 1);
    ends.push_back(first_ends.front());
    for (const PieceTree::Piece* piece : tree.leaves) {
      for (Index function = 0; function < values.cols(); ++function) {
        std::copy_n(piece->column(function), points, &values((std::ssize(ends) - 1) * points, function));
      }
      ends.push_back(piece->place.to);
    }
    norm = tree.norm;
    error = tree.error;
    find_corners(tree, tolerance * norm);
    for (Corner& corner : corners) {
      corner.growth = growth_at(corner.place, tree.shortest_at(corner.place));
    }
    find_details(tree);
  }

  Function(const Vectorised& f, const std::vector<double>& first_ends, double tolerance, Index most_halvings)
      : Function(Sampler([&f](const Vector<double>& x) {
                   Matrix<double> column(x.size(), 1);
                   std::copy(x.begin(), x.end(), column.data());
                   f.replace({column.data(), static_cast<std::size_t>(x.size())});
                   return column;
                 }),
                 first_ends, tolerance, most_halvings) {}

  /// Singularities count too.
  bool has_jumps() const {
    return std::any_of(corners.begin(), corners.end(),
                       [](const Corner& corner) { return corner.jump > 0 || corner.growth > 0; });
  }

  /// The places of the corners, and the further ones.
  std::vector<double> breaks(std::vector<double> more = {}) const {
    for (const Corner& corner : corners) {
      more.push_back(corner.place);
    }
    return ascending(std::move(more));
  }

  /// A spacing of points that shows its details in an interval, as far as they have this norm and are not
  /// corners.
  double spacing(double least_norm, const Interval& where) const {
    double shortest = whole().length();
    for (const Detail& detail : details) {
      const bool counts = !detail.is_at_corner && detail.size * sqrt(detail.place.length()) > least_norm &&
                          where.distance_to(detail.place) == 0;
      shortest = counts ? std::min(shortest, detail.place.length()) : shortest;
    }
    return shortest / points;
  }

  /// The place of the largest value in size.
  double crest() const {
    const auto smaller = [](double p, double q) { return abs(p) < abs(q); };
    const Index j = std::max_element(values.data(), values.data() + values.rows(), smaller) - values.data();
    return nodes()[j % points == 0 ? j + 1 : j];  // A piece does not hold its left end.
  }

  double norm = 0;              // In L².
  double error = 0;             // Relative to that. It is above the tolerance if the halvings have run out.
  std::vector<Corner> corners;  // Ascending.
  std::vector<Detail> details;

 private:
  using Piece = PieceTree::Piece;

  /// Most lie at the bottom of a chain of ever smaller pieces. The others are where two pieces do not meet.
  void find_corners(const PieceTree& tree, double least) {
    double latest_reach = 0;
    for (std::size_t j = 0; j < tree.leaves.size(); ++j) {
      const Piece& piece = *tree.leaves[j];
      const double root = sqrt(piece.first_length);
      double jump = 0;
      double bend = 0;
      if (j + 1 < tree.leaves.size()) {
        std::tie(jump, bend) = tree.mismatch(piece, *tree.leaves[j + 1]);
      }
      const bool is_seam = (jump + bend * piece.first_length) * root > least;
      if (!is_seam && !(piece.is_singular && piece.worst_error > least)) {
        continue;
      }
      // One singularity leaves several of the smallest pieces beside each other.
      const Corner found{is_seam || piece.rises() ? piece.place.to : piece.place.from,
                         is_seam && jump * root > least ? jump : 0};
      const double reach =
          is_seam ? tree.shortest_at(found.place) : tuning::standing_out * piece.place.length();
      if (corners.empty() || found.place - corners.back().place > std::max(reach, latest_reach)) {
        add(found);
      } else if (found.jump > corners.back().jump || (corners.back().jump == 0 && reach < latest_reach)) {
        corners.back() = found;
      }
      latest_reach = reach;
    }
  }

  void find_details(const PieceTree& tree) {
    const std::vector<double> places = breaks();
    for (const Piece& piece : tree.pieces) {
      if (piece.middle > piece.noise && piece.can_split) {
        // A singularity shows in small pieces that are many of their lengths away.
        const double length = piece.place.length();
        const Interval nearby =
            piece.place.widened(std::clamp(piece.first_length, length, tuning::standing_out * length));
        const auto next = std::lower_bound(places.begin(), places.end(), nearby.from);
        details.push_back({piece.place, piece.middle, piece.error > 0 ? piece.tail : 0, false,
                           next != places.end() && *next <= nearby.to});
      }
    }
  }

  /// From two distances that are both tiny, but far above the doubt about the place.
  double growth_at(double place, double shortest) const {
    constexpr double ratio = 256;
    constexpr double bounded = 0.01;  // A logarithm grows faster.
    const auto size = [&](double distance) {
      return std::max(abs((*this)(place - distance)), abs((*this)(place + distance)));
    };
    const double growth =
        log(size(ratio * ratio * shortest) / size(ratio * ratio * ratio * shortest)) / log(ratio);
    return is_finite(growth) && growth > bounded ? growth : 0;
  }

  /// What lies between two jumps is a detail, though no piece may show it.
  void add(const Corner& corner) {
    if (!corners.empty() && std::min(corner.jump, corners.back().jump) > 0) {
      details.push_back(
          {{corners.back().place, corner.place}, std::min(corner.jump, corners.back().jump), 0, true});
    }
    corners.push_back(corner);
  }
};

/// The ends, with the named places among them. Ever shorter pieces lead up to each, so that it is resolved
/// whatever its width.
inline std::vector<double> with_places(std::vector<double> ends, const std::vector<double>& named) {
  const Piecewise plain{ends};
  for (const double place : named) {
    const double length = plain.piece(plain.piece_at(place)).length();
    ends.push_back(place);
    for (double part = 1; part > sqrt(epsilon<double>());) {
      part /= tuning::standing_out;
      ends.insert(ends.end(), {place - part * length, place + part * length});
    }
  }
  std::erase_if(ends, [&](double x) { return !plain.whole().contains(x); });
  return ascending(std::move(ends));
}

/// The first ends for a function on an interval: those of so many equal pieces, and the named places.
inline std::vector<double> scan_of(const Interval& whole, Index pieces, const std::vector<double>& named) {
  return with_places(ends_of_pieces(whole, pieces), named);
}

}  // namespace ono::detail
