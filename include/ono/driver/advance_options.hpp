#pragma once

#include <concepts>
#include <cstdint>
#include <limits>
#include <optional>
#include <type_traits>

#include <ono/core/scalar.hpp>

namespace ono {

/// The most steps that one call of `advance` takes.
inline constexpr std::int64_t max_steps = 1'000'000'000;

/// Where `advance` goes, and in what steps.
///
/// With neither option they are the paper's 0.5 Δx / ‖u‖∞, for the largest ‖u‖∞ from which such a call has
/// started. They are shortened if the estimated error in time would exceed both 1 % and the error in space,
/// but not for the waves from a jump or kink, which no affordable step follows.
template <RealNumber Time>
struct BasicAdvanceOptions {
  Time until = std::numeric_limits<Time>::quiet_NaN();  ///< The time to reach, ahead or behind. Required.
  std::optional<Time> max_step = std::nullopt;          ///< No step is longer than this.
  std::optional<Time> tolerance =
      std::nullopt;  ///< Adapts the steps: the call adds at most 10 times this error.
};

using AdvanceOptions = BasicAdvanceOptions<double>;  ///< The options for `float` and `double` schemes.

/// What a call of `step` or `advance` did.
struct Report {
  std::int64_t steps = 0;        ///< Steps completed.
  std::int64_t iterations = 0;   ///< Iterations of the nonlinear solver.
  std::int64_t evaluations = 0;  ///< Evaluations of the nonlinear term.
  std::int64_t rejected = 0;     ///< Adaptive or default steps that were tried again shorter.
  bool stopped = false;          ///< Whether the observer ended the run.
};

namespace detail {

template <class T>
concept VoidOrBool = std::is_void_v<T> || std::same_as<T, bool>;

}  // namespace detail

/// Something to call with the state after each step. It returns nothing, or a `bool`: `false` stops the run.
template <class O, class State>
concept ObserverOf = detail::VoidOrBool<std::invoke_result_t<O&, const State&>>;

}  // namespace ono
