#pragma once

// What the baselines share. They are the code that a user would write instead of using ono: Fourier
// pseudo-spectral, directly on FFTW, with measured plans, real transforms, no dealiasing and no allocation in
// the loop. Their passes over memory are fused and vectorised.

#include <complex>
#include <functional>
#include <memory>
#include <numbers>
#include <type_traits>

#include <Eigen/Core>
#include <fftw3.h>

namespace baseline {

using Complex = std::complex<double>;
using Modes = Eigen::ArrayXcd;
using Rate = std::function<Complex(double)>;
using Plan = std::unique_ptr<std::remove_pointer_t<fftw_plan>, decltype(&fftw_destroy_plan)>;

/// A measured real transform and its inverse, with their arrays.
struct Transform {
  explicit Transform(int n)
      : values(n),
        modes(n / 2 + 1),
        forward(fftw_plan_dft_r2c_1d(n, values.data(), raw(), FFTW_MEASURE), &fftw_destroy_plan),
        backward(fftw_plan_dft_c2r_1d(n, raw(), values.data(), FFTW_MEASURE), &fftw_destroy_plan) {
    values.setZero();
    modes.setZero();
  }

  fftw_complex* raw() { return reinterpret_cast<fftw_complex*>(modes.data()); }

  Eigen::ArrayXd values;
  Modes modes;
  Plan forward;
  Plan backward;
};

/// v' = L v + G FFT(u²) for the modes v of u on [−period/2, period/2), with L = rate(κ) and
/// G = −iκ/2n.
class Script {
 public:
  Script(double period, int n, const Rate& rate)
      : fft_(n),
        v_(Modes::Zero(n / 2 + 1)),
        period_(period),
        rates_(Modes::NullaryExpr(n / 2 + 1, [&](Eigen::Index k) { return rate(kappa(k)); })) {}

  /// With L = iβκ^(order + 1).
  Script(double period, int n, int order = 1, double dispersion = 1)
      : Script(period, n, [=](double k) { return Complex(0, dispersion * std::pow(k, order + 1)); }) {}

  void start(const std::function<double(double)>& u) {
    const auto n = static_cast<double>(fft_.values.size());
    for (Eigen::Index j = 0; j < fft_.values.size(); ++j) {
      fft_.values[j] = u(period_ * (static_cast<double>(j) / n - 0.5)) / n;
    }
    fftw_execute(fft_.forward.get());
    v_ = fft_.modes;
    v_.tail(1) = 0;
  }

  const Modes& modes() const { return v_; }

  /// u at the n points from −period/2 on.
  const Eigen::ArrayXd& values() {
    fft_.modes = v_;
    fftw_execute(fft_.backward.get());
    return fft_.values;
  }

 protected:
  Complex linear(Eigen::Index k) const { return rates_[k]; }

  Complex nonlinear(Eigen::Index k) const {
    return {0, -kappa(k) / 2 / static_cast<double>(fft_.values.size())};
  }

  /// Takes the modes of the transform to those of their square, in `out` if it is given.
  void square(Complex* out = nullptr) {
    fftw_execute(fft_.backward.get());
    fft_.values = fft_.values.square();
    fftw_execute_dft_r2c(fft_.forward.get(), fft_.values.data(),
                         out != nullptr ? reinterpret_cast<fftw_complex*>(out) : fft_.raw());
  }

  Transform fft_;
  Modes v_;

 private:
  double kappa(Eigen::Index k) const { return 2 * std::numbers::pi * static_cast<double>(k) / period_; }

  double period_;
  Modes rates_;
};

}  // namespace baseline
