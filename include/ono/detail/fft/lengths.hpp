#pragma once

#include <algorithm>
#include <initializer_list>

#include <ono/detail/base/pack.hpp>

namespace ono::detail {

/// What is left of n after dividing out the given primes.
inline Index without_factors(Index n, std::initializer_list<Index> primes) {
  for (const Index prime : primes) {
    while (n % prime == 0) {
      n /= prime;
    }
  }
  return n;
}

/// The shortest length, at least n, that every transform is quick on: 2^a times a small odd number.
inline Index fast_length(Index n) {
  Index best = 2 * std::max(n, max_lanes);
  for (const Index odd : {1, 3, 5, 9, 15, 25}) {
    Index length = 2 * max_lanes * odd;
    while (length < n) {
      length *= 2;
    }
    best = std::min(best, length);
  }
  return best;
}

}  // namespace ono::detail
