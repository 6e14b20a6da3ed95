# The Python module, which pip builds through ../../pyproject.toml. It has no FFTW, whose licence is the GPL.
cmake_minimum_required(VERSION 3.22)
project(ono_python LANGUAGES CXX)

find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
find_package(nanobind CONFIG REQUIRED)

include(../../cmake/onoDependencies.cmake)
ono_find_core(missing)
if(missing)
  execute_process(COMMAND ${Python_EXECUTABLE} -c "import sys; print(';'.join(p + '/cmeel.prefix/include' for p in sys.path))"
                  OUTPUT_VARIABLE folders OUTPUT_STRIP_TRAILING_WHITESPACE)
  find_path(ONO_EIGEN Eigen/Core PATHS ${folders} PATH_SUFFIXES eigen3 NO_DEFAULT_PATH REQUIRED)
  find_path(ONO_BOOST boost/version.hpp PATHS ${folders} NO_DEFAULT_PATH REQUIRED)
  include_directories(SYSTEM ${ONO_EIGEN} ${ONO_BOOST})
  set(ono_core_targets "")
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
