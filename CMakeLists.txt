cmake_minimum_required(VERSION 3.22)
file(STRINGS include/ono/core/version.hpp ono_version REGEX "^#define ONO_VERSION_[A-Z]+ [0-9]")
string(REGEX MATCHALL " [0-9]+" ono_version "${ono_version}")
string(REPLACE "; " "." ono_version "${ono_version}")
string(STRIP "${ono_version}" ono_version)
project(ono VERSION ${ono_version} DESCRIPTION "Solvers for the Benjamin-Ono equation and its relatives" LANGUAGES CXX)

include(GNUInstallDirs)
include(cmake/onoDependencies.cmake)

ono_find_core(missing)
if(missing)
  message(FATAL_ERROR "${missing}")
endif()

add_library(ono INTERFACE)
add_library(ono::ono ALIAS ono)
target_compile_features(ono INTERFACE cxx_std_20)
# A parent's own targets are in no export set, so the installed package links what it finds itself.
target_link_libraries(ono INTERFACE "$<BUILD_INTERFACE:${ono_core_targets}>")
target_include_directories(ono INTERFACE $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>
                                         $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
ono_add_components(GLOBAL)
ono_add_compiled()

option(ONO_INSTALL "Install the headers and the CMake package" ${PROJECT_IS_TOP_LEVEL})
if(ONO_INSTALL)
  include(cmake/install.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL)
  include(cmake/development.cmake)
endif()
