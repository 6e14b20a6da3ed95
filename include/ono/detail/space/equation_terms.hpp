#pragma once

#include <functional>
#include <limits>
#include <type_traits>

#include <ono/detail/approx/gauss_rule.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/pack.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/equation/any_equation.hpp>

// What the library derives from the flux and the symbol of an equation.
namespace ono::detail {

/// m(k), refused unless finite.
template <class Real, EquationPolicy Equation>
Real symbol_of(const Equation& equation, const Real& k) {
  return checked_symbol(static_cast<Real>(equation.symbol(k)), k);
}

/// The same for many. An equation whose symbol is costly gets them all in one call.
template <class Real, EquationPolicy Equation>
Vector<Real> symbols_of(const Equation& equation, Vector<Real> k) {
  if constexpr (requires(std::span<Real> all) { equation.detail_replace_by_symbol(all); }) {
    equation.detail_replace_by_symbol({k.data(), static_cast<std::size_t>(k.size())});
  } else {
    std::for_each(k.begin(), k.end(), [&](Real& value) { value = symbol_of(equation, value); });
  }
  return k;
}

template <EquationPolicy Equation>
int flux_degree_of(const Equation& equation) {
  if constexpr (std::derived_from<Equation, AnyEquation>) {
    return equation.degree();
  } else {
    return Equation::flux_degree;
  }
}

/// f of each number in a pack.
template <EquationPolicy Equation, class P, class Real = typename P::Scalar>
ONO_DETAIL_INLINE P flux_of(const Equation& equation, const P& u) {
  return each_lane(u, [&equation](const Real& value) { return static_cast<Real>(equation.flux(value)); });
}

/// f(u) − current · u, as a function of packs. It holds a copy of a small equation, which no store can alias.
template <EquationPolicy Equation, class Real = double>
requires(!std::derived_from<Equation, AnyEquation> ||
         !std::same_as<Real, double>) auto pointwise_flux(const Equation& equation, const Real& current = 0) {
  constexpr bool compact = std::is_trivially_copy_constructible_v<Equation> && sizeof(Equation) <= 64;
  using Held = std::conditional_t<compact, Equation, std::reference_wrapper<const Equation>>;
  return [held = Held(equation), current]<class P>(const P& u) {
    P flux = flux_of<Equation>(held, u);
    flux.subtract_product(P::all(typename P::Scalar(current)), u);
    return flux;
  };
}

/// The same for an equation that is chosen at run time. The usual fluxes cost no call.
template <EquationPolicy Equation>
requires std::derived_from<Equation, AnyEquation>
auto pointwise_flux(const Equation& equation, double current = 0) {
  return
      [&equation, current, is_known = equation.detail_polynomial().has_value(),
       known = equation.detail_polynomial().value_or(AnyEquation::DetailPolynomial{})]<class P>(const P& u) {
        if (is_known) {
          return ((P::all(known.cube) * u + P::all(known.square)) * u - P::all(current)) * u;
        }
        Array<double, P::width> lanes;
        u.store(lanes.data());
        equation.detail_replace_by_flux({lanes.data(), lanes.size()});
        return P::load(lanes.data()) - P::all(current) * u;
      };
}

template <PowerLawEquation Equation>
double dispersion_order(const Equation& equation) {
  if constexpr (HilbertEquation<Equation>) {
    return 1;
  } else {
    return equation.dispersion_order();
  }
}

/// The β of a `PowerLawEquation`. A long lever keeps a large m(0) from costing digits.
template <class Real, PowerLawEquation Equation>
Real dispersion_coefficient(const Equation& equation) {
  const Real lever = 1 << 30;
  return (symbol_of(equation, lever) - symbol_of(equation, Real(0))) /
         pow(lever, Real(dispersion_order(equation)));
}

/// Refuses an equation whose claim of a power law is false for the waves that a mesh holds.
template <class Real, PowerLawEquation Equation>
void require_power_law(const Equation& equation, const Real& spacing) {
  constexpr int octaves = 26;
  constexpr double mismatch = 1e-6;
  const Real drift = symbol_of(equation, Real(0));
  const Real beta = dispersion_coefficient<Real>(equation);
  Real k = 10 / spacing;
  for (int octave = 0; octave < octaves; ++octave, k /= 2) {
    const Real value = symbol_of(equation, k);
    const Real law = beta * pow(k, Real(dispersion_order(equation)));
    require(abs(value - drift - law) <= Real(mismatch) * (abs(law) + abs(drift)),
            HilbertEquation<Equation>
                ? "the equation declares hilbert_dispersion, but its symbol is not m(0) + β|k|"
                : "the equation declares a dispersion_order, but its symbol is not m(0) + β|k|^order",
            ": it is ", drift, " at k = 0 and ", value, " at k = ", k,
            "; remove the declaration, and use a Periodic domain");
  }
}

/// G(u) = ∫ f from 0 to u.
template <class Real, EquationPolicy Equation>
Real potential(const Equation& equation, const Real& u) {
  const auto& rule = gauss_rule<Real, Equation::flux_degree / 2 + 3>();
  Real sum = 0;
  for (Index q = 0; q < rule.size(); ++q) {
    sum += rule.weights[q] * static_cast<Real>(equation.flux(Real(u * rule.nodes[q])));
  }
  return sum * u;
}

/// f'(u), by a central difference. Its long stride is exact for a quadratic flux.
template <class Real, EquationPolicy Equation>
Real flux_speed(const Equation& equation, const Real& u) {
  // Below this size the flux underflows.
  if (u * u < std::numeric_limits<Real>::min() / epsilon<Real>()) {
    return 0;
  }
  const Real stride = Equation::flux_degree <= 2 ? u : Real(u / 128);
  return static_cast<Real>(equation.flux(Real(u + stride)) - equation.flux(Real(u - stride))) / (2 * stride);
}

}  // namespace ono::detail
