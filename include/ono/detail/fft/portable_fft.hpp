#pragma once

#include <complex>

#include <ono/detail/algebra/numbers.hpp>
#include <ono/detail/fft/real_by_complex.hpp>

namespace ono::detail {

/// A plain mixed-radix transform with every digit of `Real`, for precisions that the back end lacks.
template <class Real>
class PortablePlan {
  using Complex = std::complex<Real>;

 public:
  template <class Policy>
  PortablePlan(const Policy&, Index n) : roots_(n), data_(n), spare_(n) {
    for (Index k = 0; k < n; ++k) {
      roots_[k] = root_of_unity<Real>(-k, n);
    }
  }

  void forward(const Complex* in, Complex* out) {
    std::copy_n(in, data_.size(), data_.data());
    transform();
    std::copy_n(data_.data(), data_.size(), out);
  }

  /// The backward transform is the conjugate of the forward transform of the conjugate.
  void backward(Complex* in, Complex* out) {
    const auto conjugate = [](const Complex& z) { return std::conj(z); };
    std::transform(in, in + data_.size(), data_.data(), conjugate);
    transform();
    std::transform(data_.data(), data_.data() + data_.size(), out, conjugate);
  }

 private:
  /// Stockham's scheme: each pass merges `radix` transforms of length `done` into one.
  void transform() {
    const Index n = data_.size();
    Index radix = 2;
    for (Index done = 1; done < n; done *= radix) {
      while (n / done % radix != 0) {
        ++radix;
      }
      const Index stride = n / done / radix;
      for (Index k = 0; k < done * radix; ++k) {
        for (Index j = 0; j < stride; ++j) {
          const Complex* const parts = data_.data() + k % done * radix * stride + j;
          Complex sum = parts[0];
          for (Index r = 1; r < radix; ++r) {
            sum += fast_product(parts[r * stride], roots_[r * k * stride % n]);
          }
          spare_[k * stride + j] = sum;
        }
      }
      data_.swap(spare_);
    }
  }

  Vector<Complex> roots_;
  Vector<Complex> data_;
  Vector<Complex> spare_;
};

struct PortableFft {
  template <class Real>
  using RealPlan = RealByComplex<Real, PortablePlan<Real>>;
  template <class Real>
  using ComplexPlan = PortablePlan<Real>;
};

}  // namespace ono::detail
