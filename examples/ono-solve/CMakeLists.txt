add_executable(ono-solve any_scheme.cpp main.cpp options.cpp output.cpp problem.cpp profile.cpp)
target_link_libraries(ono-solve PRIVATE ono::netcdf CLI11::CLI11 $<TARGET_NAME_IF_EXISTS:ono::fftw>)
target_compile_definitions(ono-solve PRIVATE ONO_VERSION="${PROJECT_VERSION}")

if(ONO_INSTALL)
  install(TARGETS ono-solve)
  install(PROGRAMS ono_plot.py TYPE BIN RENAME ono-plot)
endif()
