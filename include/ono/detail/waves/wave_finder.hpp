#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/algebra/gmres.hpp>
#include <ono/detail/algebra/vector_ops.hpp>
#include <ono/detail/system/resolution.hpp>
#include <ono/detail/text/require.hpp>

namespace ono::detail {

/// Finds a wave by Petviashvili's iteration from a hump, finishes it by Newton's method, and follows its
/// branch by the same. See `EvenSpace` for L and N.
template <class Real, class Space>
class WaveFinder {
 public:
  struct Wave {
    Vector<Real> u;
    Real speed;
  };

  WaveFinder(Space space, int flux_degree, bool by_height)
      : space_(std::move(space)),
        n_(space_.size()),
        power_(std::max(flux_degree, 2)),
        by_height_(by_height) {}

  /// Moves to the wave with this speed or height, along the branch if there has been one before.
  bool reach(const Real& target) {
    if (!wave_ && !start_near(target)) {
      return false;
    }
    constexpr int most_attempts = 200;
    constexpr double least_share = 1e-5;
    Real stride = target - parameter_of(*wave_);
    const Real least = abs(stride) * Real(least_share);
    for (int attempt = 0; attempt < most_attempts && abs(stride) >= least; ++attempt) {
      const Real left = target - parameter_of(*wave_);
      const bool last = abs(left) <= abs(stride) * Real(1.001) || attempt == 0;
      Wave next = *wave_;
      if (newton(next, by_height_, last ? target : Real(target - left + stride)) && is_sound(next) &&
          distance(next.u, wave_->u) < norm(wave_->u) / 2) {
        wave_ = std::move(next);
        if (last) {
          return true;
        }
        stride *= Real(1.5);
      } else {
        stride = (last ? left : stride) / 3;
      }
    }
    trouble_ = joined("the branch ends near the speed ", static_cast<double>(wave_->speed),
                      " and the height ", static_cast<double>(height()), ": beyond it ", trouble_);
    return false;
  }

  const Wave& wave() const { return *wave_; }
  Real height() const { return space_.crest(wave_->u.data()); }

  /// Why `reach` has failed.
  const std::string& trouble() const { return trouble_; }

 private:
  Real parameter_of(const Wave& wave) const { return by_height_ ? space_.crest(wave.u.data()) : wave.speed; }

  /// How far a speed lies outside those of the linear waves: negative below them, and zero among them.
  Real gap_of(const Real& speed) const {
    return speed - std::clamp<Real>(speed, space_.slowest, space_.fastest);
  }

  /// Tries the speed that the target suggests, and then others on both sides of it.
  bool start_near(const Real& target) {
    const Real gap = by_height_ ? Real(Real(0.6) * space_.nonlinear_speed(target)) : gap_of(target);
    const Real edge = gap > 0 ? space_.fastest : space_.slowest;
    if (gap == 0 || !is_finite(Real(edge + gap))) {
      trouble_ = by_height_ ? "it would be as fast as some linear wave, and so radiate"
                            : joined("linear waves have speeds from ", static_cast<double>(space_.slowest),
                                     " to ", static_cast<double>(space_.fastest), ", so it would radiate");
      return false;
    }
    std::string first_trouble;
    for (const double factor : {1.0, 0.5, 2.0, 0.25, 4.0, 0.1, 10.0, 0.03}) {
      for (const int sign : {1, -1}) {
        Wave wave{{}, edge + gap * Real(factor)};
        if ((!by_height_ || sign * target > 0) && petviashvili(wave, sign) &&
            newton(wave, false, wave.speed) && is_sound(wave)) {
          wave_ = std::move(wave);
          return true;
        }
      }
      first_trouble = first_trouble.empty() ? trouble_ : first_trouble;
    }
    trouble_ = first_trouble;
    return false;
  }

  /// The least height of this sign at which N(u)/u is well past the gap, or else the one that comes closest.
  Real height_for(const Real& gap, int sign) const {
    constexpr int octaves = 40;
    Real best = 0;
    Real most = 0;
    for (int step = -4 * octaves; step <= 4 * octaves && most < Real(1.5); ++step) {
      const Real height = Real(sign * std::exp2(step / 4.0));
      const Real share = space_.nonlinear_speed(height) / gap;
      if (share > most) {
        best = height;
        most = share;
      }
    }
    return best;
  }

  /// u ← S^γ L⁻¹N(u), where S compares the two sides, and so keeps u from growing or fading.
  bool petviashvili(Wave& wave, int sign) {
    constexpr int most_iterations = 300;
    const Real gap = gap_of(wave.speed);
    const Real height = height_for(gap, sign);
    if (height == 0) {
      trouble_ =
          trouble_.empty() ? "the flux does not drive waves to that side of the linear speeds" : trouble_;
      return false;
    }
    Vector<Real>& u = wave.u = space_.hump(wave.speed, abs(gap));
    scale<Real>(n_, height / space_.crest(u.data()), u.data(), u.data());
    Vector<Real> flux(n_);
    Vector<Real> image(n_);
    for (int iteration = 0; iteration < most_iterations; ++iteration) {
      space_.nonlinear(u.data(), flux.data());
      image = flux;
      space_.solve(wave.speed, image.data());
      const Real ratio = dot(flux, u) / dot(flux, image);
      scale<Real>(n_, pow(ratio, Real(power_) / Real(power_ - 1)), image.data(), image.data());
      u.swap(image);
      if (!(distance(u, image) > Real(1e-5) * norm(u))) {
        break;
      }
    }
    return true;
  }

  /// The last unknown is the speed, scaled to the size of u. The Jacobian is a difference quotient.
  bool newton(Wave& wave, bool by_height, const Real target) {
    constexpr int most_iterations = 25;
    const Real size = norm(wave.u);
    const Real unit = size / abs(gap_of(wave.speed));
    const auto residual = [&](const Vector<Real>& x, Vector<Real>& out) {
      const Real speed = wave.speed + x[n_] / unit;
      space_.nonlinear(x.data(), out.data());
      space_.solve(speed, out.data());
      combine<Real>(n_, 1, x.data(), -1, out.data(), out.data());
      out[n_] = by_height ? Real((space_.crest(x.data()) / target - 1) * size)
                          : Real(x[n_] - (target - wave.speed) * unit);
    };
    Vector<Real> x = Vector<Real>::Zero(n_ + 1);
    copy(n_, wave.u.data(), x.data());
    Vector<Real> now(n_ + 1);
    Vector<Real> moved(n_ + 1);
    const Real nudge = sqrt(epsilon<Real>()) * size;
    const auto jacobian = [&](const Vector<Real>& v, Vector<Real>& out) {
      combine<Real>(1, x, nudge, v, moved);
      residual(moved, out);
      combine<Real>(1 / nudge, out, -1 / nudge, now, out);
    };
    residual(x, now);
    Real error = norm(now);
    Vector<Real> best = x;
    for (int iteration = 0, setbacks = 0;
         iteration < most_iterations && setbacks < 2 && error > 2 * epsilon<Real>() * size; ++iteration) {
      Vector<Real> step = Vector<Real>::Zero(n_ + 1);
      basis_.resize(max_krylov_dimension + 1, now);
      basis_[0] = now;
      gmres_cycle<Real>(jacobian, basis_, Real(1e-4) * norm(now), step);
      combine<Real>(1, x, -1, step, x);
      residual(x, now);
      setbacks += norm(now) < Real(0.7) * error ? 0 : 1;
      if (norm(now) < error) {
        error = norm(now);
        best = x;
      }
    }
    wave = {best.head(n_), by_height ? Real(wave.speed + best[n_] / unit) : target};
    return holds(error <= 64 * sqrt(Real(n_)) * epsilon<Real>() * size, "the iteration does not converge");
  }

  bool is_sound(const Wave& wave) {
    const Vector<Real>& u = wave.u;
    const Real gap = gap_of(wave.speed);
    const auto share_from = [&](Index first) {
      return sqrt(dot(n_ - first, &u[first], &u[first]) / dot(u, u));
    };
    const Real crest = space_.crest(u.data());
    return holds(abs(space_.nonlinear_speed(crest)) > abs(gap) / 1000, "only zero is found") &&
           holds(!Space::has_constants || share_from(1) > pow(epsilon<Real>(), Real(0.3)),
                 "only a constant is found, as happens when the period is too short") &&
           holds((wave.speed - space_.speed_at_height(crest)) * gap > 0 &&
                     is_resolved(unresolved_fraction<Real>(u)),
                 "the crest is too sharp for the domain's resolution, or has a cusp");
  }

  bool holds(bool condition, const char* otherwise) {
    trouble_ = condition ? trouble_ : otherwise;
    return condition;
  }

  Space space_;
  Index n_;
  int power_;
  bool by_height_;
  std::optional<Wave> wave_;
  std::string trouble_;
  std::vector<Vector<Real>> basis_;
};

}  // namespace ono::detail
