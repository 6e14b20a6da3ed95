#pragma once

#include <concepts>

#include <ono/core/domain.hpp>
#include <ono/core/set_up.hpp>
#include <ono/core/state.hpp>

namespace ono {

/// Any `Galerkin` scheme, for functions that take one. These members identify it. Such a function may use any
/// other member of `Galerkin` as well, so no other model is promised to work.
template <class S>
concept Scheme = requires(const S& scheme, const typename S::State& state, typename S::Real x) {
  { scheme.domain() } -> std::convertible_to<const AnyDomain<typename S::Real>&>;
  { scheme.set_up() } -> std::convertible_to<const SetUp&>;
  { scheme.sample(state) } -> std::same_as<Vector<typename S::Real>>;
  { scheme.evaluate(state, x) } -> std::same_as<typename S::Real>;
  { scheme.invariants(state) } -> std::same_as<Invariants<typename S::Real>>;
};

}  // namespace ono
