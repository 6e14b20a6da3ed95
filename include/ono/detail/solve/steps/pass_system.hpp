#pragma once

#include <optional>

#include <ono/detail/solve/line/line_terms.hpp>
#include <ono/detail/solve/steps/pass_plan.hpp>
#include <ono/detail/space/fourier_system.hpp>
#include <ono/detail/space/system_with_terms.hpp>
#include <ono/detail/time/adams_step.hpp>
#include <ono/detail/time/step_taker.hpp>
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
  static constexpr Index starter_stages = 2;   // They take only a few short steps.
  static constexpr Index implicit_stages = 6;  // From 4 to 8 they are about equally quick.
  using Explicit =
      StepTaker<SolveSystem, AdamsStep<SolveSystem, StepperChoice::highest_order, starter_stages>, Anderson,
                NoCflCheck>;
  using Implicit =
      StepTaker<SolveSystem, ExponentialGaussStep<SolveSystem, implicit_stages>, Anderson, NoCflCheck>;

  PassSystem(const ProblemScales& scales, const PassPlan& plan)
      : system(terms_on(scales, plan.circle), Periodic{plan.circle.from, plan.circle.to, plan.size},
               scales.problem.equation.seen_from(grid_speed(scales.problem)), EigenFft{},
               /*aliased=*/!plan.stepper.is_implicit() && plan.aliased) {
    system.looks_for_pulses = false;
    if (scales.line) {
      if (DampedTails::exist(scales.problem.terms)) {
        tails.emplace(scales, plan.circle.length());
      }
      stand_in_for_line(system, scales, plan.circle.length(), tails);
    }
    if (plan.stepper.is_implicit()) {
      implicit_.emplace(system, Anderson{}, NoCflCheck{});
    } else {
      explicit_.emplace(system, Anderson{}, NoCflCheck{}, plan.stepper.adams_order, /*biased=*/!scales.line);
    }
  }

  template <class Use>
  auto visit(const Use& use) {
    return explicit_ ? use(*explicit_) : use(*implicit_);
  }

  SolveSystem system;
  std::optional<DampedTails> tails;

 private:
  std::optional<Explicit> explicit_;
  std::optional<Implicit> implicit_;
};

}  // namespace ono::detail
