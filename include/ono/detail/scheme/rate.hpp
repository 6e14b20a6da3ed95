#pragma once

#include <ono/detail/base/gmres.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/system_concept.hpp>

namespace ono::detail {

/// u' = M⁻¹(F − D u). With a weight `solve_mass` is only nearly right, and GMRES finishes the job.
template <SemiDiscreteSystem System, class Real = typename System::Real>
Vector<Real> rate_of(System& system, const TimeOf<Real>& time, const Vector<Real>& u) {
  system.begin_step(time, 0);
  Vector<Real> load(u.size());
  Vector<Real> dispersed(u.size());
  system.flux(time, u.data(), load.data());
  system.dispersion(u.data(), dispersed.data());
  combine<Real>(1, load, -1, dispersed, load);
  system.solve_mass(load.data());
  const auto preconditioned = [&](const Vector<Real>& v, Vector<Real>& image) {
    system.mass(v.data(), image.data());
    system.solve_mass(image.data());
  };
  require(!system.is_weighted() || !is_finite(norm(load)) || gmres<Real>(preconditioned, load),
          "the weight changes too much within an element to solve with the mass matrix; take more elements");
  return load;
}

}  // namespace ono::detail
