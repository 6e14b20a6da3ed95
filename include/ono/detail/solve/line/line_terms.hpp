#pragma once

#include <algorithm>
#include <cmath>
#include <optional>
#include <span>
#include <vector>

#include <ono/detail/problem/scales.hpp>
#include <ono/detail/solve/line/damped_tails.hpp>
#include <ono/detail/solve/line/line_kernel.hpp>
#include <ono/detail/space/system_concept.hpp>

// What makes the equation on a circle that of a line: its kernel, its rotation, its bore and its sources.
namespace ono::detail {

/// The places of a grid on the circle of a pass, as fractions of it from the centre of the core, and the
/// taper there.
class TaperedGrid {
 public:
  TaperedGrid(const ProblemScales& scales, double period) : scales_(scales), period_(period) {}

  void move_to(double time, Index size) {
    const double moved = scales_.core_shift(time) / period_;
    if (offsets.size() != size || moved != shift) {
      shift = moved;
      offsets = tabulate<double>(size, [&](Index j) {
        const double offset = static_cast<double>(j) / static_cast<double>(size) - 0.5 - moved;
        return offset - std::nearbyint(offset);
      });
      taper = tabulate<double>(size, [&](Index j) { return scales_.taper(offsets[j]); });
    }
  }

  double shift = 0;  // The place of the seam.
  Vector<double> offsets;
  Vector<double> taper;

 private:
  const ProblemScales& scales_;
  double period_;
};

/// γ ∫u, taken from the seam on the quiet side. It is multiplied by the taper, which stretches the long waves
/// that leave the core until they vanish, and reflects none.
class LineRotation {
 public:
  LineRotation(const ProblemScales& scales, double period, Index size)
      : problem_(scales.problem), period_(period), size_(size), grid_(scales, period) {}

  void operator()(double time, SplitSpan<const double> u, SplitSpan<double> sum) {
    const double rate = UserCalls{time}.rate("rotation", problem_.terms.rotation, time);
    const double quiet = rate * problem_.direction() > 0 ? 0.5 : -0.5;
    const double kappa = 2 * pi<double>() / period_;
    grid_.move_to(time, size_);
    const Series of_waves{
        0, 1, tabulate<std::complex<double>>((size_ + 1) / 2, [&](Index k) {
          return k == 0 ? 0.0 : std::complex(u.im[k], -u.re[k]) / (kappa * static_cast<double>(k));
        })};
    Vector<double> integral = values_of_modes(of_waves.modes, size_);
    const double at_seam = grid_.shift == 0 ? integral[0] : of_waves(grid_.shift);
    for (Index j = 0; j < size_; ++j) {
      integral[j] =
          rate * grid_.taper[j] * (integral[j] - at_seam + u.re[0] * period_ * (grid_.offsets[j] - quiet));
    }
    const Modes term = modes_of_values(integral);
    for (Index k = 0; k < term.size(); ++k) {
      sum.set(k, sum[k] + term[k]);
    }
  }

 private:
  const Problem& problem_;
  double period_;
  Index size_;
  TaperedGrid grid_;
};

/// If the symbol has a kink, the ramp that closes a bore makes the level of the whole core drift, at a rate
/// of order 1/P². This source undoes that. It is what a smooth front of unit height lacks at its centre,
/// against the line. `lag(k)` is the circle's own dispersion at its mode k.
template <class Lag>
double source_against_ramp(const ProblemScales& scales, double period, const Lag& lag) {
  constexpr double front = 14;    // Its steepness. It then fits into the core.
  constexpr double vanished = 6;  // There exp(−s²) is rounding.
  constexpr int cells = 32;       // Of the quadrature, which is then exact to rounding.
  const auto slope_of_step = [](double mode, double steepness) {
    return exp(-squared_modulus(pi<double>() * mode / steepness));
  };
  double lacking = 0;
  // The integral over the modes, in their square root for the kink's sake.
  const GaussRule<double>& rule = gauss_rule<double, 8>();
  const double cell = sqrt(vanished * front / pi<double>()) / cells;
  for (Index j = 0; j < cells * rule.size(); ++j) {
    const Index q = j % rule.size();
    const double root =
        cell * (static_cast<double>(j - q) / static_cast<double>(rule.size()) + rule.nodes[q]);
    lacking += cell * rule.weights[q] * 2 * root * slope_of_step(root * root, front) *
               scales.problem.equation.dispersion(2 * pi<double>() * root * root / period);
  }
  const double steepness = scales.taper.ramp_steepness();
  for (Index k = 1; pi<double>() * static_cast<double>(k) < vanished * steepness; ++k) {
    const auto mode = static_cast<double>(k);
    lacking -= lag(k) * (slope_of_step(mode, front) - (k % 2 == 0 ? 1 : -1) * slope_of_step(mode, steepness));
  }
  return 2 * lacking / period;
}

/// Changes the linear rates of a system on a circle, and adds the terms above where they apply.
template <DiagonalSystem System>
void stand_in_for_line(System& system, const ProblemScales& scales, double period,
                       const std::optional<DampedTails>& tails) {
  const Problem& problem = scales.problem;
  const double kappa = system.wavenumbers()[1];
  const auto dispersion = [&](double s) { return kappa * s * problem.equation.dispersion(kappa * s); };
  const Vector<double> frequencies = LineKernel::cut_off(dispersion, true);
  for (Index k = 0; k < std::min(LineKernel::changed_modes, system.mode_count()); ++k) {
    const std::complex<double> rate = system.rates()[k];
    system.set_rate(k, {tails ? tails->rates[k] : rate.real(),
                        k == 0 ? 0 : rate.imag() + (frequencies[k] - dispersion(static_cast<double>(k)))});
  }
  if (problem.terms.rotation.rate != 0) {
    system.own_term = LineRotation(scales, period, system.size());
  } else if (scales.line->levels.front || (tails && tails->has_source())) {
    const auto lag = [&](Index k) {
      const auto s = static_cast<double>(k);
      return (k < LineKernel::changed_modes ? frequencies[k] : dispersion(s)) / (kappa * s);
    };
    const double source = scales.line->levels.front ? source_against_ramp(scales, period, lag) : 0;
    system.own_term = [&scales, &tails, source](double t, SplitSpan<const double>, SplitSpan<double> sum) {
      const Levels levels = scales.levels_at(t);
      sum.re[0] += (tails ? tails->source(t) : 0) +
                   source * (levels.right - levels.left) *
                       UserCalls{t}.coefficient("dispersion", scales.problem.terms.dispersion, t);
    };
  }
}

/// On a line, each point of the circle stands for the place nearest to the centre, which moves on.
inline AddedTerms terms_on(const ProblemScales& scales, const Interval& circle) {
  AddedTerms terms = scales.problem.terms;
  if (!scales.line) {
    return terms;
  }
  terms.rotation = {};
  // Moves x to the place that it stands for, and gives that as a fraction of the circle from the centre.
  const auto place = [period = circle.length(), per_period = 1 / circle.length()](double& x, double centre) {
    const double turns = (x - centre) * per_period;
    const double whole = std::nearbyint(turns);
    x -= whole * period;
    return turns - whole;
  };
  const auto tapered = [&scales](double g, double offset) {
    return g == 0 || Taper::is_zero_at(offset) ? 0 : scales.taper(offset) * g;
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
