#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>
#include <functional>
#include <vector>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail {

/// Some functions of one variable, as Chebyshev series on pieces that are halved until the series have
/// converged (Trefethen, 2013). Boost's have neither pieces nor several functions that share their samples.
class ChebyshevTable {
 public:
  /// Gives a row for each point, and a column for each function.
  using Sampler = std::function<Matrix<double>(const Vector<double>&)>;

  /// The `ends` of the first pieces ascend. The tolerance is relative to the largest size of each function.
  ChebyshevTable(const Sampler& sample, const std::vector<double>& ends, double tolerance,
                 std::size_t most_halvings) {
    std::vector<Piece> open;
    for (std::size_t j = 1; j < ends.size(); ++j) {
      open.push_back({ends[j - 1], ends[j]});
    }
    while (!open.empty()) {
      expand(sample, open);
      std::sort(open.begin(), open.end(), [](const Piece& p, const Piece& q) { return p.error > q.error; });
      std::vector<Piece> halves;
      for (Piece& piece : open) {
        const double middle = piece.from / 2 + piece.to / 2;
        if (piece.error > tolerance && most_halvings > 0 && piece.from < middle && middle < piece.to) {
          --most_halvings;
          halves.insert(halves.end(), {Piece{piece.from, middle}, Piece{middle, piece.to}});
        } else {
          pieces_.push_back(std::move(piece));
        }
      }
      open = std::move(halves);
    }
    std::sort(pieces_.begin(), pieces_.end(), [](const Piece& p, const Piece& q) { return p.from < q.from; });
  }

  /// Beyond the ends it keeps its value there.
  double operator()(double x, Index function = 0) const {
    const Piece& piece =
        *std::partition_point(pieces_.begin(), pieces_.end() - 1, [x](const Piece& p) { return p.to < x; });
    const double y = piece.to > piece.from
                         ? std::clamp((2 * x - piece.from - piece.to) / (piece.to - piece.from), -1.0, 1.0)
                         : 0;
    double sum = 0;
    double previous = 0;
    for (Index k = piece.series.rows() - 1; k > 0; --k) {
      previous = std::exchange(sum, 2 * y * sum - previous + piece.series(k, function));
    }
    return y * sum - previous + piece.series(0, function);
  }

  /// Those of its pieces.
  std::vector<double> ends() const {
    std::vector<double> all{pieces_.front().from};
    std::transform(pieces_.begin(), pieces_.end(), std::back_inserter(all),
                   [](const Piece& piece) { return piece.to; });
    return all;
  }

  /// Where pieces with these ends are sampled first.
  static Vector<double> points_of(const std::vector<double>& ends) {
    Vector<double> points;
    const ChebyshevTable unused([&](const Vector<double>& x) { return points = x; }, ends, 1, 0);
    return points;
  }

  /// The integrals from the first end on.
  ChebyshevTable integrals() const {
    ChebyshevTable all = *this;
    for (Index function = 0; function < sizes_.size(); ++function) {
      double so_far = 0;
      for (std::size_t j = 0; j < pieces_.size(); ++j) {
        const Matrix<double>& a = pieces_[j].series;
        Matrix<double>& b = all.pieces_[j].series;
        b(0, function) = so_far;
        for (Index k = 1; k <= degree + 1; ++k) {
          const double difference =
              (k == 1 ? 2 : 1) * a(k - 1, function) - (k < degree ? a(k + 1, function) : 0);
          b(k, function) = (pieces_[j].to - pieces_[j].from) * difference / static_cast<double>(4 * k);
          b(0, function) += k % 2 == 0 ? -b(k, function) : b(k, function);
          so_far += k % 2 == 0 ? 0 : 2 * b(k, function);
        }
      }
    }
    return all;
  }

 private:
  static constexpr Index degree = 16;

  struct Piece {
    double from;
    double to;
    Matrix<double> series{};  // With room for an integral.
    double error = 0;
  };

  static double cosine(Index multiple) {
    static const Vector<double> all = tabulate<double>(
        2 * degree, [](Index j) { return cos(pi<double>() * static_cast<double>(j) / degree); });
    return all[multiple % (2 * degree)];
  }

  /// From one call of the sampler, at the Lobatto points, so that neighbours meet.
  void expand(const Sampler& sample, std::vector<Piece>& pieces) {
    const Matrix<double> values = sample(tabulate<double>(std::ssize(pieces) * (degree + 1), [&](Index j) {
      const Piece& piece = pieces[static_cast<std::size_t>(j / (degree + 1))];
      return std::lerp(piece.from, piece.to, (1 + cosine(j % (degree + 1))) / 2);
    }));
    sizes_ = tabulate<double>(values.cols(), [&](Index function) {
      return std::max(sizes_.size() > 0 ? sizes_[function] : 0, values.col(function).cwiseAbs().maxCoeff());
    });
    Index first = 0;
    for (Piece& piece : pieces) {
      piece.series.setZero(degree + 2, values.cols());
      for (Index function = 0; function < values.cols(); ++function) {
        const double level = values(first + degree / 2, function);  // A constant then stays exact.
        for (Index k = 0; k <= degree; ++k) {
          double sum = 0;
          for (Index j = 0; j <= degree; ++j) {
            sum += (j % degree == 0 ? 1 : 2) * (values(first + j, function) - level) * cosine(j * k);
          }
          piece.series(k, function) = sum / degree / (k % degree == 0 ? 2 : 1) + (k == 0 ? level : 0);
        }
        const double tail = abs(piece.series(degree - 1, function)) + abs(piece.series(degree, function));
        // Coefficients that are tiny and have ceased to fall are the rounding of a long computation.
        constexpr double tiny = 1e-11;
        const bool is_noise = piece.series.col(function).segment(degree - 6, 7).cwiseAbs().maxCoeff() <
                                  tiny * sizes_[function] &&
                              piece.series.col(function).segment(degree - 6, 3).cwiseAbs().maxCoeff() <
                                  8 * piece.series.col(function).segment(degree - 3, 4).cwiseAbs().maxCoeff();
        piece.error =
            is_noise ? piece.error : std::max(piece.error, tail * reciprocal_or_zero(sizes_[function]));
      }
      first += degree + 1;
    }
  }

  std::vector<Piece> pieces_;
  Vector<double> sizes_;
};

}  // namespace ono::detail
