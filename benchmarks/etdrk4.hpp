#pragma once

#include <cmath>
#include <complex>
#include <string>
#include <utility>

#include "benchmarks/script.hpp"

namespace baseline {

/// The exponential Runge–Kutta method of Cox and Matthews (2002).
class Etdrk4 : public Script {
 public:
  explicit Etdrk4(Script script) : Script(std::move(script)) {
    for (Modes* modes : {&half_turned_, &a_, &next_, &turn_, &half_turn_, &q_, &f1_, &f2_, &f3_}) {
      modes->setZero(v_.size());
    }
  }

  static std::string name() { return "ETDRK4"; }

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

 private:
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
      const Complex z = linear(k) * dt;
      const Complex g = nonlinear(k) * dt;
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

  Modes half_turned_, a_, next_;
  Modes turn_, half_turn_, q_, f1_, f2_, f3_;
};

}  // namespace baseline
