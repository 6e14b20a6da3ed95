#pragma once

#ifndef _OPENMP
#error "ono: <ono/threads/threads.hpp> needs OpenMP and FFTW's threads; link the target ono::threads"
#endif

#include <exception>
#include <string>

#include <fftw3.h>

#include <ono/core/errors.hpp>
#include <ono/core/set_up.hpp>
#include <ono/threads/concept.hpp>

namespace ono {
namespace detail {

/// FFTW wants this done before it makes its first plan, so it happens at start-up.
inline const bool fftw_has_threads =
    fftw_init_threads() != 0 && fftwf_init_threads() != 0 && fftwl_init_threads() != 0;

inline void set_fftw_threads(int threads) {
  fftw_plan_with_nthreads(threads);
  fftwf_plan_with_nthreads(threads);
  fftwl_plan_with_nthreads(threads);
}

/// An exception must not leave a parallel region, so one from a user's flux is carried across.
inline void run_with_openmp(int parts, Team::Task task, const void* context) {
  std::exception_ptr failure;
#pragma omp parallel for num_threads(parts) schedule(static)
  for (int part = 0; part < parts; ++part) {
    try {
      task(context, part);
    } catch (...) {
#pragma omp critical(ono_failure)
      failure = std::current_exception();
    }
  }
  if (failure) {
    std::rethrow_exception(failure);
  }
}

}  // namespace detail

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
  detail::Team team() const {
    return {count, &detail::run_with_openmp, detail::fftw_has_threads ? &detail::set_fftw_threads : nullptr};
  }

  /// See `Described`.
  std::string description() const { return detail::spelled("Threads", {{"count", count}}); }
};

}  // namespace ono
