find_package(benchmark REQUIRED)

add_executable(benchmarks memory.cpp time_to_accuracy.cpp finite_elements.cpp work_precision.cpp)
target_include_directories(benchmarks PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(benchmarks PRIVATE ONO_TEST_DATA="${PROJECT_SOURCE_DIR}/tests/data")
# g++ 12 warns about its own AVX-512 intrinsics.
target_compile_options(benchmarks PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-uninitialized -Wno-maybe-uninitialized>)
target_link_libraries(benchmarks PRIVATE ono::threads benchmark::benchmark_main)
