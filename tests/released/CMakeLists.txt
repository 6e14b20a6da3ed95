# Programs written against releases 0.1 to 0.3 keep working. Nothing in `examples/`, `manual/` or `headers.txt` may be
# edited: they are the examples as released, and the list of the released public headers. The code in `manual/` runs
# with that of today's manual.

file(STRINGS headers.txt released_headers)
list(TRANSFORM released_headers REPLACE ".+" "#include <\\0>\n")
file(GLOB released_examples examples/*.cpp)

file(GLOB frozen RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/examples examples/*)
set(unchanged "")
foreach(file IN LISTS frozen)
  set(today ${PROJECT_SOURCE_DIR}/examples/${file})
  if(ONO_BUILD_EXAMPLES AND EXISTS ${today})
    set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS ${today})
    file(SHA256 ${today} now)
    file(SHA256 ${CMAKE_CURRENT_SOURCE_DIR}/examples/${file} then)
    if(now STREQUAL then)
      get_filename_component(name ${file} NAME_WE)
      list(APPEND unchanged ${name})
    endif()
  endif()
endforeach()

# The examples share their template instantiations in one program, which runs the one that it is asked for.
set(text ${released_headers} "#include <string_view>\n")
set(calls "")
foreach(file IN LISTS released_examples)
  get_filename_component(name ${file} NAME_WE)
  # One that is still the same as today's, with the headers beside it, is built and run there.
  file(STRINGS ${file} needed REGEX "#include \"")
  list(TRANSFORM needed REPLACE ".*\"(.*)\\.hpp\"" "\\1")
  list(APPEND needed ${name})
  list(REMOVE_ITEM needed ${unchanged} "")
  if(NOT needed)
    continue()
  endif()
  list(APPEND text "#define main main_${name}\n#include \"${file}\"\n#undef main\n")
  if(name STREQUAL "table1")
    string(APPEND calls "  name == \"${name}\" ? main_${name}(count - 1, words + 1) :\n")
  else()
    string(APPEND calls "  name == \"${name}\" ? main_${name}() :\n")
  endif()
  add_test(NAME SlowReleased.${name} COMMAND released ${name} 256)
endforeach()
list(JOIN text "" text)
file(CONFIGURE OUTPUT released.cpp CONTENT "${text}int main(int count, char** words) {
  [[maybe_unused]] const std::string_view name = words[count > 1 ? 1 : 0];
  return\n${calls}  1;\n}\n")

add_executable(released ${CMAKE_CURRENT_BINARY_DIR}/released.cpp)
target_link_libraries(released PRIVATE ono::netcdf ono::threads Threads::Threads ono::compiled)
