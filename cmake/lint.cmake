# clang-tidy spends its time on Eigen and on templates, so all C++ files are joined into two translation units.

file(GLOB_RECURSE headers CONFIGURE_DEPENDS include/*.hpp)
file(GLOB_RECURSE tests CONFIGURE_DEPENDS tests/*.cpp)
file(GLOB_RECURSE programs CONFIGURE_DEPENDS examples/*.cpp benchmarks/*.cpp)
list(FILTER tests EXCLUDE REGEX "must_not_compile|released/examples|tests/hosts/")

list(FILTER programs EXCLUDE REGEX "compiled_solve")
file(GLOB nanobind ${PROJECT_SOURCE_DIR}/build/venv/lib/*/site-packages/nanobind/include)
set(Python_EXECUTABLE ${PROJECT_SOURCE_DIR}/build/venv/bin/python)
find_package(Python REQUIRED COMPONENTS Interpreter Development.Module)

foreach(group tests programs)
  set(text "")
  foreach(file IN LISTS headers ${group})
    string(MD5 unique ${file})
    string(APPEND text "#define main main_${unique}\n#include \"${file}\"\n#undef main\n")
  endforeach()
  file(WRITE ${PROJECT_BINARY_DIR}/lint_${group}.cpp "${text}")
endforeach()

add_library(lint OBJECT EXCLUDE_FROM_ALL ${PROJECT_BINARY_DIR}/lint_tests.cpp
                                         ${PROJECT_BINARY_DIR}/lint_programs.cpp)
set_target_properties(lint PROPERTIES UNITY_BUILD OFF)
target_include_directories(lint PRIVATE ${PROJECT_SOURCE_DIR})
target_compile_definitions(lint PRIVATE ONO_TEST_DATA="." ONO_MODULE=_baseline ONO_DETAIL_TUNABLE)
target_include_directories(lint SYSTEM PRIVATE ${nanobind} ${Python_INCLUDE_DIRS})
target_compile_options(lint PRIVATE -Wno-return-type)  # A renamed main may not leave out its return.
target_link_libraries(lint PRIVATE ono::threads ono::netcdf)
