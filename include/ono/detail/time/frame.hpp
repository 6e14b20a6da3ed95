#pragma once

#include <algorithm>

#include <ono/detail/base/loops.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/detail/space/system_concept.hpp>
#include <ono/detail/time/exponential_integrals.hpp>
#include <ono/detail/time/step_errors.hpp>

namespace ono::detail {

/// An exponential stepper interpolates the nonlinear term in time as it looks from a frame that moves at
/// `speed`. Where that is a soliton's, the term stands still.
template <class Real>
struct Frame {
  bool operator==(const Frame&) const = default;

  /// The frame in which long linear waves stand still.
  template <DiagonalSystem System>
  static Frame at_rest(const System& system, const Splitting<Real>& split) {
    return {split, split.current - split.dispersion * symbol_of(system.equation(), Real(0))};
  }

  /// The rate of the linear part in this frame, for a pack of modes.
  template <DiagonalSystem System, class P>
  ComplexPack<P> rate(const System& system, const Cursor<P>& at) const {
    ComplexPack<P> rate = at(system.rates());
    rate = {rate.re * P::all(split.decay), rate.im * P::all(split.dispersion)};
    rate.im.add_product(at(system.wavenumbers()), P::all(speed - split.current));
    return rate;
  }

  /// What carries a pack of modes along with this frame for a time.
  template <DiagonalSystem System, class P>
  ComplexPack<P> shift(const System& system, const Cursor<P>& at, const Real& time) const {
    return exp_i_of_pack(at(system.wavenumbers()) * P::all(-speed * time));
  }

  Splitting<Real> split{};
  Real speed = 0;
};

/// The height of a typical hump over the root mean square of its circle.
inline constexpr int crest_factor = 3;

/// What short waves ride on: the root mean squares of f'(u) less its mean, and of its integral over x.
struct Background {
  double speed;
  double integral;
  double wavenumber;  // Its own.
};

/// f'(u) under these coefficients, at the mean of u and at its root mean square to either side.
template <class Real>
struct FluxSpeeds {
  template <DiagonalSystem System>
  FluxSpeeds(const System& system, const Vector<Real>& u, const Coefficients& now) {
    const auto speed = [&](const Real& value) -> Real {
      const Real mirrored = now.mirrored() == 0 ? Real(0) : flux_speed<Real>(system.equation(), -value);
      return Real(now.direct()) * flux_speed<Real>(system.equation(), value) -
             Real(now.mirrored()) * mirrored;
    };
    const Real& mean = system.mean(u.data());
    const Real height = sqrt(std::max<Real>(dot(u, u) - mean * mean, 0) / 2);
    middle = speed(mean);
    above = speed(mean + height) - middle;
    below = flux_degree_of(system.equation()) > 2 ? Real(speed(mean - height) - middle) : Real(-above);
  }

  /// The mean of f'(u), exactly so up to a cubic flux.
  Real mean() const { return middle + (above + below) / 2; }

  Real middle;
  Real above;  // Less the middle one.
  Real below;
};

template <DiagonalSystem System, class Real>
Real speed_of_background(const System& system, const Vector<Real>& u, const Coefficients& now = {}) {
  const FluxSpeeds<Real> speeds(system, u, now);
  return std::max<Real>(abs(speeds.above), abs(speeds.below));
}

template <DiagonalSystem System, class Real>
Background background_of(const System& system, const Vector<Real>& u, const Bands& sizes) {
  const auto speed = static_cast<double>(speed_of_background(system, u));
  double squares = 0;
  double lengths = 0;
  double slopes = 0;
  for (Index band = 1; band < sizes.size(); ++band) {
    const auto k = static_cast<double>(system.wavenumbers()[middle_of(band, system.mode_count())]);
    squares += squared_modulus(sizes[band]);
    lengths += squared_modulus(sizes[band] / k);
    slopes += squared_modulus(sizes[band] * k);
  }
  return {speed, speed * sqrt(bounded_ratio(lengths, squares)), sqrt(slopes)};
}

/// The rate at which the nonlinear term changes the phase of u, given ‖F‖/‖u‖. A source in F changes no
/// phase.
template <DiagonalSystem System, class Real>
double nonlinear_frequency(const System& system, const Background& background, const Real& relative_flux) {
  const auto whole = static_cast<double>(relative_flux);
  return 2 * (system.has_source() ? std::min(whole, crest_factor * background.speed * background.wavenumber)
                                  : whole);
}

/// The speed of a frame that follows u, given the modes of u and of G, as packs one after another. It is the
/// mean speed of the crests, weighted towards short waves since they limit the step. Unless u is all but
/// steady in that frame, it differs from the speed of long linear waves by no more than the nonlinear term
/// accounts for. As far as a source makes up G, the frame follows that instead. A new speed costs new
/// weights, so `frame.speed` is kept if the shortest wave's frequency would change by less than `slack`.
template <DiagonalSystem System, class Real = typename System::Real>
Real following_speed(System& system, const Frame<Real>& frame, SplitSpan<Real> u, const Real* flux,
                     const Vector<Real>& coefficients, const Real& slack) {
  using P = Pack<Real>;
  const Real unit = reciprocal_or_zero(norm(coefficients));
  const Frame<Real> resting = Frame<Real>::at_rest(system, frame.split);
  const Real shortest = system.wavenumbers()[system.mode_count() - 1];
  P sizes = P::all(0);
  P frequencies = sizes;
  P forces = sizes;
  P changes = sizes;
  P slopes = sizes;
  for (Index k = 0; k < system.mode_count(); k += P::width) {
    const Cursor<P> at{k};
    const P kappa = at(system.wavenumbers()) * P::all(1 / shortest);
    const P weight = P::all(unit) * kappa;
    const auto mode = at(u) * weight;
    const auto force = ComplexPack<P>::load(flux + 2 * k) * weight;
    const auto change = mode * resting.rate(system, at) + force;
    sizes.add_product(mode.squared_modulus(), kappa * kappa);
    frequencies.add_product((change * mode.conjugate()).im, kappa);
    slopes = slopes + mode.squared_modulus();
    forces = forces + force.squared_modulus();
    changes = changes + change.squared_modulus();
  }
  const Real size = sizes.sum();
  Real bound = sqrt(forces.sum() / size) / shortest;
  if (!is_finite(bound)) {
    return resting.speed;
  }
  if (system.has_source()) {  // It moves no crests, though it may be far stronger than u.
    bound = std::min<Real>(bound, crest_factor * speed_of_background(system, coefficients));
  }
  constexpr double steady = 0.99;  // Of ‖u_t‖², what the motion of the crests accounts for.
  const Real crests = -frequencies.sum() / size / shortest;
  // A ripple on a swell would pass for steady too, but has a far higher wavenumber than most of u.
  const Real waves = (1 - squared_modulus<Real>(system.mean(coefficients.data()) * unit)) / 4;
  const bool is_steady = size * waves < 2 * squared_modulus<Real>(slopes.sum()) &&
                         frequencies.sum() / size * frequencies.sum() > Real(steady) * changes.sum();
  Real speed = resting.speed + (is_steady ? crests : std::clamp<Real>(crests, -bound, bound));
  if (system.has_source()) {
    const SourceMotion<Real> source = system.source_motion(coefficients, frame.speed);
    const Real part = source.slope * unit / shortest * reciprocal_or_zero<Real>(sqrt(forces.sum()));
    speed += squared_modulus(std::min<Real>(part, 1)) * (source.speed - speed);
  }
  constexpr double slight = 0.3;  // Of the bound. However short the steps, a soliton is then at rest.
  return abs(speed - frame.speed) <= std::min<Real>(slack / shortest, Real(slight) * bound) ? frame.speed
                                                                                            : speed;
}

}  // namespace ono::detail
