#pragma once

#include <optional>

#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/solve/steps/grids.hpp>
#include <ono/detail/time/adams_step.hpp>
#include <ono/detail/time/step_taker.hpp>
#include <ono/solver/anderson.hpp>

namespace ono::detail {

/// The problem on one circle with so many unknowns, and a stepper for it. Explicit steps alias their
/// products, which is harmless while the finest modes are empty. Implicit steps are too long to follow the
/// alias of a hump.
class PassSystem {
 public:
  using Explicit =
      StepTaker<SolveSystem, AdamsStep<SolveSystem, StepperChoice::highest_order, tuning::starter_stages>,
                Anderson, NoCflCheck>;
  using Implicit = StepTaker<SolveSystem, ExponentialGaussStep<SolveSystem, tuning::implicit_stages>,
                             Anderson, NoCflCheck>;

  PassSystem(const ProblemScales& scales, const PassPlan& plan, Ends& ends)
      : system(ends.terms(), Periodic{plan.circle.from, plan.circle.to, plan.size},
               scales.problem.equation.seen_from(grid_speed(scales.problem)), OwnFft{},
               /*aliased=*/!plan.stepper.is_implicit() && plan.aliased) {
    system.looks_for_pulses = false;
    ends.adapt(system);
    if (plan.stepper.is_implicit()) {
      implicit_.emplace(system, Anderson{}, NoCflCheck{});
    } else {
      explicit_.emplace(system, Anderson{}, NoCflCheck{}, plan.stepper.adams_order,
                        /*biased=*/scales.geometry->is_closed() || scales.is_train());
    }
  }

  template <class Use>
  auto visit(const Use& use) {
    return explicit_ ? use(*explicit_) : use(*implicit_);
  }

  SolveSystem system;

 private:
  std::optional<Explicit> explicit_;
  std::optional<Implicit> implicit_;
};

}  // namespace ono::detail
