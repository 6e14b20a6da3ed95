#pragma once

#include <algorithm>
#include <cmath>
#include <cstddef>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/samples/rounding.hpp>

namespace ono::detail::sampled {

/// Differences of this order leave nothing of what the interpolant, of degree 7, can follow.
inline constexpr std::size_t noise_order = 8;

/// Of the size of u: what a long formula leaves of rounding.
inline constexpr double formula_rounding = 1e-13;

/// A divided difference Σ wᵢ uᵢ from the sample `first` on, scaled to Σ wᵢ² = 1. For a high order it is of
/// the size of the noise in smooth data, and of the size of the defect at a jump.
inline double roughness(const Column& x, const Column& u, std::size_t first, std::size_t order) {
  const std::size_t last = first + order;
  const double width = x[last] - x[first];
  double sum = 0;
  double norm = 0;
  for (std::size_t i = first; i <= last; ++i) {
    double weight = 1;
    for (std::size_t j = first; j <= last; ++j) {
      // The floor keeps the weight finite where points all but coincide.
      weight /=
          i == j ? 1
                 : std::copysign(std::max(std::abs(x[i] - x[j]) / width, epsilon<double>()), i > j ? 1 : -1);
    }
    sum += weight * (u[i] - u[first]);
    norm += weight * weight;
  }
  return std::abs(sum) / std::sqrt(norm);
}

/// Measures how smoothly the end of the samples runs on into their start, by their `roughness`.
class Seam {
 public:
  Seam(const Column& x, const Column& u) : x_(x), u_(u), order_(std::min(noise_order, x.size() - 2)) {
    const Interval range = range_of(u);
    range_ = range.length();
    noise_ = formula_rounding * range.reach();
    const std::size_t windows = x.size() - order_;
    for (std::size_t i = 0; i < std::min(order_, windows); ++i) {
      noise_ = std::max({noise_, roughness(x, u, i, order_), roughness(x, u, windows - 1 - i, order_)});
    }
  }

  /// The roughness of the samples near their ends, where nothing is joined.
  double noise() const { return noise_; }

  /// The roughness if the first sample recurs at `gap` after the last.
  double open(double gap) const { return joined(0, 0, gap); }

  /// The roughness if the last sample is the first one again.
  double closed() const { return std::max(joined(1, 0, 0), joined(0, 1, 0)); }

  bool is_smooth(double roughness) const {
    constexpr double by_chance = 5;  // The seam's noise is seldom more, over that beside it.
    return roughness <= by_chance * noise_;
  }

  /// Whether the ends could be one point, measured twice or in a tail that has nearly died out.
  bool ends_agree() const {
    constexpr double died_out = 0.01;  // Of the range of u. No picture would show it.
    constexpr double deviations = 3;   // Two readings of one value differ by less nineteen times in twenty.
    return std::abs(u_.back() - u_.front()) <= std::max(died_out * range_, deviations * noise_);
  }

  /// Whether the last value is a copy of the first, and not equal to it by symmetry, flatness or rounding.
  bool end_is_copied() const {
    constexpr double digit = 10;  // Values that are a digit apart do not coincide by rounding.
    constexpr double flat = 1e-9;
    const double distinct = std::max(digit * rounding_of(u_).unit, flat * range_);
    return std::abs(u_.back() - u_.front()) <= formula_rounding * range_ &&
           std::abs(u_[1] - u_[u_.size() - 2]) > distinct && std::abs(u_[1] - u_[0]) > distinct &&
           std::abs(u_.back() - u_[u_.size() - 2]) > distinct;
  }

 private:
  /// The largest roughness across the seam, without `skip_end` last and `skip_start` first samples.
  double joined(std::size_t skip_end, std::size_t skip_start, double gap) const {
    Column x;
    Column u;
    for (std::size_t i = x_.size() - skip_end - order_; i < x_.size() - skip_end; ++i) {
      x.push_back(x_[i] - x_.back());
      u.push_back(u_[i]);
    }
    for (std::size_t i = skip_start; i < skip_start + order_; ++i) {
      x.push_back(x_[i] - x_.front() + gap);
      u.push_back(u_[i]);
    }
    double largest = 0;
    for (std::size_t first = 0; first < order_; ++first) {
      largest = std::max(largest, roughness(x, u, first, order_));
    }
    return largest;
  }

  const Column& x_;
  const Column& u_;
  std::size_t order_;
  double range_ = 0;
  double noise_ = 0;
};

}  // namespace ono::detail::sampled
