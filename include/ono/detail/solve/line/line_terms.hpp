#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <vector>

#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/solve/line/damped_tails.hpp>
#include <ono/detail/solve/line/line_kernel.hpp>
#include <ono/detail/solve/line/taper.hpp>
#include <ono/detail/space/rescaled_time.hpp>
#include <ono/detail/space/system_concept.hpp>

// What makes the equation on a circle that of a line: its kernel, its rotation, its bore and its sources.
namespace ono::detail {

/// How far the core of a line has moved over the grids by that time.
inline double core_shift(const ProblemScales& scales, double time) {
  return scales.time_dependence.drift(time) -
         grid_speed(scales.problem) * (time - scales.problem.options.start);
}

/// The places of a grid on the circle of a pass, as fractions of it from the centre of the core, and the
/// taper there.
class TaperedGrid {
 public:
  TaperedGrid(const ProblemScales& scales, double period) : scales_(scales), period_(period) {}

  void move_to(double time, Index size) {
    const double moved = core_shift(scales_, time) / period_;
    if (offsets.size() != size || moved != shift) {
      shift = moved;
      offsets = tabulate<double>(size, [&](Index j) {
        const double offset = static_cast<double>(j) / static_cast<double>(size) - 0.5 - moved;
        return offset - std::nearbyint(offset);
      });
      taper = tabulate<double>(size, [&](Index j) { return taper_(offsets[j]); });
    }
  }

  double shift = 0;  // The place of the seam.
  Vector<double> offsets;
  Vector<double> taper;

 private:
  const ProblemScales& scales_;
  double period_;
  Taper taper_{scales_.problem.tolerance()};
};

/// γ ∫u, taken from the seam on the quiet side. It is multiplied by the taper, which stretches the long waves
/// that leave the core until they vanish, and reflects none.
class LineRotation {
 public:
  LineRotation(const ProblemScales& scales, double period, Index size)
      : problem_(scales.problem),
        period_(period),
        grid_(scales, period),
        fft_(OwnFft{}, size),
        modes_(fft_.modes()),
        integral_(size) {}

  void add(double time, SplitSpan<const double> u, SplitSpan<double> sum) {
    const Index size = fft_.length();
    const Index count = (size + 1) / 2;
    const double rate = UserCalls{time}.rate("rotation", problem_.terms.rotation, time);
    const double quiet = rate * problem_.direction() > 0 ? 0.5 : -0.5;
    grid_.move_to(time, size);

    // The integral of the waves, and then that of the mean.
    const SplitSpan<double> modes = modes_[0];
    const double kappa = 2 * pi<double>() / period_;
    for (Index k = 0; k < fft_.modes(); ++k) {
      const double weight = k == 0 || k == count ? 0 : 1 / (kappa * static_cast<double>(k));
      modes.set(k, weight == 0 ? 0.0 : std::complex(weight * u.im[k], -weight * u.re[k]));
    }
    const auto of_waves = [&] {
      return Series{0, 1, tabulate<std::complex<double>>(count, [&](Index k) { return modes[k]; })};
    };
    fft_.backward(modes, integral_.data(), size);
    const double at_seam = grid_.shift == 0 ? integral_[0] : of_waves()(grid_.shift);
    for_each_pack<double>(size, [=, v = integral_.data(), taper = grid_.taper.data(),
                                 offsets = grid_.offsets.data(), mass = u.re[0] * period_](auto at) {
      const auto from_seam = at(v) + at.all(mass) * at(offsets) - at.all(at_seam + mass * quiet);
      at.store(v, at.all(rate / static_cast<double>(size)) * at(taper) * from_seam);
    });
    fft_.forward(integral_.data(), size, modes);
    for_each_pack<double>(count, [=](auto at) { at.store(sum, at(sum) + at(modes)); });
  }

 private:
  const Problem& problem_;
  double period_;
  TaperedGrid grid_;
  RealFft<double> fft_;
  SplitArrays<double> modes_;
  Vector<double> integral_;
};

/// If the symbol has a kink, the ramp that closes a bore makes the level of the whole core drift, at a rate
/// of order 1/P². This source undoes that. It is what a smooth front of unit height lacks at its centre,
/// against the line. `lag(k)` is the circle's own dispersion at its mode k.
template <class Lag>
double source_against_ramp(const ProblemScales& scales, double period, const Lag& lag) {
  constexpr double front = 14;    // Its steepness. It then fits into the core.
  constexpr double vanished = 6;  // There exp(−s²) is rounding.

  const auto slope_of_step = [](double mode, double steepness) {
    return exp(-squared_modulus(pi<double>() * mode / steepness));
  };
  // The integral over the modes, in their square root for the kink's sake.
  const auto on_line = [&](double root) {
    return 2 * root * slope_of_step(root * root, front) *
           scales.problem.equation.dispersion(2 * pi<double>() * root * root / period);
  };
  double lacking = integral_of(on_line, 0, sqrt(vanished * front / pi<double>()));
  const double steepness = Taper(scales.problem.tolerance()).ramp_steepness();
  for (Index k = 1; pi<double>() * static_cast<double>(k) < vanished * steepness; ++k) {
    const auto mode = static_cast<double>(k);
    lacking -= lag(k) * (slope_of_step(mode, front) - (k % 2 == 0 ? 1 : -1) * slope_of_step(mode, steepness));
  }
  return 2 * lacking / period;
}

/// Changes the linear rates of a system on a circle, and adds the terms above where they apply.
inline void stand_in_for_line(SolveSystem& system, const ProblemScales& scales, double period,
                              const std::optional<DampedTails>& tails) {
  const Problem& problem = scales.problem;
  const double kappa = system.wavenumbers()[1];
  const auto dispersion = [&](double s) { return kappa * s * problem.equation.dispersion(kappa * s); };
  const Vector<double> nodes = kappa * LineKernel::places();
  const Vector<double> frequencies =
      LineKernel::cut_off(nodes.cwiseProduct(problem.equation.dispersions(nodes)), true);
  for (Index k = 0; k < std::min(LineKernel::changed_modes, system.mode_count()); ++k) {
    const std::complex<double> rate = system.rates()[k];
    system.set_rate(k, {tails ? tails->rates[k] : rate.real(),
                        k == 0 ? 0 : rate.imag() + (frequencies[k] - dispersion(static_cast<double>(k)))});
  }
  if (problem.terms.rotation.rate != 0) {
    system.own_term =
        std::bind_front(&LineRotation::add, std::make_shared<LineRotation>(scales, period, system.size()));
  } else if (scales.geometry->is_bore() || (tails && tails->has_source())) {
    const auto lag = [&](Index k) {
      const auto s = static_cast<double>(k);
      return (k < LineKernel::changed_modes ? frequencies[k] : dispersion(s)) / (kappa * s);
    };
    const double source = scales.geometry->is_bore() ? source_against_ramp(scales, period, lag) : 0;
    system.own_term = [&scales, &tails, source](double t, SplitSpan<const double>, SplitSpan<double> sum) {
      const Levels levels = scales.geometry->levels_at(t);
      sum.re[0] += (tails ? tails->source(t) : 0) +
                   source * (levels.right - levels.left) *
                       UserCalls{t}.coefficient("dispersion", scales.problem.terms.dispersion, t);
    };
  }
}

/// Each point of the circle stands for the place nearest to the centre, which moves on.
inline AddedTerms terms_on_line(const ProblemScales& scales, const Interval& circle) {
  AddedTerms terms = scales.problem.terms;

  terms.rotation = {};
  // Moves x to the place that it stands for, and gives that as a fraction of the circle from the centre.
  const auto place = [period = circle.length(), per_period = 1 / circle.length()](double& x, double centre) {
    const double turns = (x - centre) * per_period;
    const double whole = std::nearbyint(turns);
    x -= whole * period;
    return turns - whole;
  };
  const auto tapered = [taper = Taper(scales.problem.tolerance())](double g, double offset) {
    return g == 0 || Taper::is_zero_at(offset) ? 0 : taper(offset) * g;
  };
  const auto centre_at = [&scales, circle](double t) {
    return circle.middle() + scales.time_dependence.drift(t);
  };
  if (terms.source) {
    terms.source = [=, &own = scales.problem.terms, time = scales.problem.options.start,
                    centre = circle.middle()](double x, double t, double u) mutable {
      centre = std::exchange(time, t) == t ? centre : centre_at(t);
      const double offset = place(x, centre);
      return Taper::is_zero_at(offset) ? 0 : tapered(UserCalls{t}.source(own, x, t, u), offset);
    };
  }
  if (terms.source_on_arrays) {
    terms.source_on_arrays = [=, &own = scales.problem.terms](std::span<const double> x, double t,
                                                              std::span<double> u) {
      std::vector<double> places(x.begin(), x.end());
      std::vector<double> offsets(x.size());
      std::transform(places.begin(), places.end(), offsets.begin(),
                     [&, centre = centre_at(t)](double& point) { return place(point, centre); });
      own.source_on_arrays(places, t, u);
      std::transform(u.begin(), u.end(), offsets.begin(), u.begin(), tapered);
    };
  }
  return terms;
}

}  // namespace ono::detail
