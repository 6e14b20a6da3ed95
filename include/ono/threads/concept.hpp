#pragma once

#include <concepts>

#include <ono/detail/parallel.hpp>

namespace ono {

/// How many threads work on one step. Models: `SingleThread`, `Threads`.
///
/// - `policy.team()`: the number of threads and the means to run them.
template <class T>
concept ThreadPolicy = requires(const T& policy) {
  { policy.team() } -> std::same_as<detail::Team>;
};

}  // namespace ono
