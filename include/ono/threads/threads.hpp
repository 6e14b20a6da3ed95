#pragma once

#ifndef _OPENMP
#error "ono: <ono/threads/threads.hpp> needs OpenMP and FFTW's threads; link the target ono::threads"
#endif

#include <string>

#include <ono/core/errors.hpp>
#include <ono/core/set_up.hpp>
#include <ono/detail/base/describe.hpp>
#include <ono/detail/base/openmp.hpp>
#include <ono/detail/base/require.hpp>
#include <ono/threads/concept.hpp>

namespace ono {

/// Shares each step among threads, with OpenMP and FFTW's threads. Link `ono::threads`.
/// It has no effect below 16,384 unknowns. Rounding depends on the number of threads.
struct Threads {
  int count = 2;  ///< The number of threads.

  /// Throws if `count` is out of range.
  void validate() const {
    detail::require(count >= 1 && count <= detail::max_threads, "the number of threads is ", count,
                    ", but must be between 1 and ", detail::max_threads);
  }

  /// See `ThreadPolicy`.
  detail::ThreadGroup thread_group() const {
    return {count, &detail::run_with_openmp, detail::fftw_has_threads};
  }

  /// See `Described`.
  std::string description() const { return detail::describe("Threads", {{"count", count}}); }
};

}  // namespace ono
