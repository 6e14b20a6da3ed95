#pragma once

#include <exception>

#include <fftw3.h>

#include <ono/detail/base/parallel.hpp>

namespace ono::detail {

/// FFTW wants this done before it makes its first plan, so it happens at start-up.
inline const bool fftw_has_threads =
    fftw_init_threads() != 0 && fftwf_init_threads() != 0 && fftwl_init_threads() != 0;

/// An exception must not leave a parallel region, so one from a user's flux is carried across.
inline void run_with_openmp(int parts, ThreadGroup::Task task, const void* context) {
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

}  // namespace ono::detail
