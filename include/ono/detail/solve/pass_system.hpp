#pragma once

#include <cmath>
#include <optional>

#include <ono/detail/control/step_taker.hpp>
#include <ono/detail/exponential/adams_step.hpp>
#include <ono/detail/fourier/system.hpp>
#include <ono/detail/solve/line_kernel.hpp>
#include <ono/detail/solve/line_terms.hpp>
#include <ono/detail/terms/system.hpp>
#include <ono/solver/anderson.hpp>

namespace ono::detail {

using SolveSystem = SystemWithTerms<FourierSystem<double, AnyEquation, EigenFft>, /*can_dissipate=*/true>;

/// The coefficients of that system with n unknowns, from as many of the modes as fit.
inline Vector<double> coefficients_of_modes(const Modes& modes, Index n) {
  const Index degree = (n - 1) / 2;
  Vector<double> u = Vector<double>::Zero(n);
  u[2 * degree] = modes[0].real();
  for (Index k = 1; k <= std::min(degree, modes.size() - 1); ++k) {
    u[k - 1] = 2 * modes[k].real();
    u[degree + k - 1] = -2 * modes[k].imag();
  }
  return u;
}

inline Modes modes_of_coefficients(const Vector<double>& u) {
  const Index degree = (u.size() - 1) / 2;
  return tabulate<std::complex<double>>(degree + 1, [&](Index k) {
    return k == 0 ? std::complex(u[2 * degree]) : std::complex(u[k - 1] / 2, -u[degree + k - 1] / 2);
  });
}

/// The problem on one circle with so many unknowns, and a stepper for it. Explicit steps alias their
/// products, which is harmless while the finest modes are empty. Implicit steps are too long to follow the
/// alias of a hump.
class PassSystem {
 public:
  static constexpr int lowest_order = 4;
  static constexpr Index highest_order = 6;
  static constexpr Index starter_stages = 2;
  static constexpr Index implicit_stages = 6;
  using Explicit =
      StepTaker<SolveSystem, AdamsStep<SolveSystem, highest_order, starter_stages>, Anderson, NoCflCheck>;
  using Implicit =
      StepTaker<SolveSystem, ExponentialGaussStep<SolveSystem, implicit_stages>, Anderson, NoCflCheck>;

  /// Exponential Adams of this order, or for zero exponential Gauss.
  PassSystem(const Survey& survey, const Interval& circle, Index size, int adams_order)
      : system(terms_on(survey, circle), Periodic{circle.from, circle.to, size},
               survey.problem.equation.seen_from(grid_speed(survey.problem)), EigenFft{},
               /*aliased=*/adams_order > 0) {
    system.probes = false;
    if (survey.line) {
      stand_in_for_line(survey, circle.length());
    }
    if (adams_order > 0) {
      explicit_.emplace(system, Anderson{}, NoCflCheck{}, adams_order, /*biased=*/!survey.line);
    } else {
      implicit_.emplace(system, Anderson{}, NoCflCheck{});
    }
  }

  template <class Use>
  auto visit(const Use& use) {
    return explicit_ ? use(*explicit_) : use(*implicit_);
  }

  SolveSystem system;

 private:
  void stand_in_for_line(const Survey& survey, double period) {
    const Problem& problem = survey.problem;
    const double kappa = system.wavenumbers()[1];
    const auto dispersion = [&](double s) { return kappa * s * problem.equation.dispersion(kappa * s); };
    const Vector<double> frequencies = LineKernel::cut_off(dispersion, true);
    const AddedTerms::Dissipation damping = problem.terms.dissipation.value_or(AddedTerms::Dissipation{0, 0});
    const bool has_kink = std::fmod(damping.order, 2) != 0;
    const Vector<double> decays =
        has_kink ? LineKernel::cut_off(
                       [&](double s) { return -damping.rate * pow(kappa * s, damping.order); }, false)
                 : Vector<double>();
    for (Index k = 0; k < std::min(LineKernel::changed_modes, system.mode_count()); ++k) {
      const std::complex<double> rate = system.rates()[k];
      system.set_rate(k, {has_kink ? decays[k] : rate.real(),
                          k == 0 ? 0 : rate.imag() + (frequencies[k] - dispersion(static_cast<double>(k)))});
    }
    if (problem.terms.rotation.rate != 0) {
      system.own_term = LineRotation(survey, period, system.size());
    } else if (survey.line->levels.front) {
      const double source = source_against_ramp(survey, period, [&](Index k) {
        const auto s = static_cast<double>(k);
        return (k < LineKernel::changed_modes ? frequencies[k] : dispersion(s)) / (kappa * s);
      });
      system.own_term = [&survey, source](double t, SplitSpan<const double>, SplitSpan<double> sum) {
        const Levels levels = survey.levels_at(t);
        sum.re[0] += source * (levels.right - levels.left) *
                     UserCalls{t}.coefficient("dispersion", survey.problem.terms.dispersion, t);
      };
    }
  }

  /// On a line, each point of the circle stands for the place nearest to the centre, which moves on.
  static AddedTerms terms_on(const Survey& survey, const Interval& circle) {
    AddedTerms terms = survey.problem.terms;
    if (!survey.line) {
      return terms;
    }
    terms.rotation = {};
    // Moves x to the place that it stands for, and gives the taper there.
    const auto place = [&survey, circle](double& x, double centre) {
      x -= std::nearbyint((x - centre) / circle.length()) * circle.length();
      return survey.taper((x - centre) / circle.length());
    };
    const auto centre_at = [&survey, circle](double t) { return circle.middle() + survey.times.drift(t); };
    if (terms.source) {
      terms.source = [=, &own = survey.problem.terms, time = survey.problem.options.start,
                      centre = circle.middle()](double x, double t, double u) mutable {
        centre = std::exchange(time, t) == t ? centre : centre_at(t);
        const double weight = place(x, centre);
        return weight == 0 ? 0 : weight * UserCalls{t}.source(own, x, t, u);
      };
    }
    if (terms.source_on_arrays) {
      terms.source_on_arrays = [=, &own = survey.problem.terms](std::span<const double> x, double t,
                                                                std::span<double> u) {
        std::vector<double> places(x.begin(), x.end());
        std::vector<double> weights(x.size());
        std::transform(places.begin(), places.end(), weights.begin(),
                       [&, centre = centre_at(t)](double& point) { return place(point, centre); });
        own.source_on_arrays(places, t, u);
        std::transform(u.begin(), u.end(), weights.begin(), u.begin(),
                       [](double g, double weight) { return weight == 0 ? 0 : weight * g; });
      };
    }
    return terms;
  }

  std::optional<Explicit> explicit_;
  std::optional<Implicit> implicit_;
};

}  // namespace ono::detail
