# Finds what ono depends on. The build and the installed package both use this file, so an installation
# offers whichever components the machine that uses it can serve.

# Sets `ono_core_targets`, and `result` to a message if Eigen or Boost is missing. Targets that a parent project
# has made are used as they are.
macro(ono_find_core result)
  set(${result} "")
  if(NOT TARGET Eigen3::Eigen)
    # Eigen's version file accepts no range that holds both 3.4.0 and 5, so the version is checked here.
    find_package(Eigen3 QUIET CONFIG)
    if(NOT Eigen3_FOUND OR Eigen3_VERSION VERSION_LESS 3.4)
      set(${result} "ono needs Eigen 3.4 or later (Debian: libeigen3-dev)")
    endif()
  endif()
  if(NOT TARGET Boost::headers AND NOT TARGET Boost::boost AND NOT TARGET Boost::math)
    find_package(Boost 1.74 QUIET CONFIG)
    if(NOT Boost_FOUND)
      set(${result} "ono needs the headers of Boost 1.74 or later (Debian: libboost-dev)")
    endif()
  endif()
  # Boost that is built from its sources has a target for each of its libraries.
  set(ono_core_targets Eigen3::Eigen)
  foreach(ono_part headers boost math crc multiprecision)
    if(TARGET Boost::${ono_part})
      list(APPEND ono_core_targets Boost::${ono_part})
    endif()
  endforeach()
endmacro()

set(ono_fftw_NEEDS "FFTW 3.3.9 or later in all three precisions, with its threads (Debian: libfftw3-dev)")
set(ono_threads_NEEDS "OpenMP and FFTW (Debian: libfftw3-dev, and libomp-dev for clang)")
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

# FFTW's header has no version, but 3.3.9 was the first to declare this function.
function(ono_check_fftw result)
  find_path(ONO_fftw_INCLUDE_DIR fftw3.h)
  set(declared "")
  if(ONO_fftw_INCLUDE_DIR)
    file(STRINGS ${ONO_fftw_INCLUDE_DIR}/fftw3.h declared REGEX "planner_nthreads")
  endif()
  string(LENGTH "${declared}" found)
  set(${result} ${found} PARENT_SCOPE)
endfunction()

# Adds ono::fftw, ono::threads and ono::netcdf where possible. Pass GLOBAL to show them to a parent project.
function(ono_add_components)
  # Only the libraries for POSIX threads have a lock for the planner: in those for OpenMP it is empty.
  find_package(Threads QUIET)
  ono_check_fftw(recent)
  if(recent)
    ono_add_component(fftw SCOPE ${ARGN} HEADER fftw3.h
                      LIBRARIES fftw3_threads fftw3f_threads fftw3l_threads fftw3 fftw3f fftw3l
                      TARGETS ono::ono Threads::Threads DEFINITIONS ONO_USE_FFTW ONO_FFTW_THREADS)
  endif()
  if(TARGET ono::fftw)
    find_package(OpenMP QUIET COMPONENTS CXX)
  endif()
  ono_add_component(threads SCOPE ${ARGN} HEADER fftw3.h TARGETS ono::fftw OpenMP::OpenMP_CXX)
  ono_add_component(netcdf SCOPE ${ARGN} HEADER netcdf.h LIBRARIES netcdf TARGETS ono::ono)
endfunction()

# Adds ono::compiled: `solve`, built once in the user's project and with its flags, and only if something links it.
function(ono_add_compiled)
  if(TARGET ono::compiled)
    return()
  endif()
  set(source ${CMAKE_CURRENT_BINARY_DIR}/ono_compiled.cpp)
  file(CONFIGURE OUTPUT ${source} CONTENT "#include <ono/compiled.hpp>\n")
  add_library(ono_compiled STATIC EXCLUDE_FROM_ALL ${source})
  add_library(ono::compiled ALIAS ono_compiled)
  target_link_libraries(ono_compiled PUBLIC ono::ono)
  target_compile_definitions(ono_compiled PUBLIC ONO_SEPARATE_COMPILATION)
  set_target_properties(ono_compiled PROPERTIES POSITION_INDEPENDENT_CODE ON)
endfunction()
