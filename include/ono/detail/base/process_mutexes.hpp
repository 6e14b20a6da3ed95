#pragma once

#include <mutex>

/// Keeps shared libraries with hidden symbols from each having a variable of their own.
#if defined(__GNUC__) && !defined(_WIN32)
#define ONO_DETAIL_ONE_FOR_THE_PROCESS __attribute__((visibility("default")))
#else
#define ONO_DETAIL_ONE_FOR_THE_PROCESS
#endif

// These stand outside `ono::detail`, of which each vector width has its own.
/// @cond
namespace ono::detail_process {

/// netCDF-C is not thread-safe, even on different files.
ONO_DETAIL_ONE_FOR_THE_PROCESS inline std::mutex netcdf_mutex;

/// Nor is FFTW's planner, with its number of threads.
ONO_DETAIL_ONE_FOR_THE_PROCESS inline std::mutex fftw_planner_mutex;

}  // namespace ono::detail_process
/// @endcond
