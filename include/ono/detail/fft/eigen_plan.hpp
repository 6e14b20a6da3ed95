#pragma once

#include <complex>

#include <unsupported/Eigen/FFT>

#include <ono/core/scalar.hpp>

namespace ono::detail {

#if defined(EIGEN_FFTW_DEFAULT) || defined(EIGEN_MKL_DEFAULT) || defined(EIGEN_POCKETFFT_DEFAULT) || \
    defined(EIGEN_DUCCFFT_DEFAULT)
inline constexpr bool eigen_has_its_own_fft = false;
#else
inline constexpr bool eigen_has_its_own_fft = true;
#endif

/// Eigen's real transform. See `FftPolicy`.
template <class Real>
class EigenPlan {
 public:
  using Complex = std::complex<Real>;

  template <class Policy>
  EigenPlan(const Policy&, Index n) : n_(n) {
    fft_.SetFlag(Eigen::FFT<Real>::Unscaled);
    fft_.SetFlag(Eigen::FFT<Real>::HalfSpectrum);
    // Eigen allocates its tables on first use, which must not fall inside a step.
    Vector<Real> samples = Vector<Real>::Zero(n);
    Vector<Complex> spectrum(n);
    forward(samples.data(), spectrum.data());
    backward(spectrum.data(), samples.data());
  }

  void forward(const Real* in, Complex* out) { fft_.fwd(out, in, n_); }
  void backward(Complex* in, Real* out) { fft_.inv(out, in, n_); }

 private:
  Index n_;
  Eigen::FFT<Real> fft_;
};

}  // namespace ono::detail
