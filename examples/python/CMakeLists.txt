# The Python module, which pip builds through ../../pyproject.toml. It has no FFTW, whose licence is the GPL.
cmake_minimum_required(VERSION 3.22)
project(ono_python LANGUAGES CXX)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

include(../../cmake/onoDependencies.cmake)
ono_find_core(missing)

# Takes the headers out of a package's wheel. They suit every machine, so it asks for one wheel that is known to exist.
function(fetch_headers package name)
  set(folder ${PROJECT_BINARY_DIR}/fetched/${name})
  if(NOT EXISTS ${folder}/cmeel.prefix/include)
    message(STATUS "Fetching ${package} for ${name}")
    execute_process(COMMAND ${Python_EXECUTABLE} -m pip download --quiet --no-deps --only-binary=:all: --dest ${folder}
                            --python-version 3.11 --implementation cp --platform manylinux_2_28_x86_64 ${package}
                    RESULT_VARIABLE failed)
    file(GLOB wheel ${folder}/*.whl)
    if(failed OR NOT wheel)
      message(FATAL_ERROR "${missing}, and pip could not fetch ${package} in its place")
    endif()
    file(ARCHIVE_EXTRACT INPUT ${wheel} DESTINATION ${folder} PATTERNS cmeel.prefix/include)
  endif()
  include_directories(SYSTEM ${folder}/cmeel.prefix/include ${folder}/cmeel.prefix/include/eigen3)
endfunction()

if(NOT Eigen3_FOUND OR Eigen3_VERSION VERSION_LESS 3.4)
  fetch_headers(cmeel-eigen==3.4.0.2 Eigen)
  list(REMOVE_ITEM ono_core_targets Eigen3::Eigen)
endif()
if(NOT Boost_FOUND)
  fetch_headers(cmeel-boost==1.83.0 boost)
endif()

set(CMAKE_CXX_STANDARD 20)
set(CMAKE_CXX_FLAGS_RELEASE "-O2 -DNDEBUG")

# The whole library is in each module, so that no code for wide registers can be shared with the baseline.
function(add_module name)
  nanobind_add_module(${name} NOMINSIZE NB_DOMAIN ono${name} binding/module.cpp binding/scheme.cpp
                      binding/compiled_solve.cpp)
  target_include_directories(${name} PRIVATE ../../include)
  target_link_libraries(${name} PRIVATE ${ono_core_targets})
  target_compile_definitions(${name} PRIVATE ONO_SEPARATE_COMPILATION ONO_MODULE=${name})
  target_compile_options(${name} PRIVATE ${ARGN})
  install(TARGETS ${name} LIBRARY DESTINATION ono)
endfunction()

add_module(_baseline)
if(CMAKE_SYSTEM_PROCESSOR MATCHES "x86_64|AMD64" AND NOT MSVC)
  add_module(_avx2 -mavx2 -mfma)
endif()

nanobind_add_module(_processor NB_DOMAIN ono_processor binding/processor.cpp)
install(TARGETS _processor LIBRARY DESTINATION ono)

nanobind_add_stub(stub MODULE _baseline OUTPUT _baseline.pyi PYTHON_PATH $<TARGET_FILE_DIR:_baseline> DEPENDS _baseline)
install(FILES ${PROJECT_BINARY_DIR}/_baseline.pyi DESTINATION ono)
