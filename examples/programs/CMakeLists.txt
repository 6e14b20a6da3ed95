add_executable(ono-solve any_scheme.cpp automatic.cpp complete.cpp config.cpp equation.cpp fields.cpp main.cpp
                         manual.cpp measured.cpp options.cpp output.cpp pending.cpp problem.cpp profile.cpp
                         snapshots.cpp transect.cpp validate.cpp)
target_link_libraries(ono-solve PRIVATE ono::compiled ono::netcdf CLI11::CLI11 $<TARGET_NAME_IF_EXISTS:ono::fftw>)

add_executable(ono-mode ono_mode.cpp)
target_link_libraries(ono-mode PRIVATE ono::ono CLI11::CLI11)

if(ONO_INSTALL)
  install(TARGETS ono-solve ono-mode COMPONENT programs)
  install(PROGRAMS ../python/ono/plotting.py TYPE BIN RENAME ono-plot COMPONENT programs)
endif()
