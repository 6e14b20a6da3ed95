#pragma once

#include <cmath>
#include <optional>

#include <ono/detail/base/interval.hpp>
#include <ono/detail/space/equation_terms.hpp>

namespace ono::detail {

/// The equation of a problem, with what `solve` derives from it.
class SolveEquation : public AnyEquation {
 public:
  explicit SolveEquation(const AnyEquation& equation) : AnyEquation(equation), speed_(-symbol(0)) {}

  /// α, if the flux is α u²/2.
  std::optional<double> nonlinearity() const {
    const auto& f = detail_polynomial();
    return f && f->cube == 0 ? std::optional(2 * f->square) : std::nullopt;
  }

  /// The speed of long linear waves.
  double speed() const { return speed_; }

  /// How much slower than those a wave of this wavenumber is.
  double dispersion(double k) const { return symbol(k) + speed_; }

  /// The same for many.
  Vector<double> dispersions(const Vector<double>& k) const {
    Vector<double> all = symbols_of<double>(*this, k);
    std::for_each(all.begin(), all.end(), [this](double& value) { value += speed_; });
    return all;
  }

  /// The power σ with which the dispersion grows between k and 2k.
  double order(double k) const {
    const double ratio = dispersion(2 * k) / dispersion(k);
    return is_finite(ratio) && ratio > 0 ? std::log2(ratio) : 0;
  }

  /// About how fast a group of such waves leaves the long ones.
  double group_speed(double k) const { return (1 + order(k)) * abs(dispersion(k)); }

  /// β, if the dispersion is β|k|. The wavenumber is a power of two, and so high against 1/`length` that the
  /// speed costs it no digit.
  double dispersion_coefficient(double length) const {
    const double lever = std::exp2(std::ceil(std::log2(0x1p40 / length)));
    return dispersion(lever) / lever;
  }

  /// The equation as seen from a frame that moves at this speed.
  AnyEquation seen_from(double frame_speed) const {
    SolveEquation moved = *this;
    moved.frame_speed_ = frame_speed;
    return moved;
  }

 private:
  double speed_;
};

}  // namespace ono::detail
