#pragma once

#include <ono/detail/algebra/loops.hpp>
#include <ono/detail/scheme/system_concept.hpp>

namespace ono::detail {

/// How an exponential stepper splits the equation. The mean of u carries every wave along at the speed
/// f'(mean), which belongs to the linear part. The rest of the nonlinear term is interpolated in time as it
/// looks from a frame that moves at `speed`.
template <class Real>
struct Frame {
  bool operator==(const Frame&) const = default;

  /// The rate of the linear part in this frame, for a pack of modes.
  template <DiagonalSystem System, class P>
  ComplexPack<P> rate(const System& system, const Cursor<P>& at) const {
    ComplexPack<P> rate = at(system.rates());
    rate.im.add_product(at(system.wavenumbers()), P::all(speed - current));
    return rate;
  }

  Real current = 0;  // f'(mean).
  Real speed = 0;
};

/// Calls `take(at, G)` for each pack of modes of the nonlinear term less the current, at `system.trial()`.
template <DiagonalSystem System, class Take, class Real = typename System::Real>
void flux_beyond(const Real& current, System& system, const TimeOf<Real>& time, const Take& take) {
  system.mode_flux(time,
                   [take, current, u = system.trial(), kappa = system.wavenumbers()](auto at, auto flux) {
                     flux.add_product(at(u).times_i(), at(kappa) * at.all(current));
                     take(at, flux);
                   });
}

}  // namespace ono::detail
