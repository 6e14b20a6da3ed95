#pragma once

#include <algorithm>

#include <ono/detail/algebra/loops.hpp>
#include <ono/detail/exponential/integrals.hpp>
#include <ono/detail/system/concept.hpp>
#include <ono/detail/system/equation_terms.hpp>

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

/// The speed of a frame that follows u, given the modes of u and of G, as packs one after another. It is the
/// mean speed of the crests, weighted towards short waves since they limit the step. It differs from that of
/// long linear waves by no more than the nonlinear term accounts for. A new speed costs new weights, so
/// `frame.speed` is kept if the shortest wave's frequency would change by less than `slack`.
template <DiagonalSystem System, class Real = typename System::Real>
Real following_speed(const System& system, const Frame<Real>& frame, SplitSpan<Real> u, const Real* flux,
                     const Real& unit, const Real& slack) {
  using P = Pack<Real>;
  const Frame<Real> resting = Frame<Real>::at_rest(system, frame.split);
  const Real shortest = system.wavenumbers()[system.mode_count() - 1];
  P sizes = P::all(0);
  P frequencies = sizes;
  P forces = sizes;
  for (Index k = 0; k < system.mode_count(); k += P::width) {
    const Cursor<P> at{k};
    const P kappa = at(system.wavenumbers()) * P::all(1 / shortest);
    const P weight = P::all(unit) * kappa;
    const auto mode = at(u) * weight;
    const auto force = ComplexPack<P>::load(flux + 2 * k) * weight;
    sizes.add_product(mode.squared_modulus(), kappa * kappa);
    frequencies.add_product(
        mode.squared_modulus() * resting.rate(system, at).im + (force * mode.conjugate()).im, kappa);
    forces = forces + force.squared_modulus();
  }
  const Real size = sizes.sum();
  const Real bound = sqrt(forces.sum() / size) / shortest;
  if (!is_finite(bound)) {
    return resting.speed;
  }
  const Real speed = resting.speed + std::clamp<Real>(-frequencies.sum() / size / shortest, -bound, bound);
  return abs(speed - frame.speed) * shortest <= slack ? frame.speed : speed;
}

}  // namespace ono::detail
