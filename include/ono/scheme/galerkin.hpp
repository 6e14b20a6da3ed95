#pragma once

#include <concepts>
#include <initializer_list>
#include <iterator>
#include <memory>
#include <mutex>
#include <type_traits>
#include <utility>
#include <vector>

#include <ono/core/domain.hpp>
#include <ono/core/errors.hpp>
#include <ono/core/set_up.hpp>
#include <ono/core/state.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/detail/fft/trig_interpolant.hpp>
#include <ono/detail/scheme/engine.hpp>
#include <ono/detail/scheme/policies.hpp>
#include <ono/detail/scheme/rate.hpp>
#include <ono/detail/space/domain_checks.hpp>
#include <ono/driver/advance_options.hpp>
#include <ono/fft/default_fft.hpp>

namespace ono {
namespace detail {

/// One point, or a sized range of them such as a `std::vector` or an Eigen vector.
template <class X, class Real>
concept Points = std::convertible_to<X, Real> || requires(const X& points) {
  { *points.begin() } -> std::convertible_to<Real>;
  points.size();
};

/// A sized range of numbers, or a built-in array.
template <class X, class Real>
concept Numbers = requires(const X& numbers) {
  static_cast<Real>(*std::begin(numbers));
  std::size(numbers);
};

}  // namespace detail

inline namespace ONO_DETAIL_WIDTH {
inline namespace ONO_DETAIL_BACK_END {

/// A Galerkin scheme: an element, and policies in any order. Axes that are left out take their defaults.
///
/// A scheme can be moved, and shares nothing with others. Its `const` members may be called from several
/// threads at once. Misuse throws `std::invalid_argument`. A step that fails throws `ConvergenceError` or
/// `CflError`, and leaves the state at the last good step.
template <class ElementType, class... Options>
class Galerkin {
  using Policies = detail::Policies<DefaultFft, ElementType, Options...>;
  using Engine = detail::Engine<ElementType, Policies>;

 public:
  using Element = ElementType;                       ///< The element.
  using Equation = typename Policies::Equation;      ///< The equation.
  using Stepper = typename Policies::Stepper;        ///< The method in time.
  using Real = typename Policies::Real;              ///< The type of x and u.
  using Time = TimeOf<Real>;                         ///< The type of t.
  using State = BasicState<Real>;                    ///< The solution at one time.
  using AdvanceOptions = BasicAdvanceOptions<Time>;  ///< What `advance` takes.

  /// Policies that have run-time values follow the domain, in any order.
  template <Domain D, class... Arguments>
  explicit Galerkin(const D& domain, const Arguments&... policies) {
    const auto checked = detail::checked_domain<Real>(domain);
    Policies::template check_arguments<std::remove_const_t<decltype(checked)>, Arguments...>();
    const detail::ThreadGroup threads =
        detail::validated_argument<typename Policies::Threads>(policies...).thread_group();
    const detail::ThreadGroupScope scope(threads);
    engine_ = std::make_unique<Engine>(threads, checked, policies...);
  }

  /// The domain.
  const AnyDomain<Real>& domain() const { return engine().layout.domain; }

  /// The equation, with its coefficients.
  const Equation& equation() const { return engine().system.equation(); }

  /// The domain and the policy of each axis, in words. See `Described`.
  const SetUp& set_up() const { return engine().set_up; }

  /// The number of coefficients.
  Index size() const { return engine().system.size(); }

  /// Δx. For `Rational` it is the spacing at the centre.
  Real spacing() const { return engine().system.spacing(); }

  /// The L² projection of f, at t = 0. `breaks` are the points where f jumps or has an integrable
  /// singularity.
  template <FunctionOf<Real> F>
  State project(F&& f, const std::vector<Real>& breaks = {}) const {
    const detail::ThreadGroupScope scope(engine().threads);
    return state_of(engine().system.project(detail::checked_data<Real>(f), breaks));
  }

  /// The state at t = 0 that has these values on `grid()`, in O(n log n). It undoes `sample`.
  template <detail::Numbers<Real> Values = std::initializer_list<Real>>
  State from_values(const Values& values) const {
    const detail::ThreadGroupScope scope(engine().threads);
    const auto count = static_cast<Index>(std::size(values));
    detail::require(count == size(), "from_values is given ", count, " values, but the grid has ", size(),
                    " points");
    auto next = std::begin(values);
    return state_of(engine().system.from_values(detail::tabulate<Real>(count, [&](Index j) {
      auto value = static_cast<Real>(*next);
      ++next;
      detail::require(detail::is_finite(value), "the value at index ", j, " is ", value,
                      ", but must be finite");
      return value;
    })));
  }

  /// u_t at the state's time, with all added terms, for a time integrator of your own.
  State rate(const State& state) const {
    State slope;
    slope.time = state.time;
    slope.coefficients =
        measure(state, [&](auto& system) { return detail::rate_of(system, state.time, state.coefficients); });
    slope.detail_memory.layout = engine().layout;
    return slope;
  }

  /// Takes one step of length dt, which must be positive.
  Report step(State& state, const Time& dt) {
    const detail::ThreadGroupScope scope(engine().threads);
    engine().require_sound(state);
    return engine().driver.step(state, dt);
  }

  /// Goes to exactly `options.until`, forwards or backwards, and shows the observer the state after each
  /// step. If the observer stops the run, the same call again continues it with the same steps.
  template <ObserverOf<State> Observer>
  Report advance(State& state, const AdvanceOptions& options, Observer&& observer) {
    const detail::ThreadGroupScope scope(engine().threads);
    engine().require_sound(state);
    return engine().driver.advance(state, options, observer);
  }

  /// The same without an observer.
  Report advance(State& state, const AdvanceOptions& options) {
    return advance(state, options, detail::Unobserved{});
  }

  /// The longest step that the CFL policy allows from this state. With `NoCflCheck` it is infinite.
  Time longest_step(const State& state) const {
    return measure(state, [&](auto&) { return engine().driver.longest_step(state); });
  }

  /// u at a point, or as a vector at a range of them. A point costs O(1) for finite elements. For the others
  /// it costs O(n), and m points O(n log n + m).
  template <detail::Points<Real> X = std::initializer_list<Real>>
  auto evaluate(const State& state, const X& x) const {
    return at(state, x, detail::Quantity::value,
              [&](const auto& system, const Real& point) { return system.value(state.coefficients, point); });
  }

  /// u_x, like `evaluate`.
  template <detail::Points<Real> X = std::initializer_list<Real>>
  auto derivative(const State& state, const X& x) const {
    return at(state, x, detail::Quantity::slope,
              [&](const auto& system, const Real& point) { return system.slope(state.coefficients, point); });
  }

  /// H u, like `evaluate`, but at O(n) a point for finite elements. At the ends of a truncated line, where it
  /// is unbounded, this is the finite part.
  template <detail::Points<Real> X = std::initializer_list<Real>>
  auto hilbert(const State& state, const X& x) const {
    return at(state, x, detail::Quantity::hilbert, [&](const auto& system, const Real& point) {
      return system.hilbert(state.coefficients, point);
    });
  }

  /// D^{1/2} u, whose symbol is √|k|, at O(n) a point.
  template <detail::Points<Real> X = std::initializer_list<Real>>
  auto half_derivative(const State& state, const X& x) const {
    return at(state, x, [&](const auto& system, const Real& point) {
      return system.half_derivative(state.coefficients, point);
    });
  }

  /// The `size()` points that suit the basis, in ascending order. They are equally spaced but for `Rational`.
  Vector<Real> grid() const { return engine().system.grid(); }

  /// u on `grid()`, in O(n log n).
  Vector<Real> sample(const State& state) const {
    return measure(state, [&](auto& system) { return system.sample(state.coefficients); });
  }

  /// The L² norm of u's part in each mode, from the longest wave to the shortest that the basis holds.
  Vector<Real> spectrum(const State& state) const {
    return measure(state, [&](auto& system) { return system.spectrum(state.coefficients); });
  }

  /// Q₁, Q₂ and Q₃.
  Invariants<Real> invariants(const State& state) const {
    auto q = measure(state, [&](auto& system) { return system.invariants(state.coefficients); });
    detail::require(detail::is_finite(q.energy), "the energy is ", q.energy,
                    "; check the flux at the values of u");
    return q;
  }

  /// ⟨u, v⟩_φ = ∫ u v φ.
  Real weighted_inner_product(const State& u, const State& v) const {
    engine().require_sound(v);
    return measure(u, [&](auto& system) { return system.inner_product(u.coefficients, v.coefficients); });
  }

  /// ‖u‖_φ.
  Real weighted_norm(const State& state) const {
    using std::sqrt;
    return sqrt(weighted_inner_product(state, state));
  }

  /// The L² norm of D^{1/2} u over [a, b]. It takes O(n log n) for finite elements and O(n²) for the others.
  Real half_derivative_norm(const State& state, const Real& a, const Real& b) const {
    detail::require_interval(domain(), a, b);
    using std::sqrt;
    return sqrt(measure(
        state, [&](auto& system) { return system.half_derivative_squares(state.coefficients, a, b); }));
  }

  /// Calls `visit(x, weight, u)` at the points of a quadrature over the domain, for integrals of your own.
  /// `breaks` are as for `project`.
  template <std::invocable<Real, Real, Real> Visit>
  void for_each_point(const State& state, Visit&& visit, const std::vector<Real>& breaks = {}) const {
    engine().require_sound(state);
    const auto& system = engine().system;
    const auto u = [&] {
      if constexpr (SpectralBasis<Element>) {
        return system.interpolant(state.coefficients, detail::Quantity::value);
      } else {
        return [&](const Real& x) { return system.value(state.coefficients, x); };
      }
    }();
    system.for_each_point(breaks, [&](const Real& x, const Real& weight) { visit(x, weight, u(x)); });
  }

  /// The `set_up()` of the policies' default values. Not part of the interface.
  static SetUp detail_defaults() { return Engine::described(); }

 private:
  Engine& engine() const {
    detail::require(engine_ != nullptr, "this scheme has been moved from");
    return *engine_;
  }

  State state_of(Vector<Real> coefficients) const {
    State state;
    state.coefficients = std::move(coefficients);
    state.detail_memory.layout = engine().layout;
    engine().require_sound(state);
    return state;
  }

  template <class Measurement>
  auto measure(const State& state, const Measurement& measurement) const {
    const std::lock_guard lock(engine().mutex);
    const detail::ThreadGroupScope scope(engine().threads);
    engine().require_sound(state);
    return measurement(engine().system);
  }

  template <class X, class Direct>
  auto at(const State& state, const X& x, [[maybe_unused]] detail::Quantity quantity,
          const Direct& direct) const {
    if constexpr (SpectralBasis<Element> && requires { x.begin(); }) {
      if (detail::worth_interpolating(static_cast<Index>(x.size()), size())) {
        engine().require_sound(state);
        const auto quick = engine().system.interpolant(state.coefficients, quantity);
        return at(state, x, [&](const auto&, const Real& point) { return quick(point); });
      }
    }
    return at(state, x, direct);
  }

  template <class X, class Quantity>
  auto at(const State& state, const X& x, const Quantity& quantity) const {
    engine().require_own(state);
    const auto one = [&](const auto& point) {
      Real value = quantity(engine().system, static_cast<Real>(point));
      detail::require(detail::is_finite(value), "the state is not finite near x = ", point);
      return value;
    };
    if constexpr (requires { x.begin(); }) {
      auto point = x.begin();
      return detail::tabulate<Real>(static_cast<Index>(x.size()), [&](Index) { return one(*point++); });
    } else {
      return one(x);
    }
  }

  std::unique_ptr<Engine> engine_;
};

/// The family of schemes of Galtung (2018): `Galerkin` with the stepper `CrankNicolson`.
template <class Element, class... Options>
using CrankNicolsonGalerkin = Galerkin<Element, CrankNicolson, Options...>;

}  // namespace ONO_DETAIL_BACK_END
}  // namespace ONO_DETAIL_WIDTH
}  // namespace ono
