#pragma once

#include <concepts>

#include <ono/detail/base/parallel.hpp>

namespace ono {

/// How many threads work on one step. Models: `SingleThread`, `Threads`.
///
/// - `policy.thread_group()`: the number of threads and the means to run them.
template <class T>
concept ThreadPolicy = requires(const T& policy) {
  { policy.thread_group() } -> std::same_as<detail::ThreadGroup>;
};

}  // namespace ono
