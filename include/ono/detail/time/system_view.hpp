#pragma once

#include <algorithm>
#include <cstdint>
#include <list>

#include <ono/core/errors.hpp>
#include <ono/detail/base/gmres.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/system_concept.hpp>

namespace ono::detail {

/// The `StepperSystem` of a scheme. It keeps the factors for the latest few τ.
template <SemiDiscreteSystem System>
class SystemView {
 public:
  using Real = typename System::Real;
  using Vector = ono::Vector<Real>;
  using Time = TimeOf<Real>;

  explicit SystemView(System& system) : system_(system) {}

  Vector mass(const Vector& u) {
    Vector out = room_for(u, "mass");
    system_.mass(u.data(), out.data());
    return out;
  }

  Vector dispersion(const Vector& u) {
    Vector out = room_for(u, "dispersion");
    system_.dispersion(u.data(), out.data());
    return out;
  }

  Vector flux(const Time& t, const Vector& u) {
    Vector out = room_for(u, "flux");
    ++evaluations_;
    system_.flux(t, u.data(), out.data());
    return out;
  }

  Vector solve(const Time& step, const Vector& r) {
    require_finite("the τ of the system's `solve`", step);
    const auto tau = Real(step);
    Vector work = room_for(r, "solve");
    auto& resolvent = factors_for(tau);
    Vector x = r;
    system_.solve(resolvent, x.data(), false);
    if (system_.solves_exactly() || !is_finite(norm(x))) {
      return x;
    }
    const auto preconditioned = [&](const Vector& v, Vector& image) {
      system_.mass(v.data(), image.data());
      if (tau != 0) {
        system_.dispersion(v.data(), work.data());
        combine<Real>(1, image, tau, work, image);
      }
      system_.solve(resolvent, image.data(), false);
    };
    if (!gmres<Real>(preconditioned, x)) {
      const auto length = static_cast<double>(abs(tau));
      throw ConvergenceError(message("the system's `solve` does not converge for τ = ", tau,
                                     "; take shorter steps, or a gentler weight"),
                             static_cast<double>(time), length / 2);
    }
    return x;
  }

  Vector propagate(const Time& t, const Vector& u) {
    static_assert(DiagonalSystem<System>,
                  "ono: the system's `propagate` needs the element Fourier; use `solve`");
    Vector out = room_for(u, "propagate");
    if constexpr (DiagonalSystem<System>) {
      const auto modes = system_.input_modes();
      system_.to_modes(u.data(), modes);
      for (Index k = 0; k < system_.mode_count(); ++k) {
        const auto rate = system_.rates()[k];
        const auto turn = exp_i<Real>(Real(t) * system_.scales().dispersion * rate.imag());
        modes.set(k, fast_product(modes[k], turn) * Real(exp(Real(t) * rate.real())));
      }
      system_.from_modes(modes, out.data());
    }
    return out;
  }

  std::int64_t evaluations() const { return evaluations_; }

  Time time = 0;  // Of the step that is being taken, for messages.

 private:
  struct Factors {
    Real tau;
    LinearScales<Real> scales;
    typename System::template Resolvent<1> resolvent;
  };

  Vector room_for(const Vector& given, const char* member) const {
    require(given.size() == system_.size(), "the system's `", member, "` is given ", given.size(),
            " numbers, but the scheme has ", system_.size());
    return Vector(given.size());
  }

  auto& factors_for(const Real& tau) {
    constexpr std::size_t most_kept = 8;  // Four τ for a step, and as many for its halves.
    const LinearScales<Real> scales = system_.scales();
    const auto found = std::find_if(factors_.begin(), factors_.end(), [&](const Factors& kept) {
      return kept.tau == tau && kept.scales == scales;
    });
    if (found != factors_.end()) {
      factors_.splice(factors_.begin(), factors_, found);
    } else {
      if (factors_.size() == most_kept) {
        factors_.pop_back();
      }
      Factors fresh{tau, scales, system_.template resolvent<1>()};
      system_.factor(fresh.resolvent, tau);
      factors_.push_front(std::move(fresh));
    }
    return factors_.front().resolvent;
  }

  System& system_;
  std::list<Factors> factors_;  // The latest first.
  std::int64_t evaluations_ = 0;
};

}  // namespace ono::detail
