#pragma once

#include <concepts>
#include <string>
#include <type_traits>
#include <utility>

#include <ono/detail/fft/real_fft.hpp>
#include <ono/detail/problem/problem.hpp>
#include <ono/detail/scheme/engine.hpp>
#include <ono/element/fourier.hpp>
#include <ono/stepper/exponential_gauss.hpp>

namespace ono::detail {

/// The accuracy of a picture, and of most measurements, with room to spare.
inline constexpr double default_tolerance = 1e-6;

/// The problem of a call of `solve`. Policies are sorted and checked as for a scheme, and only the equation
/// and the terms count.
template <class Region, class... Given>
Problem problem_of(const Region& region, Vectorised data, SolveOptions options, const Given&... given) {
  using P = Policies<OwnFft, Fourier, ExponentialGauss<2>, Given...>;
  constexpr bool on_line = std::same_as<Region, Line>;
  if (on_line && region.a == region.b) {
    require_finite("the bound a", region.a);
  } else if (on_line) {
    require_ascending(region.a, region.b);
  } else {
    checked_domain<double>(Periodic{region.a, region.b, min_elements});
  }

  Problem problem{
      region.a,        region.b,
      on_line,         std::move(options),
      std::move(data), SolveEquation(AnyEquation(validated_argument<typename P::Equation>(given...)))};
  problem.places = problem.options.breaks;
  problem.set_up["equation"] = description_among<typename P::Equation>(given...);
  P::for_each_term([&]<class T>(std::type_identity<T>) {
    TermTraits<T>::add(validated_argument<T>(given...), problem.terms);
    problem.set_up[TermTraits<T>::name] = description_among<T>(given...);
  });
  if (problem.terms.dissipation && problem.terms.dissipation->rate == 0) {
    problem.terms.dissipation.reset();
  }
  return problem;
}

}  // namespace ono::detail
