#pragma once

#include <complex>
#include <type_traits>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/pack.hpp>

// Complex arrays keep their real and imaginary parts apart, so that their arithmetic needs no shuffles.
namespace ono::detail {

/// A complex number in each lane.
template <class P>
struct ComplexPack {
  using Real = typename P::Scalar;

  static ComplexPack all(const std::complex<Real>& z) { return {P::all(z.real()), P::all(z.imag())}; }

  /// From a pack of real parts and the pack of imaginary parts that follows it.
  static ComplexPack load(const Real* from) { return {P::load(from), P::load(from + P::width)}; }

  void store(Real* to) const {
    re.store(to);
    im.store(to + P::width);
  }

  ComplexPack operator+(const ComplexPack& b) const { return {re + b.re, im + b.im}; }
  ComplexPack operator-(const ComplexPack& b) const { return {re - b.re, im - b.im}; }
  ComplexPack operator*(const P& factor) const { return {re * factor, im * factor}; }
  ComplexPack conjugate() const { return {re, -im}; }
  ComplexPack times_i() const { return {-im, re}; }

  ONO_DETAIL_INLINE ComplexPack operator*(const ComplexPack& b) const {
    ComplexPack product = *this * b.re;
    product.re.subtract_product(im, b.im);
    product.im.add_product(re, b.im);
    return product;
  }

  ONO_DETAIL_INLINE void add_product(const ComplexPack& a, const P& b) {
    re.add_product(a.re, b);
    im.add_product(a.im, b);
  }

  ONO_DETAIL_INLINE void add_product(const ComplexPack& a, const ComplexPack& b) {
    add_product(a, b.re);
    re.subtract_product(a.im, b.im);
    im.add_product(a.re, b.im);
  }

  P squared_modulus() const { return re * re + im * im; }

  P re;
  P im;
};

template <class P>
ONO_DETAIL_INLINE void transpose(Array<ComplexPack<P>, P::width>& packs) {
  Array<P, P::width> re;
  Array<P, P::width> im;
  ONO_DETAIL_UNROLL
  for (Index l = 0; l < P::width; ++l) {
    re[l] = packs[l].re;
    im[l] = packs[l].im;
  }
  transpose(re);
  transpose(im);
  ONO_DETAIL_UNROLL
  for (Index l = 0; l < P::width; ++l) {
    packs[l] = {re[l], im[l]};
  }
}

/// A view of a complex array. `Real` may be `const`.
template <class Real>
struct SplitSpan {
  using Complex = std::complex<std::remove_const_t<Real>>;

  Complex operator[](Index k) const { return {re[k], im[k]}; }

  void set(Index k, const Complex& z) const {
    re[k] = z.real();
    im[k] = z.imag();
  }

  operator SplitSpan<const Real>() const requires(!std::is_const_v<Real>) { return {re, im}; }

  Real* re;
  Real* im;
};

/// Complex arrays of one length, which start as zeros. Each is padded to whole packs, and a pack may be read
/// across either of its ends.
template <class Real>
class SplitArrays {
 public:
  explicit SplitArrays(Index length = 0, Index count = 1)
      : stride_(padded(length) + max_lanes), data_(Vector<Real>::Zero(max_lanes + 2 * stride_ * count)) {}

  bool empty() const { return stride_ == max_lanes; }

  SplitSpan<Real> operator[](Index j) { return {data_.data() + start(j), data_.data() + start(j) + stride_}; }

  SplitSpan<const Real> operator[](Index j) const {
    return {data_.data() + start(j), data_.data() + start(j) + stride_};
  }

 private:
  Index start(Index j) const { return max_lanes + 2 * stride_ * j; }

  Index stride_;
  Vector<Real> data_;
};

}  // namespace ono::detail
