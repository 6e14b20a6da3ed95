find_package(CLI11 QUIET)
if(CLI11_FOUND AND TARGET ono::netcdf AND UNIX)
  add_subdirectory(ono-solve)
else()
  message(STATUS "ono-solve is left out: it needs CLI11 (Debian: libcli11-dev) and ${ono_netcdf_NEEDS}")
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
  if(ONO_BUILD_TESTS)
    add_test(NAME SlowExample.${name} COMMAND ${name} $<$<STREQUAL:${name},table1>:512> COMMAND_EXPAND_LISTS)
  endif()
endforeach()
