#pragma once

#include <complex>
#include <concepts>

#include <ono/core/scalar.hpp>

namespace ono::detail {

/// A plain mixed-radix transform with every digit of `Real`, for precisions that the back end lacks.
template <class Real, class Sample>
class WidePlan {
  using Complex = std::complex<Real>;

 public:
  template <class Policy>
  WidePlan(const Policy&, Index n) : roots_(n), data_(n), spare_(n) {
    for (Index k = 0; k < n; ++k) {
      roots_[k] = root_of_unity<Real>(-k, n);
    }
  }

  void forward(const Sample* in, Complex* out) {
    std::copy_n(in, data_.size(), data_.data());
    transform();
    std::copy_n(data_.data(), kept(), out);
  }

  /// The backward transform is the conjugate of the forward transform of the conjugate.
  void backward(Complex* in, Sample* out) {
    const Index n = data_.size();
    for (Index k = 0; k < n; ++k) {
      data_[k] = k < kept() ? std::conj(in[k]) : in[n - k];
    }
    transform();
    for (Index j = 0; j < n; ++j) {
      if constexpr (std::same_as<Sample, Real>) {
        out[j] = data_[j].real();
      } else {
        out[j] = std::conj(data_[j]);
      }
    }
  }

 private:
  Index kept() const { return std::same_as<Sample, Real> ? data_.size() / 2 + 1 : data_.size(); }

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
            sum += times(parts[r * stride], roots_[r * k * stride % n]);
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

struct WideFft {
  template <class Real>
  using RealPlan = WidePlan<Real, Real>;
  template <class Real>
  using ComplexPlan = WidePlan<Real, std::complex<Real>>;
};

}  // namespace ono::detail
