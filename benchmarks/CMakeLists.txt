find_package(benchmark REQUIRED)

add_executable(benchmarks against_scripts.cpp error_control.cpp finite_elements.cpp many_points.cpp races.cpp growth.cpp
               rough_data.cpp sea.cpp slow_tail.cpp time_to_accuracy.cpp work_precision.cpp)
target_include_directories(benchmarks PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(benchmarks PRIVATE ONO_TEST_DATA="${PROJECT_SOURCE_DIR}/tests/data")
target_link_libraries(benchmarks PRIVATE ono::threads ono::compiled benchmark::benchmark_main)

add_executable(solve_once solve_once.cpp)
target_include_directories(solve_once PRIVATE ${PROJECT_SOURCE_DIR})
target_link_libraries(solve_once PRIVATE ono::compiled)

# It changes numbers that are otherwise constants, so it has a `solve` of its own.
add_executable(fit_tuning EXCLUDE_FROM_ALL fit_tuning.cpp)
target_include_directories(fit_tuning PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(fit_tuning PRIVATE ONO_DETAIL_TUNABLE)
target_link_libraries(fit_tuning PRIVATE ono::ono)
