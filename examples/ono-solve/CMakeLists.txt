add_executable(ono-solve any_scheme.cpp automatic.cpp complete.cpp config.cpp equation.cpp main.cpp manual.cpp
                         measured.cpp options.cpp output.cpp problem.cpp profile.cpp snapshots.cpp validate.cpp)
target_link_libraries(ono-solve PRIVATE ono::netcdf CLI11::CLI11 $<TARGET_NAME_IF_EXISTS:ono::fftw>)

if(ONO_INSTALL)
  install(TARGETS ono-solve)
  install(PROGRAMS ono_plot.py TYPE BIN RENAME ono-plot)
endif()
