add_library(compiled_solve STATIC EXCLUDE_FROM_ALL compiled_solve.cpp)
target_compile_definitions(compiled_solve PUBLIC ONO_SEPARATE_COMPILATION)
target_link_libraries(compiled_solve PUBLIC ono::ono)
if(CMAKE_CXX_FLAGS_RELEASE MATCHES "-O1")
  target_compile_options(compiled_solve PRIVATE -O2)  # The tests spend most of their time in it.
endif()

find_package(CLI11 QUIET)
if(CLI11_FOUND AND TARGET ono::netcdf AND UNIX)
  add_subdirectory(programs)
else()
  message(STATUS "ono-solve and ono-mode are left out: they need CLI11 (Debian: libcli11-dev) and ${ono_netcdf_NEEDS}")
endif()

if(NOT ONO_BUILD_EXAMPLES)
  return()
endif()

# Each example checks its own result, and so doubles as a test.
find_package(Threads REQUIRED)
foreach(name custom_element custom_solver custom_weight fission internal_wave odeint parameter_sweep rough_data
             shelf sill table1 whole_line)
  add_executable(${name} ${name}.cpp)
  target_link_libraries(${name} PRIVATE ono::ono Threads::Threads $<TARGET_NAME_IF_EXISTS:ono::fftw>)
  file(STRINGS ${name}.cpp calls_solve REGEX "ono/solve.hpp")
  if(calls_solve)
    target_link_libraries(${name} PRIVATE compiled_solve)
  endif()
  if(ONO_BUILD_TESTS)
    add_test(NAME SlowExample.${name} COMMAND ${name} $<$<STREQUAL:${name},table1>:512> COMMAND_EXPAND_LISTS)
  endif()
endforeach()
