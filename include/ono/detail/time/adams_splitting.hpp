#pragma once

#include <algorithm>

#include <ono/detail/time/frame.hpp>
#include <ono/detail/time/step_method.hpp>

namespace ono::detail {

/// How much of the advection an Adams step takes into its exponential, so that the rest is stable.
template <DiagonalSystem System>
class AdamsSplitting {
  using Real = typename System::Real;

 public:
  /// Waves that cross each hump only once, as on a line, need no `bias`.
  AdamsSplitting(const System& system, bool biased) : system_(system), biased_(biased) {}

  /// The speed at which u carries short waves along on the whole, in the time of the splitting.
  Real mean_speed(const Splitting<Real>& split, const StepRequest<Real>& request) const {
    if (!request.tolerance) {
      return split.current;
    }
    const Coefficients now = system_.coefficients_at(request.time);
    return FluxSpeeds<Real>(system_, request.u, now).mean() / Real(split.rescaled ? now.dispersion : 1);
  }

  /// The explicit term makes a free wave grow where f'(u) − current has one sign, and decay where it has the
  /// other. With the mean for the current these cancel but for a weak instability. So an adaptive step shifts
  /// the current by this much, which tips the balance to decay: a repartitioning, as in Buvoli and Minion
  /// (2022). `length` is that of the step in the time of the splitting.
  Real bias(const Splitting<Real>& split, const StepRequest<Real>& request, const Real& length) const {
    if (!request.tolerance || !biased_) {
      return 0;
    }
    const Coefficients now = system_.coefficients_at(request.time);
    const Real background =
        speed_of_background(system_, request.u, now) / Real(split.rescaled ? abs(now.dispersion) : 1);
    const Real lag = split.dispersion * (symbol_of(system_.equation(), highest()) -
                                         symbol_of(system_.equation(), system_.wavenumbers()[1]));
    const Real courant = highest() * background * length;
    constexpr double most = 0.5;       // Of the background's speed.
    constexpr double per_courant = 5;  // Short steps need less. With 2, waves still grow on tall solitons.
    return (lag < 0 ? -1 : 1) * background * std::min<Real>(Real(most), Real(per_courant) * courant);
  }

  /// Whether a splitting that was `kept` still leaves so little to the explicit part that it is stable. The
  /// current is costly to find, so it is compared only if asked.
  bool is_close(const Splitting<Real>& kept, const Splitting<Real>& now, const StepRequest<Real>& request,
                const Real& length, bool compares_current) const {
    constexpr double slight = 0.03;  // Of the decay, and in the phase per step of the shortest wave.
    Real frequency = abs(kept.dispersion - now.dispersion) * system_.top_frequency();
    if (compares_current) {
      // Too little bias lets waves grow, while too much only costs a little accuracy.
      constexpr double most_shortfall = 0.5;  // Of the bias that is wanted.
      constexpr double most_surplus = 3;      // Likewise.
      constexpr double weight_of_surplus = 0.25;
      const Real wanted = bias(now, request, length);
      const Real surplus = (mean_speed(now, request) - kept.current - wanted) * (wanted < 0 ? -1 : 1);
      const Real excess = surplus < 0
                              ? Real(-surplus - Real(most_shortfall) * abs(wanted))
                              : Real((surplus - Real(most_surplus) * abs(wanted)) * Real(weight_of_surplus));
      frequency += std::max<Real>(excess, 0) * highest();
    }
    return kept.rescaled == now.rescaled && abs(kept.decay - now.decay) <= slight * abs(now.decay) &&
           frequency * length <= slight;
  }

 private:
  const Real& highest() const { return system_.wavenumbers()[system_.mode_count() - 1]; }

  const System& system_;
  bool biased_;
};

}  // namespace ono::detail
