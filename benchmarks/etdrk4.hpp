#pragma once

// The code that a user would write instead of using ono: Fourier pseudo-spectral ETDRK4 (Cox and Matthews,
// 2002) directly on FFTW. It has measured plans, real transforms, no dealiasing and no allocation in its
// loop, and its passes over memory are fused and vectorised.

#include <cmath>
#include <complex>
#include <functional>
#include <memory>
#include <numbers>
#include <type_traits>

#include <Eigen/Core>
#include <fftw3.h>

namespace baseline {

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
  Eigen::ArrayXcd modes;
  Plan forward;
  Plan backward;
};

/// v' = L v + G FFT(u²) for the modes v of u on [−half_length, half_length), with L = iκ² and G = −iκ/2.
class Etdrk4 {
  using Complex = std::complex<double>;
  using Modes = Eigen::ArrayXcd;

 public:
  Etdrk4(double half_length, int n) : half_length_(half_length), fft_(n) {
    for (Modes* modes : {&v_, &half_turned_, &a_, &next_, &turn_, &half_turn_, &q_, &f1_, &f2_, &f3_}) {
      modes->setZero(fft_.modes.size());
    }
  }

  void start(const std::function<double(double)>& u) {
    const auto n = static_cast<double>(fft_.values.size());
    for (Eigen::Index j = 0; j < fft_.values.size(); ++j) {
      fft_.values[j] = u(half_length_ * (2 * static_cast<double>(j) / n - 1)) / n;
    }
    fftw_execute(fft_.forward.get());
    v_ = fft_.modes;
    v_.tail(1) = 0;
  }

  void run(double duration, long steps) {
    set_step(duration / static_cast<double>(steps));
    Modes& w = fft_.modes;
    for (long step = 0; step < steps; ++step) {
      w = v_;
      square();
      half_turned_ = half_turn_ * v_;
      next_ = turn_ * v_ + f1_ * w;
      w = half_turned_ + q_ * w;
      a_ = half_turn_ * w - (w - half_turned_);
      square();
      next_ += f2_ * w;
      w = half_turned_ + q_ * w;
      square();
      next_ += f2_ * w;
      w = a_ + 2.0 * (q_ * w);
      square();
      v_ += next_ + f3_ * w;
    }
  }

  double operator()(double x) const {
    const Complex z = std::polar(1.0, std::numbers::pi * (x / half_length_ + 1));
    Complex sum;
    for (Eigen::Index k = v_.size() - 1; k > 0; --k) {
      sum = (sum + v_[k]) * z;
    }
    return v_[0].real() + 2 * sum.real();
  }

  /// u at the n points from −half_length on.
  const Eigen::ArrayXd& values() {
    fft_.modes = v_;
    fftw_execute(fft_.backward.get());
    return fft_.values;
  }

 private:
  void square() {
    fftw_execute(fft_.backward.get());
    fft_.values = fft_.values.square();
    fftw_execute(fft_.forward.get());
  }

  /// φ₃(z) = (e^z − 1 − z − z²/2) / z³, by its series where that would cancel.
  static Complex phi3(const Complex& z) {
    if (std::norm(z) > 1) {
      return (std::exp(z) - 1.0 - z - z * z / 2.0) / (z * z * z);
    }
    Complex sum = 1;
    for (int k = 20; k > 3; --k) {
      sum = 1.0 + sum * z / static_cast<double>(k);
    }
    return sum / 6.0;
  }

  void set_step(double dt) {
    for (Eigen::Index k = 0; k + 1 < v_.size(); ++k) {
      const double kappa = std::numbers::pi * static_cast<double>(k) / half_length_;
      const Complex z(0, kappa * kappa * dt);
      const Complex g(0, -kappa * dt / 2 / static_cast<double>(fft_.values.size()));
      const Complex third = phi3(z);
      const Complex second = 0.5 + z * third;
      turn_[k] = z * (1.0 + z * second);  // e^z − 1, so that rounding does not pile up over the steps.
      half_turn_[k] = std::exp(z / 2.0);
      q_[k] = g / 2.0 * (1.0 + z / 2.0 * (0.5 + z / 2.0 * phi3(z / 2.0)));
      f1_[k] = g * (1.0 + z * second - 3.0 * second + 4.0 * third);
      f2_[k] = g * (2.0 * second - 4.0 * third);
      f3_[k] = g * (4.0 * third - second);
    }
  }

  double half_length_;
  Transform fft_;
  Modes v_, half_turned_, a_, next_;
  Modes turn_, half_turn_, q_, f1_, f2_, f3_;
};

}  // namespace baseline
