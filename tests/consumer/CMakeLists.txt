# Somebody else's project, which tools/check_install.sh builds against an installed or a fetched graphmill.
cmake_minimum_required(VERSION 3.22)
project(top_ranks LANGUAGES CXX)

if(GRAPHMILL_URL)
  include(FetchContent)
  FetchContent_Declare(graphmill GIT_REPOSITORY ${GRAPHMILL_URL} GIT_TAG ${GRAPHMILL_TAG})
  FetchContent_MakeAvailable(graphmill)
else()
  find_package(graphmill 0.1 REQUIRED)
endif()

add_executable(top_ranks top_ranks.cpp)
target_link_libraries(top_ranks PRIVATE graphmill::graphmill)
