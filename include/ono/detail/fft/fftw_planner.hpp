#pragma once

#include <mutex>

#include <fftw3.h>

#include <ono/core/vector_width.hpp>
#include <ono/detail/base/process_mutexes.hpp>

// FFTW has one planner for the whole process, which the host and other libraries use too.

// The targets of CMake link FFTW's threads. A program that is linked by hand may have them or not.
#if !defined(ONO_FFTW_THREADS) && defined(__ELF__)
#pragma weak fftw_make_planner_thread_safe
#pragma weak fftwf_make_planner_thread_safe
#pragma weak fftwl_make_planner_thread_safe
#pragma weak fftw_planner_nthreads
#pragma weak fftwf_planner_nthreads
#pragma weak fftwl_planner_nthreads
#pragma weak fftw_plan_with_nthreads
#pragma weak fftwf_plan_with_nthreads
#pragma weak fftwl_plan_with_nthreads
#endif

namespace ono::detail {

/// The functions of FFTW's threads for one precision. They are null if those are not linked.
struct FftwThreads {
  void (*make_planner_thread_safe)() = nullptr;
  int (*planner_threads)() = nullptr;
  void (*plan_with_threads)(int) = nullptr;
};

#if defined(ONO_FFTW_THREADS) || defined(__ELF__)
#define ONO_DETAIL_FFTW_THREADS(PREFIX)                                                       \
  FftwThreads {                                                                               \
    &PREFIX##make_planner_thread_safe, &PREFIX##planner_nthreads, &PREFIX##plan_with_nthreads \
  }
#else
#define ONO_DETAIL_FFTW_THREADS(PREFIX) \
  FftwThreads {}
#endif

/// FFTW's own lock also covers the host's plans. It is put in at start-up, before any thread is planning.
inline const bool fftw_planner_is_locked = [] {
  bool locked = false;
  for (const FftwThreads& threads :
       {ONO_DETAIL_FFTW_THREADS(fftw_), ONO_DETAIL_FFTW_THREADS(fftwf_), ONO_DETAIL_FFTW_THREADS(fftwl_)}) {
    if (threads.make_planner_thread_safe != nullptr) {
      threads.make_planner_thread_safe();
      locked = true;
    }
  }
  return locked;
}();

/// The planner for one scope, with our number of threads. The host's is put back.
class FftwPlanning {
 public:
  FftwPlanning(const FftwThreads& api, int threads)
      : api_(api),
        threads_(threads),
        before_(api.planner_threads != nullptr ? api.planner_threads() : threads) {
    if (before_ != threads_) {
      api_.plan_with_threads(threads_);
    }
  }

  ~FftwPlanning() {
    if (before_ != threads_) {
      api_.plan_with_threads(before_);
    }
  }

  FftwPlanning(const FftwPlanning&) = delete;
  FftwPlanning& operator=(const FftwPlanning&) = delete;

 private:
  std::lock_guard<std::mutex> lock_{detail_process::fftw_planner_mutex};
  FftwThreads api_;
  int threads_;
  int before_;
};

}  // namespace ono::detail
