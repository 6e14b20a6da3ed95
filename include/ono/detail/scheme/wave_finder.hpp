#pragma once

#include <algorithm>
#include <optional>
#include <string>
#include <utility>
#include <vector>

#include <ono/detail/base/gmres.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/resolution.hpp>

namespace ono::detail {

/// Finds a wave by the iteration of Petviashvili (1976) from a hump, finishes it by Newton's method, and
/// follows its branch by the same. See `EvenSpace` for L and N.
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
    const bool may_be_small = !wave_ || (by_height_ && abs(target) < abs(height()));
    if ((wave_ || start_near(target)) && follow(by_height_, target)) {
      return true;
    }
    if constexpr (Space::has_constants) {
      const std::string first_trouble = trouble_;
      if (may_be_small && start_from_linear_wave(target) && follow(by_height_, target)) {
        return true;
      }
      trouble_ = first_trouble;
    }
    return false;
  }

  const Wave& wave() const { return *wave_; }
  Real height() const { return space_.crest(wave_->u.data()); }

  /// Why `reach` has failed.
  const std::string& trouble() const { return trouble_; }

 private:
  /// Continuation in the height or the speed.
  bool follow(bool by_height, const Real& target) {
    constexpr int most_attempts = 200;
    constexpr double least_stride = 1e-5;  // Of the whole way.
    const auto left = [&] { return Real(target - (by_height ? height() : wave_->speed)); };
    Real stride = left();
    const Real least = abs(stride) * Real(least_stride);
    for (int attempt = 0; attempt < most_attempts && abs(stride) >= least; ++attempt) {
      const bool last = abs(left()) <= abs(stride) * Real(1.001) || attempt == 0;
      Wave next = *wave_;
      if (newton(next, by_height, last ? target : Real(target - left() + stride)) && is_sound(next) &&
          distance(next.u, wave_->u) < norm(wave_->u) / 2) {
        wave_ = std::move(next);
        if (last) {
          return true;
        }
        stride *= Real(1.5);
      } else {
        stride = (last ? left() : stride) / 3;
      }
    }
    trouble_ = joined("the branch ends near the speed ", static_cast<double>(wave_->speed),
                      " and the height ", static_cast<double>(height()), ": beyond it ", trouble_);
    return false;
  }

  /// On a circle, Stokes's branch bifurcates from u = 0 at the speed of the longest linear wave. It has the
  /// waves that are lower than those of the other branch, which starts from a constant, or slower than long
  /// waves.
  bool start_from_linear_wave(const Real& target) {
    constexpr double weak = 0.05;   // N(u)/u of the first wave, over the spacing of the linear speeds.
    constexpr double growth = 1.4;  // Of the height, in the search for a speed.
    const Real linear = space_.speed_of_mode(1);
    const Real spacing = space_.speed_of_mode(0) - linear;
    const auto is_peaked = [&](const Real& height) { return space_.nonlinear_speed(height) * spacing > 0; };
    const Real side = by_height_ ? target : Real(is_peaked(1) || !is_peaked(-1) ? 1 : -1);
    if (spacing == 0 || (!is_peaked(side) && is_peaked(-side))) {
      return false;
    }
    const int sign = side > 0 ? 1 : -1;
    const Real first =
        height_for((space_.nonlinear_speed(side) > 0 ? 1 : -1) * abs(spacing) * Real(weak), sign);
    stokes_spacing_ = abs(spacing);
    const auto start_at = [&](const Real& height) {
      Wave wave{Vector<Real>::Zero(n_), linear};
      wave.u[1] = height / 2;
      const bool found = height != 0 && newton(wave, true, height) && is_sound(wave);
      wave_ = found ? std::move(wave) : wave_;
      return found;
    };
    if (!start_at(by_height_ && abs(target) < abs(first) ? target : first)) {
      return false;
    }
    if (by_height_) {
      return true;
    }
    // The speed leaves the linear one as the square of the height.
    const auto way_to_go = [&] { return Real((target - linear) / (wave_->speed - linear)); };
    if (!(way_to_go() > 1)) {
      // A second correction leaves nothing for a solve at a fixed speed, which is all but singular here.
      const auto correct = [&] { return way_to_go() > 0 && start_at(height() * sqrt(way_to_go())); };
      const bool found = correct();
      correct();
      return found;
    }
    for (Real before = 2 * way_to_go(); way_to_go() > Real(growth);) {
      if (!(way_to_go() < std::exchange(before, way_to_go())) || !follow(true, height() * Real(growth))) {
        return false;
      }
    }
    return true;
  }

  void residual_of(const Real& speed, const Real* u, Real* out) {
    space_.nonlinear(u, out);
    if constexpr (Space::has_constants) {
      if (stokes_spacing_) {
        space_.regular_residual(speed, *stokes_spacing_, u, out);
        return;
      }
    }
    space_.solve(speed, out);
    combine<Real>(n_, 1, u, -1, out, out);
  }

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
      const Real ratio = space_.nonlinear_speed(height) / gap;
      if (ratio > most) {
        best = height;
        most = ratio;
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
    const Real unit = size / stokes_spacing_.value_or(abs(gap_of(wave.speed)));
    const auto residual = [&](const Vector<Real>& x, Vector<Real>& out) {
      residual_of(wave.speed + x[n_] / unit, x.data(), out.data());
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
    const auto fraction_from = [&](Index first) {
      return sqrt(dot(n_ - first, &u[first], &u[first]) / dot(u, u));
    };
    const Real crest = space_.crest(u.data());
    return holds(abs(space_.nonlinear_speed(crest)) > abs(stokes_spacing_ ? Real(0) : gap) / 1000,
                 "only zero is found") &&
           holds(!Space::has_constants || fraction_from(1) > pow(epsilon<Real>(), Real(0.3)),
                 "only a constant is found, as happens when the period is too short") &&
           holds(!Space::has_constants || (crest - u[0]) * crest > 0, "the crest turns into a trough") &&
           holds((stokes_spacing_ || (wave.speed - space_.speed_at_height(crest)) * gap > 0) &&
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
  std::optional<Real> stokes_spacing_;  // Of the first two linear speeds, on Stokes's branch.
  std::string trouble_;
  std::vector<Vector<Real>> basis_;
};

}  // namespace ono::detail
