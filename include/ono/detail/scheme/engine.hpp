#pragma once

#include <limits>
#include <mutex>
#include <string>
#include <type_traits>

#include <ono/core/set_up.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/parallel.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/base/vector_ops.hpp>
#include <ono/detail/finite_element/system.hpp>
#include <ono/detail/scheme/driver.hpp>
#include <ono/detail/scheme/options.hpp>
#include <ono/detail/scheme/policies.hpp>
#include <ono/detail/space/domain_checks.hpp>
#include <ono/element/concept.hpp>

namespace ono::detail {

template <class Policy, class... Arguments>
Policy validated_argument(const Arguments&... arguments) {
  return detail::validated(argument<Policy>(arguments...));
}

template <class Policy, class... Arguments>
std::string description_among(const Arguments&... arguments) {
  if constexpr (Described<Policy> &&
                (std::default_initializable<Policy> || count_of < Policy, Arguments... >> 0)) {
    return argument<Policy>(arguments...).description();
  } else {
    return "custom";
  }
}

/// The semi-discrete system that the policies ask for.
template <class Element, class P>
struct SystemOf {
  using Type = FiniteElementSystem<typename P::Real, Element, typename P::Quadrature, typename P::Hilbert,
                                   typename P::Weight, typename P::Equation, typename P::Fft>;
};

template <SpectralBasis Element, class P>
struct SystemOf<Element, P> {
  using Type = typename Element::template System<typename P::Real, typename P::Equation, typename P::Fft>;
};

/// The working parts of a scheme. They refer to one another, so they stay put while the scheme moves.
template <class Element, class P>
struct Engine {
  using Real = typename P::Real;
  using Plain = typename SystemOf<Element, P>::Type;
  using System = std::conditional_t<P::has_terms, SystemWithTerms<Plain, P::dissipative>, Plain>;
  using Steps = Driver<System, DrivenStepper<typename P::Stepper>, typename P::Solver, typename P::Cfl>;

  template <class Domain, class... Arguments>
  Engine(const ThreadGroup& group, const Domain& domain, const Arguments&... arguments)
      : threads(group),
        layout{domain, System::basis()},
        system(make_system(domain, arguments...)),
        driver(make_driver(arguments...)) {
    if constexpr (PowerLawEquation<typename P::Equation> && !DiagonalSystem<Plain>) {
      if (HilbertEquation<typename P::Equation> || !std::same_as<Domain, BasicPeriodic<Real>>) {
        require_power_law(system.equation(), system.spacing());
      }
    }
    set_up = described(arguments...);
    set_up["domain"] = description_of(layout.domain);
  }

  /// The policies, with their default values where no argument gives others.
  template <class... Arguments>
  static SetUp described(const Arguments&... arguments) {
    SetUp texts;
    texts["element"] = description_among<Element>();
    texts["equation"] = description_among<typename P::Equation>(arguments...);
    texts["stepper"] = description_among<typename P::Stepper>(arguments...);
    texts["solver"] = description_among<typename P::Solver>(arguments...);
    texts["cfl"] = description_among<typename P::Cfl>(arguments...);
    texts["precision"] = description_among<typename P::Arithmetic>(arguments...);
    texts["fft"] = description_among<typename P::Fft>(arguments...);
    texts["threads"] = description_among<typename P::Threads>(arguments...);
    if constexpr (FiniteElement<Element> || P::aliased) {
      texts["quadrature"] = description_among<typename P::GivenQuadrature>(arguments...);
    }
    if constexpr (FiniteElement<Element>) {
      texts["hilbert"] = description_among<typename P::Hilbert>(arguments...);
      texts["weight"] = description_among<typename P::Weight>(arguments...);
    }
    P::for_each_term([&]<class T>(std::type_identity<T>) {
      texts[TermTraits<T>::name] = description_among<T>(arguments...);
    });
    return texts;
  }

  /// Refuses a state that some other scheme made.
  void require_own(const BasicState<Real>& state) const {
    if (state.coefficients.size() != system.size() || state.detail_memory.layout != layout) {
      const Layout<Real>& its = state.detail_memory.layout;
      refuse("the state has ", state.coefficients.size(), " coefficients from ",
             its.basis == 0 ? "no scheme" : "another mesh or element, on " + description_of(its.domain),
             ", but this scheme has ", system.size(), " on ", description_of(layout.domain),
             "; make a state with project, if need be from another scheme's evaluate");
    }
  }

  /// Also refuses one that is not finite, or so large that its invariants and products would overflow.
  void require_sound(const BasicState<Real>& state) const {
    require_own(state);
    require_finite("the state's time", state.time);
    const Real size = norm(state.coefficients);
    if (!is_finite(size) || size > largest_) {
      Real peak = 0;
      for (const Real& value : state.coefficients) {
        peak = abs(value) > peak || !is_finite(value) ? Real(abs(value)) : peak;
      }
      refuse("the solution's coefficients reach ", peak, ", but their norm must be finite and below ",
             largest_, " in this precision; rescale u");
    }
  }

  ThreadGroup threads;
  Layout<Real> layout;
  SetUp set_up;
  System system;
  Steps driver;
  std::mutex mutex;  // Some measurements borrow the system's workspace, though they are const.

 private:
  template <class... Arguments>
  Steps make_driver(const Arguments&... arguments) {
    const auto make = [&](const auto&... stepper) {
      return Steps(system, validated_argument<typename P::Solver>(arguments...),
                   validated_argument<typename P::Cfl>(arguments...), stepper...);
    };
    if constexpr (OneStepMethod<typename P::Stepper>) {
      return make(validated_argument<typename P::Stepper>(arguments...));
    } else {
      return make();
    }
  }

  template <class Domain, class... Arguments>
  static System make_system(const Domain& domain, const Arguments&... arguments) {
    const auto equation = validated_argument<typename P::Equation>(arguments...);
    const auto fft = validated_argument<typename P::Fft>(arguments...);
    const auto make = [&](const auto& last) {
      if constexpr (P::has_terms) {
        AddedTerms terms;
        P::for_each_term([&]<class T>(std::type_identity<T>) {
          TermTraits<T>::add(validated_argument<T>(arguments...), terms);
        });
        return System(std::move(terms), domain, equation, fft, last);
      } else {
        return System(domain, equation, fft, last);
      }
    };
    if constexpr (SpectralBasis<Element>) {
      return make(P::aliased);
    } else {
      return make(validated_argument<typename P::Weight>(arguments...));
    }
  }

  Real largest_ = pow(std::numeric_limits<Real>::max(), Real(1) / (P::Equation::flux_degree + 2));
};

}  // namespace ono::detail
