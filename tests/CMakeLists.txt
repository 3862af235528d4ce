# One test program for each folder here: tests/io/*.cpp becomes io_tests.
find_package(Catch2 REQUIRED)

file(GLOB support_sources CONFIGURE_DEPENDS support/*.cpp)
add_library(test_support STATIC ${support_sources})
target_include_directories(test_support PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_definitions(test_support PUBLIC GRAPHMILL_SOURCE_DIR="${PROJECT_SOURCE_DIR}")
target_link_libraries(test_support PUBLIC graphmill Catch2::Catch2 ${GRAPHMILL_LIBRARIES})
graphmill_internal_target(test_support)

foreach(folder io sort formats store import engine analyses faults)
  file(GLOB sources CONFIGURE_DEPENDS ${folder}/*.cpp)
  if(sources)
    add_executable(${folder}_tests ${sources})
    target_link_libraries(${folder}_tests PRIVATE test_support)
    graphmill_internal_target(${folder}_tests)
    add_test(NAME ${folder} COMMAND ${folder}_tests)
  endif()
endforeach()
