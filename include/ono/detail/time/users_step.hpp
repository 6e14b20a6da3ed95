#pragma once

#include <cmath>
#include <cstdint>
#include <string>
#include <utility>

#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/time/step_errors.hpp>
#include <ono/detail/time/step_method.hpp>
#include <ono/detail/time/system_view.hpp>
#include <ono/stepper/concept.hpp>

namespace ono::detail {

/// A user's `OneStepMethod` as a `StepMethod`. Its error is estimated by step doubling.
template <SemiDiscreteSystem System, OneStepMethod Stepper>
class UsersStep {
  using Real = typename System::Real;
  using Time = TimeOf<Real>;

 public:
  static constexpr int stages = 1;
  static constexpr StepFailure failure = StepFailure::unstable;

  UsersStep(System& system, Stepper stepper) : system_(system), view_(system), stepper_(std::move(stepper)) {}

  static int order() { return Stepper::order; }
  static double courant() { return 1; }
  static double relative_rounding() { return static_cast<double>(epsilon<Real>()); }
  static double longest_ratio() { return 1; }
  std::int64_t evaluations() const { return view_.evaluations(); }
  static void remember(const StepRequest<Real>&, StepperMemory<Real>&) {}

  /// An estimate costs two steps.
  static int estimate_interval(const StepRequest<Real>&) { return 16; }

  static TimeStencil stencil(const StepRequest<Real>& request) {
    return TimeStencil::of_stages(stages, static_cast<double>(request.time), static_cast<double>(request.dt),
                                  0);
  }

  template <class Solver>
  SolverResult attempt(const Solver&, const StepRequest<Real>& request, Vector<Real>& out) {
    out = request.u;
    return {take(out, request.time, request.dt), 1};
  }

  template <class Solver>
  void estimate(const Solver&, const StepRequest<Real>& request, const Vector<Real>& out,
                StepErrors& errors) {
    const Real unit = reciprocal_or_zero(norm(out));
    system_.band_norms(out.data(), unit, errors.size);
    const double relative = begin_estimate(errors, static_cast<double>(unit));

    const Time half = request.dt / 2;
    Vector<Real> error = request.u;
    if (!take(error, request.time, half) || !take(error, request.time + half, half)) {
      error.setZero();
    }
    const auto richardson = Real(1 / (1 - std::ldexp(1.0, -order())));
    combine<Real>(richardson, out, -richardson, error, error);
    system_.band_norms(error.data(), unit, errors.secular);
    errors.secular *= relative;

    // An error along u changes its size, and so the speed of a soliton for good.
    const Real size = norm(out) * unit;
    errors.amplitude_error = size > 0 ? static_cast<double>(dot(error, out) * unit * unit) : 0;
    const Real nonlinear = norm(view_.flux(request.time + request.dt, out));
    errors.phase_per_step =
        static_cast<double>(abs(Real(request.dt)) * nonlinear * reciprocal_or_zero(norm(view_.mass(out))));
  }

 private:
  /// Returns whether u is still finite.
  bool take(Vector<Real>& u, const Time& time, const Time& dt) {
    view_.time = time;
    if constexpr (requires { stepper_.step(view_, u, time, dt); }) {
      stepper_.step(view_, u, time, dt);
    } else {
      stepper_.step(view_, u, static_cast<double>(time), static_cast<double>(dt));
    }
    require(u.size() == system_.size(), "the stepper leaves ", u.size(), " numbers in u, but the scheme has ",
            system_.size());
    return is_finite(dot(u, u));
  }

  System& system_;
  SystemView<System> view_;
  Stepper stepper_;
};

/// What the driver sees of a stepper, which for the library's own is the stepper itself.
template <class Stepper>
struct DrivenStepper : Stepper {};

template <OneStepMethod Stepper>
struct DrivenStepper<Stepper> {
  static_assert(Stepper::order >= 1, "ono: a stepper's order must be at least 1");
  static constexpr bool adaptive = false;
  static constexpr bool exponential = false;

  template <class System>
  using Method = UsersStep<System, Stepper>;

  static std::string description() { return "a stepper of your own"; }
};

}  // namespace ono::detail
