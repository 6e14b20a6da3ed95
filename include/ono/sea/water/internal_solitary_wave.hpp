#pragma once

#include <cmath>

#include <ono/detail/base/require.hpp>
#include <ono/equation/extended_kdv.hpp>

namespace ono {

/// The solitary wave of extended KdV with a given height, a / (b + (1 − b) cosh²((x − speed t) / width)).
class InternalSolitaryWave {
 public:
  /// Throws `std::invalid_argument` if the equation has none of that height and sign.
  InternalSolitaryWave(const ExtendedKdV& equation, double height)
      : height_(height),
        lead_(height * (equation.nonlinearity + equation.cubic * height / 2) / 3),
        speed_(equation.speed + lead_),
        width_(std::sqrt(4 * equation.dispersion / lead_)),
        flatness_(-equation.cubic * height * height / (6 * lead_)) {
    detail::require_finite("the height", height);
    const double table = -equation.nonlinearity / equation.cubic;
    detail::require(
        lead_ * equation.dispersion > 0 && flatness_ < 1, "there is no solitary wave of ", height,
        " m: here they are ",
        equation.nonlinearity < 0 ? "troughs, of negative height" : "crests, of positive height",
        equation.cubic < 0 ? detail::joined(", and do not reach ", detail::three_digits(table), " m") : "");
  }

  double height() const { return height_; }  ///< a, which is negative for a trough.
  double speed() const { return speed_; }    ///< Over the ground.
  double width() const { return width_; }    ///< A low wave is a sech²(x / width).

  /// The displacement. Its crest is at x = 0 when t = 0.
  double operator()(double x, double t = 0) const {
    constexpr double far_out = 300;  // In widths. The square of cosh would overflow soon after.
    const double cosine = std::cosh(std::fmin(std::abs(x - speed_ * t) / width_, far_out));
    return height_ / (flatness_ + (1 - flatness_) * cosine * cosine);
  }

 private:
  double height_;
  double lead_;  // Over the speed of long waves.
  double speed_;
  double width_;
  double flatness_;  // b.
};

}  // namespace ono
