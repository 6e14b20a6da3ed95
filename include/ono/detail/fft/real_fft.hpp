#pragma once

#include <memory>

#include <ono/detail/base/pack.hpp>
#include <ono/detail/fft/lane_transform.hpp>
#include <ono/detail/fft/other_transforms.hpp>
#include <ono/detail/fft/real_transform.hpp>
#include <ono/fft/concept.hpp>

namespace ono::detail {

/// Whether the back end picks its vector instructions as it runs, and so beats a build for narrow registers.
template <class Fft>
concept BeatsOwnCode = Fft::chooses_instructions && register_bytes < 32;

/// No back end. Inside `solve` nearly all lengths suit the lanes, and another transform would only take time
/// to compile.
struct OwnFft {
  template <class Real>
  static constexpr bool supports = false;

  template <class Real>
  using RealPlan = void;
};

/// A `RealTransform` in O(n log n), by the quickest means for its length and precision.
template <class Real>
class RealFft {
 public:
  template <FftPolicy Fft>
  RealFft(const Fft& policy, Index n) : n_(n) {
    const bool lanes_suit = LaneTransform<Real>::suits(n);
    if constexpr (Fft::template supports<Real>) {
      const bool lanes_win = lanes_suit && !BeatsOwnCode<Fft>;
      if (!lanes_win && without_factors(n, {2, 3, 5, 7, 11, 13}) == 1) {
        transform_ = std::make_unique<BackEndTransform<Real, Fft>>(policy, n);
        return;
      }
    }
    if (lanes_suit) {
      transform_ = std::make_unique<LaneTransform<Real>>(n);
    } else {
      transform_ = std::make_unique<Bluestein<Real>>(n);
    }
  }

  Index length() const { return n_; }
  Index modes() const { return n_ / 2 + 1; }
  RealTransform<Real>* operator->() { return transform_.get(); }

  /// All modes of `count` values and then zeros.
  void forward(const Real* x, Index count, SplitSpan<Real> out) {
    transform_->set_values(x, count);
    transform_->forward(out, modes());
  }

  /// The first `count` values of n times the inverse.
  void backward(SplitSpan<const Real> in, Real* x, Index count) {
    transform_->backward(in);
    transform_->get_values(x, count);
  }

 private:
  Index n_;
  std::unique_ptr<RealTransform<Real>> transform_;
};

}  // namespace ono::detail
