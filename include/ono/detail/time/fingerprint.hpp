#pragma once

#include <bit>
#include <cstdint>

#include <ono/core/state.hpp>
#include <ono/detail/base/numbers.hpp>
#include <ono/detail/base/pack.hpp>

// A state's time and coefficients are the user's to change. A fingerprint tells when that has happened.
namespace ono::detail {

/// Fletcher's two sums of the bits, in several lanes so that it costs no more than a copy.
template <class Real>
std::uint64_t fingerprint_of(const BasicState<Real>& state) {
  constexpr std::uint64_t golden_ratio = 0x9E3779B97F4A7C15U;
  const auto bits = [](const auto& number) {
    const auto word = std::bit_cast<std::uint64_t>(static_cast<double>(number));
    return word ^ (word >> 29U);
  };
  Array<std::uint64_t, max_lanes> sums{};
  Array<std::uint64_t, max_lanes> moments{};
  const Real* const u = state.coefficients.data();
  const Index size = state.coefficients.size();
  const Index whole = size - size % max_lanes;
  for (Index i = 0; i < whole; i += max_lanes) {
    for (Index lane = 0; lane < max_lanes; ++lane) {
      sums[lane] += bits(u[i + lane]);
      moments[lane] += sums[lane];
    }
  }
  std::uint64_t result = bits(state.time) + 1;
  for (Index lane = 0; lane < max_lanes; ++lane) {
    const std::uint64_t rest = whole + lane < size ? bits(u[whole + lane]) : 0;
    result = result * golden_ratio + ((sums[lane] + rest) ^ std::rotl(moments[lane], 32));
  }
  return result;
}

template <class Real>
void take_fingerprint(BasicState<Real>& state) {
  state.detail_memory.fingerprint = fingerprint_of(state);
}

/// Whether the state is as its last step left it.
template <class Real>
bool is_unedited(const BasicState<Real>& state) {
  return state.detail_memory.fingerprint == fingerprint_of(state);
}

/// Makes it a state that has just been projected.
template <class Real>
void forget_the_past(BasicState<Real>& state) {
  Memory<Real> fresh;
  fresh.layout = state.detail_memory.layout;
  state.detail_memory = fresh;
}

}  // namespace ono::detail
