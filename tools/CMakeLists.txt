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
graphmill_internal_target(command_parts)
# None of this is on a hot path, and it compiles in half the time.
target_compile_options(command_parts PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)

add_executable(graphmill_command graphmill/main.cpp)
set_target_properties(graphmill_command PROPERTIES OUTPUT_NAME graphmill RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR})
target_link_libraries(graphmill_command PRIVATE command_parts)
graphmill_internal_target(graphmill_command)
