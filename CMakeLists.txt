cmake_minimum_required(VERSION 3.22)
project(graphmill VERSION 0.3.0 LANGUAGES CXX
        DESCRIPTION "Graph analyses on one machine, for graphs far larger than its memory")

option(GRAPHMILL_COMMAND "Build the graphmill command" ${PROJECT_IS_TOP_LEVEL})
option(GRAPHMILL_INSTALL "Add the rules for installing and packaging" ${PROJECT_IS_TOP_LEVEL})
option(GRAPHMILL_PYTHON "Build the Python package" OFF)
option(GRAPHMILL_TESTS "Build the tests" OFF)
option(GRAPHMILL_FUZZ "Build the fuzzers, which need Clang" OFF)
option(GRAPHMILL_WERROR "Treat warnings as errors" OFF)
set(GRAPHMILL_SANITIZE "" CACHE STRING "Sanitizers to build with, as -fsanitize takes them")
# A folder at a time builds in half the time. Set this empty while you work on single files.
set(GRAPHMILL_UNITY "src;tools;tests;python" CACHE STRING "Which top folders to compile a folder at a time")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "Build type" FORCE)
endif()
set(CMAKE_CXX_EXTENSIONS OFF)
set(CMAKE_EXPORT_COMPILE_COMMANDS ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/Dependencies.cmake)
include(cmake/Flags.cmake)

file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS src/*.cpp)
add_library(graphmill STATIC ${library_sources})
add_library(graphmill::graphmill ALIAS graphmill)
target_include_directories(graphmill PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
target_compile_features(graphmill PUBLIC cxx_std_20)
# A fused multiply-add rounds differently, and results must not depend on the CPU. Vertex programs need this too.
target_compile_options(graphmill PUBLIC -ffp-contract=off)
# Threads hand buffers to each other, so a fetch for a write must take the line from the other core. Older CPUs skip it.
if(CMAKE_SYSTEM_PROCESSOR STREQUAL "x86_64")
  target_compile_options(graphmill PUBLIC -mprfchw)
endif()
# A project that fetches this one may have chosen no build type.
target_compile_options(graphmill PRIVATE $<$<CONFIG:>:-O2>)
# So that it can go into a shared object. Nobody replaces its functions there, so they may still be inlined.
set_target_properties(graphmill PROPERTIES POSITION_INDEPENDENT_CODE ON)
target_compile_options(graphmill PRIVATE -fno-semantic-interposition)
target_link_libraries(graphmill PRIVATE ${GRAPHMILL_LIBRARIES})
# A checkpoint is used only by the build that wrote it.
target_link_options(graphmill PUBLIC LINKER:--build-id)
set_property(SOURCE src/io/checkpoint.cpp PROPERTY COMPILE_DEFINITIONS GRAPHMILL_VERSION="${PROJECT_VERSION}")
graphmill_internal_target(graphmill)
target_precompile_headers(graphmill PRIVATE cmake/precompiled.hpp)

if(GRAPHMILL_COMMAND OR GRAPHMILL_TESTS OR GRAPHMILL_PYTHON)
  add_subdirectory(tools)
endif()
if(GRAPHMILL_PYTHON)
  add_subdirectory(python)
endif()
if(GRAPHMILL_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
if(GRAPHMILL_FUZZ)
  add_subdirectory(tests/fuzz)
endif()
if(GRAPHMILL_INSTALL)
  include(cmake/Install.cmake)
  include(cmake/Package.cmake)
endif()
