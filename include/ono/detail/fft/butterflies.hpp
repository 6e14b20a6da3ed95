#pragma once

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/pack.hpp>
#include <ono/detail/base/split_complex.hpp>

namespace ono::detail {

/// The sign of the exponent in a transform.
enum class Direction { forward, backward };

/// The discrete Fourier transforms of lengths 1 to 5 and 8, of every lane at once.
template <class Real>
class Butterflies {
  using P = Pack<Real>;
  using Z = ComplexPack<P>;

 public:
  template <Direction direction, Index radix>
  ONO_DETAIL_INLINE void apply(Array<Z, radix>& x) const {
    if constexpr (radix == 2) {
      assign(x, x[0] + x[1], x[0] - x[1]);
    } else if constexpr (radix == 3) {
      of_three<direction>(x);
    } else if constexpr (radix == 4) {
      of_four<direction>(x);
    } else if constexpr (radix == 5) {
      of_five<direction>(x);
    } else if constexpr (radix == 8) {
      of_eight<direction>(x);
    }
  }

 private:
  /// Entry by entry, since a loop or a copy of the whole array would go through memory.
  template <Index radix, class... Values>
  static ONO_DETAIL_INLINE void assign(Array<Z, radix>& x, const Values&... values) {
    Index i = 0;
    ((x[i++] = values), ...);
  }

  /// A quarter turn in the sense of the transform.
  template <Direction direction>
  static ONO_DETAIL_INLINE Z turned(const Z& z) {
    return direction == Direction::forward ? Z{z.im, -z.re} : z.times_i();
  }

  /// a + factor b.
  static ONO_DETAIL_INLINE Z plus(Z a, const Real& factor, const Z& b) {
    a.add_product(b, P::all(factor));
    return a;
  }

  template <Direction direction>
  ONO_DETAIL_INLINE void of_three(Array<Z, 3>& x) const {
    const Z sum = x[1] + x[2];
    const Z across = turned<direction>(x[1] - x[2]);
    const Z middle = plus(x[0], Real(-0.5), sum);
    assign(x, x[0] + sum, plus(middle, sine_of_third_, across), plus(middle, -sine_of_third_, across));
  }

  template <Direction direction>
  static ONO_DETAIL_INLINE void of_four(Array<Z, 4>& x) {
    const Z even_sum = x[0] + x[2];
    const Z even_difference = x[0] - x[2];
    const Z odd_sum = x[1] + x[3];
    const Z across = turned<direction>(x[1] - x[3]);
    assign(x, even_sum + odd_sum, even_difference + across, even_sum - odd_sum, even_difference - across);
  }

  template <Direction direction>
  ONO_DETAIL_INLINE void of_five(Array<Z, 5>& x) const {
    const Z outer = x[1] + x[4];
    const Z inner = x[2] + x[3];
    const Z outer_across = turned<direction>(x[1] - x[4]);
    const Z inner_across = turned<direction>(x[2] - x[3]);
    const Z first = plus(plus(x[0], fifth_.real(), outer), two_fifths_.real(), inner);
    const Z second = plus(plus(x[0], two_fifths_.real(), outer), fifth_.real(), inner);
    const Z first_across = plus(outer_across * P::all(fifth_.imag()), two_fifths_.imag(), inner_across);
    const Z second_across = plus(outer_across * P::all(two_fifths_.imag()), -fifth_.imag(), inner_across);
    assign(x, x[0] + outer + inner, first + first_across, second + second_across, second - second_across,
           first - first_across);
  }

  template <Direction direction>
  ONO_DETAIL_INLINE void of_eight(Array<Z, 8>& x) const {
    Array<Z, 4> even{{{x[0], x[2], x[4], x[6]}}};
    Array<Z, 4> odd{{{x[1], x[3], x[5], x[7]}}};
    of_four<direction>(even);
    of_four<direction>(odd);
    const Z first = odd[1] + turned<direction>(odd[1]);
    const Z second = turned<direction>(odd[2]);
    const Z third = turned<direction>(odd[3]) - odd[3];
    assign(x, even[0] + odd[0], plus(even[1], root_half_, first), even[2] + second,
           plus(even[3], root_half_, third), even[0] - odd[0], plus(even[1], -root_half_, first),
           even[2] - second, plus(even[3], -root_half_, third));
  }

  Real root_half_ = sqrt(Real(0.5));
  Real sine_of_third_ = sqrt(Real(0.75));
  std::complex<Real> fifth_ = root_of_unity<Real>(1, 5);
  std::complex<Real> two_fifths_ = root_of_unity<Real>(2, 5);
};

}  // namespace ono::detail
