#pragma once

#include <concepts>
#include <type_traits>

#include <ono/cfl/no_cfl_check.hpp>
#include <ono/cfl/theorem_cfl.hpp>
#include <ono/core/domain.hpp>
#include <ono/detail/scheme/options.hpp>
#include <ono/detail/space/added_terms.hpp>
#include <ono/detail/time/users_step.hpp>
#include <ono/element/concept.hpp>
#include <ono/equation/benjamin_ono.hpp>
#include <ono/fft/concept.hpp>
#include <ono/hilbert/fft_hilbert.hpp>
#include <ono/precision/precision.hpp>
#include <ono/quadrature/gl_quad.hpp>
#include <ono/quadrature/pseudospectral.hpp>
#include <ono/solver/anderson.hpp>
#include <ono/stepper/crank_nicolson.hpp>
#include <ono/threads/single_thread.hpp>
#include <ono/weight/affine_weight.hpp>
#include <ono/weight/unweighted.hpp>

namespace ono {
struct Fourier;
}  // namespace ono

namespace ono::detail {

// A concept cannot be a template argument, so each axis gets a trait.
template <class T>
using IsQuadrature = std::bool_constant<QuadraturePolicy<T>>;
template <class T>
using IsHilbert = std::bool_constant<HilbertPolicy<T>>;
template <class T>
using IsSolver = std::bool_constant<SolverPolicy<T>>;
template <class T>
using IsWeight = std::bool_constant<WeightPolicy<T>>;
template <class T>
using IsCfl = std::bool_constant<CflPolicy<T>>;
template <class T>
using IsStepper = std::bool_constant<StepperPolicy<T>>;
template <class T>
using IsEquation = std::bool_constant<EquationPolicy<T>>;
template <class T>
using IsPrecision = std::bool_constant<PrecisionPolicy<T>>;
template <class T>
using IsFft = std::bool_constant<FftPolicy<T>>;
template <class T>
using IsThreads = std::bool_constant<ThreadPolicy<T>>;

template <class T>
using IsTerm = std::bool_constant<Term<T>>;

// An option with some of a policy's members was meant to be one.
template <class T>
concept HasValue = requires(T option) {
  option.value(0.0);
};
template <class T>
concept HasDerivative = requires(T option) {
  option.derivative(0.0);
};
template <class T>
concept HasFlux = requires(T option) {
  option.flux(0.0);
};
template <class T>
concept HasSymbol = requires(T option) {
  option.symbol(0.0);
};
template <class T>
concept HasComplexSymbol = requires(T option) {
  option.symbol(0.0).imag();
};
template <class T>
concept HasSolve = requires(T option, FixedPointProblem<double>& problem, Vector<double>& x) {
  option.solve(problem, x);
};

template <class T>
concept HasOrder = requires {
  int{T::order};
};
template <class T>
concept HasStep = requires(T option, StepperSystem& system, StepperSystem::Vector& u) {
  option.step(system, u, 0.0, 0.0);
};
template <class T>
concept HasAnySymbol = requires {
  T::any_symbol;
};
template <class T>
concept HasPoints = requires {
  T::inner;
}
|| requires {
  T::outer;
}
|| requires(T option) {
  option.outer_rule();
};

/// Says what an option lacks, if it resembles a policy but is none.
template <class T>
constexpr bool recognise() {
  constexpr int axes =
      count_of<std::true_type, IsQuadrature<T>, IsHilbert<T>, IsSolver<T>, IsWeight<T>, IsCfl<T>,
               IsStepper<T>, IsEquation<T>, IsPrecision<T>, IsFft<T>, IsThreads<T>, IsTerm<T>>;
  constexpr bool known = axes > 0;
  constexpr bool like_weight = HasValue<T> || HasDerivative<T>;
  constexpr bool like_equation = HasFlux<T> || HasSymbol<T>;
  constexpr bool like_solver = HasSolve<T>;
  constexpr bool like_stepper = HasOrder<T> || HasStep<T>;
  static_assert(known || !HasOrder<T>,
                "ono: a stepper needs the const member template step(system, u, t, dt)");
  static_assert(known || HasOrder<T> || !HasStep<T>,
                "ono: a stepper needs the member `static constexpr int order`");
  static_assert(known || !HasPoints<T>,
                "ono: a quadrature needs the static members inner, outer, inner_rule() and outer_rule()");
  static_assert(
      known || !HasAnySymbol<T>,
      "ono: a Hilbert option needs the library's own Operator; use FftHilbert or QuadratureHilbert");
  static_assert(axes <= 1, "ono: an option models the concepts of two axes; make it two structs");
  static_assert(known || !like_weight, "ono: a weight needs the const members value(x) and derivative(x)");
  static_assert(!HasComplexSymbol<T>,
                "ono: an equation's symbol(k) must be real, not complex; for dissipation add ono::Damping");
  static_assert(known || !like_equation || HasComplexSymbol<T>,
                "ono: an equation needs the const members flux(u) and symbol(k), and flux_degree");
  static_assert(known || !like_solver,
                "ono: a solver's solve(problem, x) must be const and return ono::SolverResult");
  static_assert(!ElementPolicy<T>, "ono: repeated element; give one, as the first template argument");
  static_assert(
      known || like_weight || like_equation || like_solver || like_stepper || HasPoints<T> ||
          HasAnySymbol<T> || ElementPolicy<T>,
      "ono: unknown option; each must model a policy concept, such as SolverPolicy or WeightPolicy");
  return true;
}

template <class T>
concept Absorbs = TermTraits<T>::needs_ends;

template <class Element, class Option>
constexpr bool check_term() {
  if constexpr (requires { TermTraits<Option>::template check<Element>(); }) {
    TermTraits<Option>::template check<Element>();
  }
  return true;
}

template <class Element>
constexpr int degree_of() {
  if constexpr (FiniteElement<Element>) {
    return Element::degree;
  } else {
    return 0;
  }
}

/// The policy of every axis, given options in any order. Combinations that do not exist are refused here.
template <class DefaultFft, class Element, class... Options>
struct Policies {
  static_assert(ElementPolicy<Element>,
                "ono: the first template argument must be an element, with degree, unknowns_per_node, nodes "
                "and shape(y)");
  static_assert((recognise<Options>() && ...));
  static_assert(count_on<IsQuadrature, Options...> <= 1, "ono: repeated quadrature option; keep one");
  static_assert(count_on<IsHilbert, Options...> <= 1, "ono: repeated Hilbert option; keep one");
  static_assert(count_on<IsSolver, Options...> <= 1, "ono: repeated solver option; keep one");
  static_assert(count_on<IsWeight, Options...> <= 1, "ono: repeated weight option; keep one");
  static_assert(count_on<IsCfl, Options...> <= 1, "ono: repeated CFL option; keep one");
  static_assert(count_on<IsStepper, Options...> <= 1,
                "ono: repeated stepper option; keep one, and use Galerkin for any but CrankNicolson");
  static_assert(count_on<IsEquation, Options...> <= 1, "ono: repeated equation option; keep one");
  static_assert(count_on<IsPrecision, Options...> <= 1, "ono: repeated precision option; keep one");
  static_assert(count_on<IsFft, Options...> <= 1, "ono: repeated FFT option; keep one");
  static_assert(count_on<IsThreads, Options...> <= 1, "ono: repeated threads option; keep one");
  static_assert(((!IsTerm<Options>::value || count_of<Options, Options...> == 1) && ...),
                "ono: repeated term; keep one");

  static_assert((check_term<Element, Options>() && ...));
  static constexpr bool has_terms = (Term<Options> || ...);
  static constexpr bool dissipative = (DissipativeTerm<Options> || ...);

  /// Calls `visit(std::type_identity<T>{})` for each term T.
  template <class Visit>
  static void for_each_term(const Visit& visit) {
    [[maybe_unused]] const auto if_term = [&]<class T>(std::type_identity<T> type) {
      if constexpr (Term<T>) {
        visit(type);
      }
    };
    (if_term(std::type_identity<Options>{}), ...);
  }

  static constexpr int degree = degree_of<Element>();
  using Equation = Picked<IsEquation, BenjaminOno, Options...>;
  using ExactQuadrature = DefaultQuadrature<degree, Equation::flux_degree>;
  using GivenQuadrature = Picked<IsQuadrature, ExactQuadrature, Options...>;
  static constexpr bool aliased = std::same_as<GivenQuadrature, Pseudospectral>;
  using Quadrature = std::conditional_t<aliased, ExactQuadrature, GivenQuadrature>;
  using Hilbert = Picked<IsHilbert, FftHilbert, Options...>;
  using Solver = Picked<IsSolver, Anderson, Options...>;
  using Weight = Picked<IsWeight, AffineWeight, Options...>;
  using Cfl = Picked<IsCfl, NoCflCheck, Options...>;
  using GivenStepper = Picked<IsStepper, CrankNicolson, Options...>;
  static constexpr bool stepper_suits =
      !DrivenStepper<GivenStepper>::exponential || std::same_as<Element, Fourier>;
  using Stepper = std::conditional_t<stepper_suits, GivenStepper, CrankNicolson>;  // Spares further errors.
  using Arithmetic = Picked<IsPrecision, Precision<double>, Options...>;
  using Fft = Picked<IsFft, DefaultFft, Options...>;
  using Threads = Picked<IsThreads, SingleThread, Options...>;
  using Real = typename Arithmetic::Real;

  static constexpr bool spectral = SpectralBasis<Element>;
  static_assert(stepper_suits,
                "ono: an exponential stepper needs the element Fourier; with this one use GaussCollocation");
  static_assert(
      Quadrature::inner >= degree && Quadrature::outer >= exact_points(degree, Equation::flux_degree),
      "ono: the quadrature is too weak for this element and flux; raise it, or omit it for the default");
  static_assert(!spectral || aliased || count_on<IsQuadrature, Options...> == 0,
                "ono: Fourier and Rational take no quadrature option but Pseudospectral; remove it");
  static_assert(spectral || !aliased,
                "ono: Pseudospectral is for Fourier and Rational; use GLQuad, or omit it");
  static_assert(!spectral || Hilbert::any_symbol,
                "ono: QuadratureHilbert is incompatible with Fourier and Rational; remove it");
  static_assert(!spectral || !PointwiseWeight<Weight>,
                "ono: a weight is incompatible with Fourier and Rational; use a finite element");
  static_assert(Hilbert::any_symbol || HilbertEquation<Equation>,
                "ono: QuadratureHilbert serves only BenjaminOno and GeneralisedBenjaminOno; use FftHilbert");
  static_assert(
      !std::same_as<Cfl, TheoremCfl> ||
          (!spectral && std::same_as<Stepper, CrankNicolson> && std::same_as<Equation, BenjaminOno>),
      "ono: TheoremCfl holds only for a finite element, CrankNicolson and BenjaminOno; use AdvectiveCfl");

  /// Refuses a domain or constructor argument that does not go with these policies.
  template <class Domain, class... Arguments>
  static constexpr void check_arguments() {
    if constexpr (spectral) {
      static_assert(std::same_as<Domain, typename Element::template Domain<Real>>,
                    "ono: Fourier needs a Periodic domain, and Rational a WholeLine");
    } else {
      static_assert(!std::same_as<Domain, BasicWholeLine<Real>>,
                    "ono: a finite element needs a TruncatedLine or Periodic; use Rational on a WholeLine");
    }
    static_assert(
        HilbertEquation<Equation> || !std::same_as<Domain, BasicWholeLine<Real>>,
        "ono: only BenjaminOno and GeneralisedBenjaminOno exist on a WholeLine; use another domain");
    static_assert(
        PowerLawEquation<Equation> || !std::same_as<Domain, BasicTruncatedLine<Real>>,
        "ono: a TruncatedLine needs a dispersion like |k|^order, as of BenjaminOno or KdV; use Periodic");
    static_assert(
        !(Absorbs<Options> || ...) || !std::same_as<Domain, BasicPeriodic<Real>>,
        "ono: Absorbing needs a TruncatedLine or a WholeLine; on a circle make a sponge with Forcing");
    static_assert(
        ((count_of<Arguments, Equation, GivenQuadrature, Hilbert, Solver, Weight, Cfl, GivenStepper,
                   Arithmetic, Fft, Threads, Options...> > 0) &&
         ...),
        "ono: a constructor argument is not a policy of this scheme; add its type to the template arguments");
    static_assert(((count_of<Arguments, Arguments...> == 1) && ...),
                  "ono: repeated constructor argument; keep one");
  }
};

}  // namespace ono::detail
