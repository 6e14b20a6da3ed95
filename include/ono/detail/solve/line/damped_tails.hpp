#pragma once

#include <cmath>
#include <optional>

#include <ono/detail/solve/line/line_kernel.hpp>
#include <ono/detail/solve/steps/grids.hpp>

namespace ono::detail {

/// A damping whose symbol has a kink spreads mass into tails that no circle holds. With `LineKernel` that
/// mass leaves the circle for good, whereas on the line a part of it comes back. So does all of a constant
/// level. It comes from so far away that it only raises the mean, and this class is the source that does so.
class DampedTails {
 public:
  static bool exist(const AddedTerms& terms) { return std::fmod(terms.damping().order, 2) != 0; }

  DampedTails(const ProblemScales& scales, double period) : scales_(scales), period_(period) {
    const AddedTerms::Dissipation damping = scales.problem.terms.damping();
    const auto on_line = [&](double s) { return -damping.rate_at(2 * pi<double>() * s / period); };
    Vector<double> old_rates = LineKernel::places();
    std::transform(old_rates.begin(), old_rates.end(), old_rates.begin(), on_line);
    rates = LineKernel::cut_off(old_rates, false);

    // Far out the waves are linear, and those of the data's mass M alone. With λ(s) the rate at s times the
    // fundamental, the line has more than the circle by δ = (2M/P) [∫ e^{λt} ds − Σ' e^{λ_k t}]. The source
    // that makes up for that is δ' − λ_0 δ.
    const Levels levels = scales.geometry->levels_at(scales.problem.options.start);
    const double mass =
        (scales.data.mean() - (levels.left + levels.right) / 2) * scales.first_circle.length();
    const auto source = [&](double elapsed) {
      const auto term = [&](double s, double rate) {
        return (rate - rates[0]) * exp(rate * elapsed) * long_waves(s);
      };
      double sum = LineKernel::integral([&](double s) { return term(s, on_line(s)); });
      for (Index k = 1; k < LineKernel::integrated_modes; ++k) {
        const auto s = static_cast<double>(k);
        sum -= term(s, k < rates.size() ? rates[k] : on_line(s));
      }
      return 2 * mass / period * sum;
    };
    if (gain(scales.problem.terms) > 1) {
      of_mass_.emplace(source, std::vector{0.0, scales.problem.span()},
                       1 / squared_modulus(tuning::gain_of_tails), tuning::halvings_of_modes);
    }
  }

  /// By how much that is expected to lower the error of a circle on which no sponge acts. From order 1 on the
  /// tails are too short to be worth it, and a source or rotation changes the mass.
  static double gain(const AddedTerms& terms) {
    return exist(terms) && terms.damping().order < 1 && !terms.source && terms.rotation.rate == 0
               ? tuning::gain_of_tails
               : 1;
  }

  bool has_source() const {
    return of_mass_ || !scales_.geometry->levels_at(scales_.problem.options.start).are_zero();
  }

  /// What it adds to the rate of the mean.
  double source(double time) const {
    const Levels levels = scales_.geometry->levels_at(time);
    return (of_mass_ ? (*of_mass_)(scales_.problem.elapsed(time)) : 0) -
           rates[0] * (levels.left + levels.right) / 2;
  }

  /// What leaves the circle during a step, by the trapezoidal rule.
  double mass_lost(const Ends::Mean& from, const Ends::Mean& to) const {
    const auto rate = [&](const Ends::Mean& mean) { return rates[0] * mean.value + source(mean.time); };
    return -period_ * (to.time - from.time) * (rate(from) + rate(to)) / 2;
  }

  Vector<double> rates;  // Those of the modes that the kernel changes.

 private:
  /// A weight that is flat at the kink, and all but zero at the last mode that is integrated.
  static double long_waves(double s) {
    constexpr double width = 8;
    const double square = squared_modulus(s / width);
    return (1 + square) * exp(-square);
  }

  const ProblemScales& scales_;
  double period_;
  std::optional<Function> of_mass_;
};

}  // namespace ono::detail
