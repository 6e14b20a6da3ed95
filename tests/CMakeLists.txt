find_package(GTest REQUIRED)
find_package(Threads REQUIRED)
find_program(ONO_PYTHON python3 HINTS /usr/bin REQUIRED DOC "A Python with xarray, netCDF4 and matplotlib")
include(GoogleTest)

# The presets compile each of these as one unit, so that its files share their template instantiations.
# A suite whose name starts with Slow is left out under the sanitizers.
function(add_gtest name)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "LINK")
  list(TRANSFORM arg_UNPARSED_ARGUMENTS APPEND _test.cpp)
  add_executable(${name} ${arg_UNPARSED_ARGUMENTS})
  target_include_directories(${name} PRIVATE ${PROJECT_SOURCE_DIR})
  target_compile_definitions(${name} PRIVATE ONO_TEST_DATA="${CMAKE_CURRENT_SOURCE_DIR}/data")
  target_link_libraries(${name} PRIVATE ono::ono GTest::gmock_main ${arg_LINK})
  gtest_discover_tests(${name} DISCOVERY_TIMEOUT 60 PROPERTIES LABELS ${name})
endfunction()

add_gtest(scheme_tests
  cfl/cfl diagnostics/diagnostics driver/adaptive driver/advance detail/finite_element/shape exact/solutions
  detail/finite_element/operators hilbert/transform scheme/conservation scheme/host_values scheme/many_points scheme/misuse scheme/projection scheme/table1
  solver/solvers element/fourier element/rational quadrature/pseudospectral weight/weights)
add_gtest(element_tests element/order detail/finite_element/other_elements stepper/gauss_collocation)
add_gtest(policy_tests equation/on_a_line quadrature/own_rules stepper/own_steppers term/sponge LINK ono::compiled)
add_gtest(time_tests driver/promise driver/time_error stepper/exponential_adams stepper/exponential_gauss)
add_gtest(term_tests term/absorbing term/blow_up term/damping term/forcing term/sea_terms term/varying)
add_gtest(solve_tests solve/evolution solve/long_runs solve/own_symbols solve/promise solve/rough_data solve/sea_terms
          solve/solve solve/sources solve/windows sea/cast sea/ctd sea/currents
          sea/mode sea/predict sea/solitons released/structs LINK ono::netcdf ono::compiled)
add_gtest(part_tests detail/approx/function detail/lax/dense detail/problem/sampling detail/solve/parts)
add_gtest(equation_tests equation/benjamin_ono equation/symbols exact/explicit_formula waves/travelling_wave)
add_gtest(precision_tests precision/built_in precision/multiprecision)
add_gtest(component_tests detail/fft/real_fft detail/fft/stage_product io/checkpoint io/netcdf io/read_samples io/records io/samples threads/threads
          LINK ono::netcdf ono::threads)
add_gtest(allocation_tests driver/allocation LINK ${ONO_fftw3_LIBRARY})

add_executable(trials solve/trials/main.cpp)
target_include_directories(trials PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(trials PRIVATE ono::compiled)
add_test(NAME SlowSolve.KeepsItsPromiseInSeededTrials COMMAND trials 96)
add_test(NAME SlowSolve.KeepsItForADrivenWaveThatBothPassesGetAlike COMMAND trials 1 593 1 8)
add_test(NAME SlowSolve.KeepsItForLinearJumpsWhoseWavesOutrunTheFirstStep COMMAND trials 1 3430)
add_test(NAME SlowSolve.KeepsItForJumpsSeenAtOnePointOnTheEdgeOfTheCore COMMAND trials 1 3787)
add_test(NAME SlowSolve.KeepsItWhereShorterStepsOfOrderSixGainLittle COMMAND trials 1 10957)

add_executable(independent_schemes threads/independent_schemes.cpp)
target_link_libraries(independent_schemes PRIVATE ono::fftw Threads::Threads)
target_compile_options(independent_schemes PRIVATE -O0 -fsanitize=thread)
target_link_options(independent_schemes PRIVATE -fsanitize=thread)
# ThreadSanitizer cannot cope with the address randomisation of recent kernels.
add_test(NAME Threads.AreCleanUnderThreadSanitizer
         COMMAND sh -c "setarch -R true && exec setarch -R \"$0\" || exec \"$0\"" $<TARGET_FILE:independent_schemes>)

add_subdirectory(released)

# Every public header compiles alone, and all of them link into one program.
file(GLOB_RECURSE headers CONFIGURE_DEPENDS RELATIVE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/include/*.hpp)
list(FILTER headers EXCLUDE REGEX "/detail/")
file(CONFIGURE OUTPUT alone/main.cpp CONTENT "int main() {}\n")
add_executable(headers_alone ${CMAKE_CURRENT_BINARY_DIR}/alone/main.cpp)
foreach(header IN LISTS headers)
  file(CONFIGURE OUTPUT alone/${header}.cpp CONTENT "#include <${header}>\n")
  target_sources(headers_alone PRIVATE ${CMAKE_CURRENT_BINARY_DIR}/alone/${header}.cpp)
endforeach()
# solve.hpp and evolution.hpp show that the inside of `solve` links twice. These two need not compile it again.
set_property(SOURCE ${CMAKE_CURRENT_BINARY_DIR}/alone/ono/sea.hpp.cpp ${CMAKE_CURRENT_BINARY_DIR}/alone/ono/sea/predict.hpp.cpp
             PROPERTY COMPILE_DEFINITIONS ONO_SEPARATE_COMPILATION)
set_target_properties(headers_alone PROPERTIES UNITY_BUILD OFF)
target_compile_options(headers_alone PRIVATE -O0)
target_precompile_headers(headers_alone PRIVATE <Eigen/Core> <filesystem> <unsupported/Eigen/FFT>)
target_link_libraries(headers_alone PRIVATE ono::netcdf ono::threads)

file(GLOB pages CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/README.md ${PROJECT_SOURCE_DIR}/docs/*.md
     released/manual/*.md)
add_custom_command(OUTPUT code_in_docs.cpp DEPENDS docs/extract_code.py ${pages} VERBATIM
                   COMMAND ${ONO_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/docs/extract_code.py code_in_docs.cpp ${pages})
add_executable(code_in_docs ${CMAKE_CURRENT_BINARY_DIR}/code_in_docs.cpp)
target_compile_options(code_in_docs PRIVATE -O1 -Wno-unused)
target_link_libraries(code_in_docs PRIVATE ono::netcdf ono::threads ono::compiled)
add_test(NAME Docs.CodeRuns
         COMMAND ${ONO_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/docs/check_output.py $<TARGET_FILE:code_in_docs> ${pages})

add_test(NAME Mistakes.DoNotCompile COMMAND_EXPAND_LISTS
         COMMAND ${ONO_PYTHON} ${CMAKE_CURRENT_SOURCE_DIR}/scheme/must_not_compile_test.py
                 ${CMAKE_CXX_COMPILER} -std=c++20 $<$<STREQUAL:${CMAKE_CXX_COMPILER_ID},Clang>:-ferror-limit=0>
                 "-I$<JOIN:$<TARGET_PROPERTY:scheme_tests,INCLUDE_DIRECTORIES>,;-I>")

function(add_python_tests folder)
  foreach(suite IN LISTS ARGN)
    add_test(NAME ${suite} COMMAND ${ONO_PYTHON} -B -m unittest ${suite}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR}/${folder})
    set_tests_properties(${suite} PROPERTIES ENVIRONMENT
      "ONO_BUILD=${PROJECT_BINARY_DIR};ONO_SOLVE=$<TARGET_FILE:ono-solve>;CXX=${CMAKE_CXX_COMPILER};\
ONO_EIGEN=$<JOIN:$<TARGET_PROPERTY:Eigen3::Eigen,INTERFACE_INCLUDE_DIRECTORIES>,:>")
  endforeach()
endfunction()

add_python_tests(package package_test.Installed package_test.Packed package_test.Fetched)
add_python_tests(hosts hosts_test.Flags hosts_test.Libcxx hosts_test.Parent hosts_test.Widths hosts_test.Windows)
add_python_tests(programs solve_test.Results solve_test.Messages resume_test.Resume defaults_test.Defaults
                 defaults_test.Physics files_test.Files files_test.Manual owner_test.Owner records_test.Records
                 sea_test.Modes sea_test.Transects)
add_python_tests(docs layers_test.Layers)
