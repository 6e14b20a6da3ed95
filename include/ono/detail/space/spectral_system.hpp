#pragma once

#include <utility>

#include <ono/detail/fft/trig_grid.hpp>
#include <ono/detail/space/equation_terms.hpp>
#include <ono/detail/space/measures.hpp>
#include <ono/detail/space/system_concept.hpp>

namespace ono::detail {

/// What the systems of the two spectral spaces share: M = I, and the flux is taken on a `TrigGrid`. The
/// `System` says how: `to_grid(u, modes)` gives the modes of u there, and `differentiate(modes, out)` takes
/// those of f(u) to F.
template <class System, class Real, class Equation>
class SpectralSystem : public Autonomous<Real> {
 public:
  static constexpr double inverse_constant = 0;
  static constexpr bool solves_exactly() { return true; }
  static constexpr bool is_weighted() { return false; }

  const Equation& equation() const { return equation_; }

  void mass(const Real* u, Real* out) const { copy(system().size(), u, out); }
  void solve_mass(Real*) const {}

  void flux(const TimeOf<Real>&, const Real* u, Real* out) {
    system().to_grid(u, grid_.modes());
    system().differentiate(grid_.flux_modes(pointwise_flux(equation_)), out);
  }

  bool takes_together(Index stages) const { return grid_.takes_together(stages); }

  template <Index s>
  void flux_of_stages(const Array<TimeOf<Real>, s>&, const Real* u, Real* out) {
    const auto stages = grid_.template stage_arrays<s>();
    for (Index j = 0; j < s; ++j) {
      system().to_grid(u + j * system().size(), stages[j]);
    }
    grid_.flux_of_stages(stages, pointwise_flux(equation_));
    for (Index j = 0; j < s; ++j) {
      system().differentiate(stages[j], out + j * system().size());
    }
  }

  Real flux_speed(const Vector<Real>& u) {
    system().to_grid(u.data(), grid_.modes());
    return largest_flux_speed<Real>(equation_, grid_.length(),
                                    [u = grid_.unordered_values()](Index j) { return u[j]; });
  }

 protected:
  SpectralSystem(Equation equation, TrigGrid<Real> grid)
      : equation_(std::move(equation)), grid_(std::move(grid)) {}

  Equation equation_;
  TrigGrid<Real> grid_;

 private:
  const System& system() const { return static_cast<const System&>(*this); }
};

}  // namespace ono::detail
