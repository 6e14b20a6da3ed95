cmake_minimum_required(VERSION 3.22)
project(consumer CXX)
enable_testing()

if(ONO_URL)
  include(FetchContent)
  FetchContent_Declare(ono GIT_REPOSITORY ${ONO_URL} GIT_TAG main)
  FetchContent_MakeAvailable(ono)
else()
  find_package(ono ${ONO_WANTED} REQUIRED COMPONENTS ${ONO_COMPONENTS})
endif()

# The same scheme is compiled once on each FFT back end, and both go into one program.
add_library(on_fftw STATIC on_fftw.cpp)
target_link_libraries(on_fftw PRIVATE ono::fftw)
add_executable(consumer main.cpp)
target_link_libraries(consumer PRIVATE ono::ono on_fftw)

# This one is built only on request, since it takes `solve` with it.
add_executable(compiled EXCLUDE_FROM_ALL compiled.cpp)
target_link_libraries(compiled PRIVATE ono::compiled)
