#pragma once

#include <algorithm>

#include <ono/detail/algebra/loops.hpp>
#include <ono/detail/fourier/exponential_integrals.hpp>
#include <ono/detail/scheme/equation_terms.hpp>
#include <ono/detail/scheme/system_concept.hpp>

namespace ono::detail {

/// The time of an exponential step, and what multiplies the two parts of the rates in that time.
template <class Real>
struct Clock {
  bool operator==(const Clock&) const = default;

  bool own = false;  // Whether it is ∫b for a varying dispersion b(t), or else t.
  Real dispersion = 1;
  Real decay = 1;
};

/// How an exponential stepper splits the equation. The mean of u carries every wave along at the speed
/// f'(mean), which belongs to the linear part. The rest of the nonlinear term is interpolated in time as it
/// looks from a frame that moves at `speed`. Where that is a soliton's, the term stands still.
template <class Real>
struct Frame {
  bool operator==(const Frame&) const = default;

  /// The rate of the linear part in this frame, for a pack of modes.
  template <DiagonalSystem System, class P>
  ComplexPack<P> rate(const System& system, const Cursor<P>& at) const {
    ComplexPack<P> rate = at(system.rates());
    if constexpr (Varies<System>) {
      rate = {rate.re * P::all(clock.decay), rate.im * P::all(clock.dispersion)};
    }
    rate.im.add_product(at(system.wavenumbers()), P::all(speed - current));
    return rate;
  }

  /// What carries a pack of modes along with this frame for a time.
  template <DiagonalSystem System, class P>
  ComplexPack<P> shift(const System& system, const Cursor<P>& at, const Real& time) const {
    return exp_i_of_pack(at(system.wavenumbers()) * P::all(-speed * time));
  }

  /// This frame, but so that long linear waves stand still.
  template <DiagonalSystem System>
  Frame at_rest(const System& system) const {
    return {current, current - clock.dispersion * symbol_of(system.equation(), Real(0)), clock};
  }

  Real current = 0;  // f'(mean), unless the nonlinearity varies.
  Real speed = 0;
  Clock<Real> clock{};
};

/// The frame for the step from u that has begun, in which long linear waves stand still.
template <DiagonalSystem System, class Real = typename System::Real>
Frame<Real> resting_frame(System& system, const Vector<Real>& u) {
  if constexpr (Varies<System>) {
    return Frame<Real>{.clock = system.clock()}.at_rest(system);
  } else {
    return Frame<Real>{.current = flux_speed(system.equation(), system.mean(u.data()))}.at_rest(system);
  }
}

/// The length of a step of dt by the frame's clock.
template <DiagonalSystem System, class Time>
Time length_of(const System& system, const Time& dt) {
  if constexpr (Varies<System>) {
    return system.length_of(dt);
  }
  return dt;
}

/// How far t has come at a share of that length.
template <DiagonalSystem System, class Time>
Time elapsed_at(const System& system, const Time& share, const Time& dt) {
  if constexpr (Varies<System>) {
    return system.elapsed_at(share, dt);
  }
  return share * dt;
}

/// The speed of a frame that follows u, given the modes of u and of G, as packs one after another. It is the
/// mean speed of the crests, weighted towards short waves since they limit the step. It differs from that of
/// long linear waves by no more than the nonlinear term accounts for. A new speed costs new weights, so
/// `frame.speed` is kept if the shortest wave's frequency would change by less than `slack`.
template <DiagonalSystem System, class Real = typename System::Real>
Real following_speed(const System& system, const Frame<Real>& frame, SplitSpan<Real> u, const Real* flux,
                     const Real& unit, const Real& slack) {
  using P = Pack<Real>;
  const Frame<Real> resting = frame.at_rest(system);
  const Real shortest = system.wavenumbers()[system.mode_count() - 1];
  P sizes = P::all(0);
  P turns = sizes;
  P forces = sizes;
  for (Index k = 0; k < system.mode_count(); k += P::width) {
    const Cursor<P> at{k};
    const P kappa = at(system.wavenumbers()) * P::all(1 / shortest);
    const P weight = P::all(unit) * kappa;
    const auto mode = at(u) * weight;
    const auto force = ComplexPack<P>::load(flux + 2 * k) * weight;
    sizes.add_product(mode.squared_modulus(), kappa * kappa);
    turns.add_product(mode.squared_modulus() * resting.rate(system, at).im + (force * mode.conjugate()).im,
                      kappa);
    forces = forces + force.squared_modulus();
  }
  const Real size = sizes.sum();
  const Real reach = sqrt(forces.sum() / size) / shortest;
  if (!is_finite(reach)) {
    return resting.speed;
  }
  const Real speed = resting.speed + std::clamp<Real>(-turns.sum() / size / shortest, -reach, reach);
  return abs(speed - frame.speed) * shortest <= slack ? frame.speed : speed;
}

}  // namespace ono::detail
