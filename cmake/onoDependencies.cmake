# Finds what ono depends on. The build and the installed package both use this file, so an installation
# offers whichever components the machine that uses it can serve.

# Sets `result` to a message if Eigen or Boost is missing.
macro(ono_find_core result)
  # Eigen's version file accepts no range that holds both 3.4.0 and 5, so the version is checked here.
  find_package(Eigen3 QUIET CONFIG)
  find_package(Boost 1.74 QUIET CONFIG)
  if(NOT Eigen3_FOUND OR Eigen3_VERSION VERSION_LESS 3.4)
    set(${result} "ono needs Eigen 3.4 or later (Debian: libeigen3-dev)")
  elseif(NOT Boost_FOUND)
    set(${result} "ono needs the headers of Boost 1.74 or later (Debian: libboost-dev)")
  else()
    set(${result} "")
  endif()
endmacro()

set(ono_fftw_NEEDS "FFTW 3 in all three precisions (Debian: libfftw3-dev)")
set(ono_threads_NEEDS "OpenMP and FFTW's OpenMP libraries (Debian: libfftw3-dev, and libomp-dev for clang)")
set(ono_netcdf_NEEDS "netCDF-C (Debian: libnetcdf-dev)")

# Adds the target ono::<name> if its header, libraries and the targets that it builds on are all there.
function(ono_add_component name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "HEADER" "SCOPE;LIBRARIES;TARGETS;DEFINITIONS")
  if(TARGET ono::${name})
    return()
  endif()
  foreach(target IN LISTS arg_TARGETS)
    if(NOT TARGET ${target})
      return()
    endif()
  endforeach()
  find_path(ONO_${name}_INCLUDE_DIR ${arg_HEADER})
  if(NOT ONO_${name}_INCLUDE_DIR)
    return()
  endif()
  set(libraries "")
  foreach(library IN LISTS arg_LIBRARIES)
    find_library(ONO_${library}_LIBRARY ${library})
    if(NOT ONO_${library}_LIBRARY)
      return()
    endif()
    list(APPEND libraries ${ONO_${library}_LIBRARY})
  endforeach()

  add_library(ono::${name} INTERFACE IMPORTED ${arg_SCOPE})
  target_include_directories(ono::${name} INTERFACE ${ONO_${name}_INCLUDE_DIR})
  target_link_libraries(ono::${name} INTERFACE ${libraries} ${arg_TARGETS})
  target_compile_definitions(ono::${name} INTERFACE ${arg_DEFINITIONS})
endfunction()

# Adds ono::fftw, ono::threads and ono::netcdf where possible. Pass GLOBAL to show them to a parent project.
function(ono_add_components)
  ono_add_component(fftw SCOPE ${ARGN} HEADER fftw3.h LIBRARIES fftw3 fftw3f fftw3l
                    TARGETS ono::ono DEFINITIONS ONO_USE_FFTW)
  if(TARGET ono::fftw)
    find_package(OpenMP QUIET COMPONENTS CXX)
  endif()
  ono_add_component(threads SCOPE ${ARGN} HEADER fftw3.h LIBRARIES fftw3_omp fftw3f_omp fftw3l_omp
                    TARGETS ono::fftw OpenMP::OpenMP_CXX)
  ono_add_component(netcdf SCOPE ${ARGN} HEADER netcdf.h LIBRARIES netcdf TARGETS ono::ono)
endfunction()
