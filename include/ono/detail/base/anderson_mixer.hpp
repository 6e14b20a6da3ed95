#pragma once

#include <algorithm>
#include <span>
#include <type_traits>
#include <utility>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/small_matrix.hpp>
#include <ono/detail/base/vector_ops.hpp>

namespace ono::detail {

inline constexpr int max_anderson_depth = 16;

/// Mixing after Anderson (1965): of all affine combinations of the latest images g, it takes the one whose
/// residuals r = g − x combine to the shortest vector.
template <class Real>
class AndersonMixer {
  static constexpr Index most = max_anderson_depth + 1;

 public:
  static int vectors_for(int depth) { return 2 * (depth + 1); }

  /// `unit` brings the vectors to about unit length.
  AndersonMixer(std::span<Vector<Real>> workspace, Real unit)
      : slots_(std::ssize(workspace) / 2),
        residuals_(workspace.data()),
        images_(workspace.data() + slots_),
        unit_(std::move(unit)) {}

  /// Keeps the residual of x, and returns its length. The vectors are long, so one pass serves several sums.
  Real take(const Vector<Real>& x, const Vector<Real>& image) {
    newest_ = seen_++ % slots_;
    const Index count = std::min(seen_, slots_);
    for (Index first = 0; first == 0 || first + 1 < count; first += batch) {
      Array<Index, batch> slots;
      Array<const Real*, batch> others;
      for (Index j = 0; j < batch; ++j) {
        slots[j] = (newest_ + std::min(first + j + 1, count)) % count;
        others[j] = residuals_[slots[j]].data();
      }
      const auto sums =
          sums_of_packs<Real, batch + 1>(x.size(), [others, unit = unit_, fresh = residuals_[newest_].data(),
                                                    to = image.data(), from = x.data(), first](auto at) {
            if (first == 0) {
              at.store(fresh, at.all(unit) * (at(to) - at(from)));
            }
            const auto residual = at(fresh);
            Array<std::remove_const_t<decltype(residual)>, batch + 1> products;
            ONO_DETAIL_UNROLL
            for (Index j = 0; j < batch; ++j) {
              products[j] = residual * at(others[j]);
            }
            products[batch] = residual * residual;
            return products;
          });
      lengths_[newest_] = sqrt(sums[batch]);
      for (Index j = 0; j < batch; ++j) {
        gram_[newest_][slots[j]] = gram_[slots[j]][newest_] =
            sums[j] / lengths_[newest_] / lengths_[slots[j]];
      }
    }
    return lengths_[newest_] / unit_;
  }

  /// Replaces the x that was taken last by the next iterate, and spoils its image.
  void mix(Vector<Real>& x, Vector<Real>& image) {
    const Index count = std::min(seen_, slots_);
    const Index newest = newest_;
    images_[newest].swap(image);

    // The weights are in proportion to the row sums of the inverse of the Gram matrix.
    Table<Real, most, most> inverse;
    for (Index i = 0; i < count; ++i) {
      std::copy_n(gram_[i].begin(), count, inverse[i].begin());
      inverse[i][i] = 1 + ridge * epsilon<Real>();
    }
    invert(inverse, count);
    Array<Real, most> amounts{};
    Array<const Real*, most> images{};
    Real total = 0;
    for (Index i = 0; i < count; ++i) {
      for (Index j = 0; j < count; ++j) {
        amounts[i] += inverse[i][j] * (lengths_[newest] / lengths_[i]) * (lengths_[newest] / lengths_[j]);
      }
      total += amounts[i];
    }
    for (Index i = 0; i + 1 < count; ++i) {
      const Index from = i < newest ? i : i + 1;
      amounts[i] = total > 0 ? Real(amounts[from] / total) : Real(0);
      images[i] = images_[from].data();
    }
    // Differences keep rounding errors in proportion to the residuals.
    for_each_pack<Real>(x.size(),
                        [&amounts, &images, count, latest = images_[newest].data(), out = x.data()](auto at) {
                          const auto base = at(latest);
                          auto sum = at.all(Real(0));
                          for (Index i = 0; i + 1 < count; ++i) {
                            sum.add_product(at.all(amounts[i]), at(images[i]) - base);
                          }
                          at.store(out, base + sum);
                        });
  }

 private:
  static constexpr int ridge = 1000;  // Keeps the normal equations solvable when residuals are dependent.

  static constexpr Index batch = 5;

  Index slots_;
  Vector<Real>* residuals_;
  Vector<Real>* images_;
  Real unit_;
  Index seen_ = 0;
  Index newest_ = 0;
  Table<Real, most, most> gram_;  // Of the residuals at unit length.
  Array<Real, most> lengths_;
};

}  // namespace ono::detail
