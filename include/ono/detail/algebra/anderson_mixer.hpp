#pragma once

#include <algorithm>
#include <limits>
#include <span>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/algebra/small_matrix.hpp>
#include <ono/detail/algebra/vector_ops.hpp>

namespace ono::detail {

inline constexpr int max_anderson_depth = 16;

/// Anderson's mixing: of all affine combinations of the latest images g, it takes the one whose residuals
/// r = g − x combine to the shortest vector.
template <class Real>
class AndersonMixer {
 public:
  static int vectors_for(int depth) { return 2 * (depth + 1); }

  explicit AndersonMixer(std::span<Vector<Real>> workspace)
      : slots_(std::ssize(workspace) / 2), residuals_(workspace.data()), images_(workspace.data() + slots_) {}

  /// Replaces x by the next iterate, and spoils `image`.
  void mix(Vector<Real>& x, Vector<Real>& image) {
    newest_ = seen_ % slots_;
    combine<Real>(1, image, -1, x, residuals_[newest_]);
    images_[newest_].swap(image);
    const Index depth = std::min(seen_++, slots_ - 1);
    if (depth > 0) {
      add_difference(depth);
    }

    Table<Real, max_anderson_depth, max_anderson_depth> inverse;
    for (Index i = 0; i < depth; ++i) {
      for (Index j = 0; j < depth; ++j) {
        inverse[i][j] = gram_[slot(i)][slot(j)];
      }
      inverse[i][i] += ridge * epsilon<Real>();
    }
    invert(inverse, depth);

    Array<Real, max_anderson_depth> amounts{};
    Array<const Real*, max_anderson_depth> differences{};
    for (Index i = 0; i < depth; ++i) {
      differences[i] = images_[slot(i)].data();
      for (Index j = 0; j < depth; ++j) {
        amounts[i] -= inverse[i][j] * overlaps_[slot(j)];
      }
    }
    for_each_pack<Real>(x.size(), [=, latest = images_[newest_].data(), out = x.data()](auto at) {
      auto sum = at(latest);
      for (Index i = 0; i < depth; ++i) {
        sum.add_product(at.all(amounts[i]), at(differences[i]));
      }
      at.store(out, sum);
    });
  }

 private:
  static constexpr int ridge = 100;  // Keeps the normal equations solvable when differences are dependent.

  /// Where the difference of this age is kept. Age 0 leads up to the newest iterate.
  Index slot(Index age) const { return wrap(newest_ - 1 - age, slots_); }

  /// Turns the previous iterate into its difference from the newest, scaled to a residual of unit length.
  void add_difference(Index depth) {
    const Index fresh = slot(0);
    const Real length = distance(residuals_[newest_], residuals_[fresh]);
    const Real factor = length > std::numeric_limits<Real>::min() ? Real(1 / length) : Real(0);
    for (Vector<Real>* vectors : {residuals_, images_}) {
      Real* const difference = vectors[fresh].data();
      for_each_pack<Real>(vectors->size(), [=, next = vectors[newest_].data()](auto at) {
        at.store(difference, at.all(factor) * (at(next) - at(difference)));
      });
    }
    for (Index age = 0; age < depth; ++age) {
      const Index other = slot(age);
      gram_[fresh][other] = gram_[other][fresh] = dot(residuals_[fresh], residuals_[other]);
      overlaps_[other] = age == 0 ? dot(residuals_[fresh], residuals_[newest_])
                                  : Real(overlaps_[other] + length * gram_[fresh][other]);
    }
  }

  Index slots_;
  Vector<Real>* residuals_;
  Vector<Real>* images_;
  Index seen_ = 0;
  Index newest_ = 0;
  Table<Real, max_anderson_depth + 1, max_anderson_depth + 1> gram_;  // Of the residuals' differences.
  Array<Real, max_anderson_depth + 1> overlaps_;                      // Of those with the newest residual.
};

}  // namespace ono::detail
