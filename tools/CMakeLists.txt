# The graphmill command.
find_package(CLI11 REQUIRED)
find_package(nlohmann_json REQUIRED)
# Used as headers only: one shared library fewer to load at every start.
find_path(GRAPHMILL_TOML_INCLUDE_DIR toml++/toml.h REQUIRED)

file(GLOB_RECURSE command_sources CONFIGURE_DEPENDS graphmill/*.cpp)
list(FILTER command_sources EXCLUDE REGEX "/main\\.cpp$")
add_library(command_parts STATIC ${command_sources})
target_include_directories(command_parts PUBLIC graphmill)
target_include_directories(command_parts SYSTEM PRIVATE ${GRAPHMILL_TOML_INCLUDE_DIR})
target_compile_definitions(command_parts PRIVATE GRAPHMILL_VERSION="${PROJECT_VERSION}")
target_link_libraries(command_parts PUBLIC graphmill fmt::fmt PRIVATE CLI11::CLI11 nlohmann_json::nlohmann_json)
set_target_properties(command_parts PROPERTIES POSITION_INDEPENDENT_CODE ON)
graphmill_cold_target(command_parts)

add_executable(graphmill_command graphmill/main.cpp)
set_target_properties(graphmill_command PROPERTIES OUTPUT_NAME graphmill RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(graphmill_command PRIVATE command_parts)
target_link_options(graphmill_command PRIVATE LINKER:--as-needed)
graphmill_cold_target(graphmill_command)

# The same command on several machines. Nothing else links MPI, and only its C interface is used.
set(MPI_CXX_SKIP_MPICXX ON)
find_package(MPI QUIET COMPONENTS CXX)
if(MPI_CXX_FOUND)
  add_executable(graphmill_mpi mpi/main.cpp mpi/roles.cpp)
  set_target_properties(graphmill_mpi PROPERTIES OUTPUT_NAME graphmill-mpi RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_link_libraries(graphmill_mpi PRIVATE command_parts MPI::MPI_CXX)
  target_link_options(graphmill_mpi PRIVATE LINKER:--as-needed)
  graphmill_cold_target(graphmill_mpi)
endif()

# The manual page and the completions are made from the command's tables.
file(GLOB describe_sources CONFIGURE_DEPENDS describe/*.cpp)
add_executable(graphmill_describe ${describe_sources})
target_link_libraries(graphmill_describe PRIVATE command_parts)
graphmill_cold_target(graphmill_describe)

configure_file(describe/graphmill.1.in graphmill.1.in @ONLY)
add_custom_command(
  OUTPUT graphmill.1 graphmill.bash _graphmill
  COMMAND graphmill_describe man graphmill.1 graphmill.1.in
  COMMAND graphmill_describe bash graphmill.bash
  COMMAND graphmill_describe zsh _graphmill
  DEPENDS graphmill_describe ${CMAKE_CURRENT_BINARY_DIR}/graphmill.1.in)
add_custom_target(graphmill_documents ALL DEPENDS graphmill.1 graphmill.bash _graphmill)

set(reference_page ${PROJECT_SOURCE_DIR}/docs/commands.md)
add_custom_target(update_reference COMMAND graphmill_describe markdown ${reference_page} ${reference_page})

# The benchmark's yardsticks.
foreach(name reference walker certify)
  add_executable(graphmill_${name} EXCLUDE_FROM_ALL benchmark/${name}.cpp)
  set_target_properties(graphmill_${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
  target_compile_features(graphmill_${name} PRIVATE cxx_std_20)
  target_link_libraries(graphmill_${name} PRIVATE Threads::Threads)
  graphmill_internal_target(graphmill_${name})
endforeach()
add_dependencies(graphmill_reference graphmill_walker graphmill_certify)
