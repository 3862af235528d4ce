# One test program for each folder here: tests/io/*.cpp becomes io_tests.
find_package(Catch2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC GRAPHMILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC graphmill Catch2::Catch2WithMain ${GRAPHMILL_LIBRARIES})
graphmill_cold_target(test_support)
target_precompile_headers(test_support PRIVATE ../cmake/precompiled.hpp support/catch.hpp)

# Under a sanitizer these would take minutes each.
if(GRAPHMILL_SANITIZE)
  set(filter "~[large]")
endif()

foreach(folder io external formats output store import engine results scaffold analyses derive report cluster faults command)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE test_support)
    graphmill_cold_target(${folder}_tests)
    target_precompile_headers(${folder}_tests REUSE_FROM test_support)
    add_test(NAME ${folder} COMMAND ${folder}_tests ${filter})
  endif()
endforeach()

target_sources(derive_tests PRIVATE import/sample.cpp)

# The longest start first.
set_tests_properties(faults analyses PROPERTIES COST 60)

# These run the real command.
target_link_libraries(command_tests PRIVATE command_parts)
target_compile_definitions(command_tests PRIVATE GRAPHMILL_BINARY_DIR="${PROJECT_BINARY_DIR}")
add_dependencies(command_tests graphmill_command)

add_test(NAME docs COMMAND ${PROJECT_SOURCE_DIR}/tools/check_docs.sh $<TARGET_FILE:graphmill_command>)
if(TARGET graphmill_mpi)
  add_test(NAME mpi COMMAND ${PROJECT_SOURCE_DIR}/tools/check_mpi.sh ${PROJECT_BINARY_DIR})
endif()
# If this fails, build the target update_reference.
set(page ${PROJECT_SOURCE_DIR}/docs/commands.md)
add_test(NAME reference COMMAND sh -c "\"$0\" markdown - \"$1\" | diff \"$1\" -" $<TARGET_FILE:graphmill_describe> ${page})

# The programs that docs/library.md lists. They see the public headers alone.
foreach(example exposure top_ranks)
  add_executable(${example}_example ${PROJECT_SOURCE_DIR}/docs/examples/${example}.cpp)
  graphmill_cold_target(${example}_example)
  set_target_properties(${example}_example PROPERTIES INCLUDE_DIRECTORIES "" UNITY_BUILD OFF)
  target_link_libraries(${example}_example PRIVATE graphmill::graphmill)
endforeach()

# Only Clang can link the fuzzers. This puts them among the compile commands, which tools/lint.sh goes through.
file(GLOB fuzzers CONFIGURE_DEPENDS fuzz/*.cpp)
add_library(fuzzers_to_lint OBJECT EXCLUDE_FROM_ALL ${fuzzers})
target_link_libraries(fuzzers_to_lint PRIVATE test_support)
graphmill_internal_target(fuzzers_to_lint)
set_target_properties(fuzzers_to_lint PROPERTIES UNITY_BUILD OFF)

# Thousands of tiny runs, which a real disk would only slow down. The command's tests use one.
if(IS_DIRECTORY /dev/shm)
  set_tests_properties(cluster faults PROPERTIES ENVIRONMENT TMPDIR=/dev/shm)
endif()
