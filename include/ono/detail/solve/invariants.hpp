#pragma once

#include <ono/core/state.hpp>
#include <ono/detail/approx/series.hpp>
#include <ono/detail/space/equation_terms.hpp>

namespace ono::detail {

/// The invariants of u in the parts that are linear in it, quadratic in each mode, and the rest.
struct InvariantParts {
  InvariantParts() = default;

  /// From u on a circle, as modes and as values on a grid.
  InvariantParts(const AnyEquation& equation, double period, const Modes& modes, const Vector<double>& values)
      : mass(modes[0].real() * period), momenta(tabulate<double>(modes.size(), [&](Index k) {
          return (k == 0 ? 0.5 : 1) * period * squared_modulus(modes[k]);
        })) {
    const auto& f = equation.detail_polynomial();
    for (const double u : values) {
      potential_energy += f ? (2 * f->square / 3 + f->cube / 2 * u) * u * u * u : 2 * potential(equation, u);
    }
    potential_energy *= period / static_cast<double>(values.size());
  }

  InvariantParts(const AnyEquation& equation, const Series& u)
      : InvariantParts(equation, u.period, u.modes,
                       values_of_modes(u.modes, fast_length(2 * u.modes.size()))) {}

  void add(const InvariantParts& other, double weight) {
    mass += weight * other.mass;
    potential_energy += weight * other.potential_energy;
    momenta.conservativeResizeLike(Vector<double>::Zero(std::max(momenta.size(), other.momenta.size())));
    momenta.head(other.momenta.size()) += weight * other.momenta;
  }

  Invariants<double> sum(const AnyEquation& equation, double period) const {
    Invariants<double> q{mass, momenta.sum(), potential_energy};
    const double kappa = 2 * pi<double>() / period;
    q.energy -= 2 * dot(momenta, symbols_of(equation, tabulate<double>(momenta.size(), [=](Index k) {
                                              return kappa * static_cast<double>(k);
                                            })));
    return q;
  }

  double mass = 0;
  Vector<double> momenta;
  double potential_energy = 0;
};

inline Invariants<double> invariants_of(const AnyEquation& equation, const Series& u) {
  return InvariantParts(equation, u).sum(equation, u.period);
}

}  // namespace ono::detail
