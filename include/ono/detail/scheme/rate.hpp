#pragma once

#include <vector>

#include <ono/detail/base/gmres.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/space/system_concept.hpp>

namespace ono::detail {

/// u' = M⁻¹(F − D u). With a weight `solve_mass` is only nearly right, and GMRES finishes the job.
template <SemiDiscreteSystem System, class Real = typename System::Real>
Vector<Real> rate_of(System& system, const TimeOf<Real>& time, const Vector<Real>& u) {
  system.begin_step(time, 0);
  Vector<Real> load(u.size());
  Vector<Real> rate(u.size());
  system.flux(time, u.data(), load.data());
  system.dispersion(u.data(), rate.data());
  combine<Real>(1, load, -1, rate, load);
  system.solve_mass(load.data());
  rate = load;
  if (system.is_weighted()) {
    constexpr int cycles = 4;
    constexpr std::size_t dimension = 12;
    const auto apply = [&](const Vector<Real>& v, Vector<Real>& image) {
      system.mass(v.data(), image.data());
      system.solve_mass(image.data());
    };
    const Real target = 16 * epsilon<Real>() * norm(load);
    std::vector<Vector<Real>> basis(dimension + 1, load);
    for (int cycle = 0; cycle < cycles; ++cycle) {
      apply(rate, basis[0]);
      combine<Real>(1, load, -1, basis[0], basis[0]);
      if (gmres_cycle<Real>(apply, basis, target, rate) <= target) {
        break;
      }
    }
  }
  return rate;
}

}  // namespace ono::detail
