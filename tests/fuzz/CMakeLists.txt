# One libFuzzer program for each *_fuzzer.cpp here. tools/fuzz.sh builds and runs them.
target_compile_options(graphmill PRIVATE -fsanitize=fuzzer-no-link)

file(GLOB fuzzers CONFIGURE_DEPENDS *_fuzzer.cpp)
foreach(source IN LISTS fuzzers)
  cmake_path(GET source STEM name)
  add_executable(${name} ${source} ../support/sandbox.cpp)
  target_include_directories(${name} PRIVATE ..)
  target_link_libraries(${name} PRIVATE graphmill ${GRAPHMILL_LIBRARIES})
  target_link_options(${name} PRIVATE -fsanitize=fuzzer)
  graphmill_internal_target(${name})
endforeach()
