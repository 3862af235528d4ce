# The Python package, put together in python/graphmill of the build folder. setup.py takes it from there.
find_package(Python3 3.9 REQUIRED COMPONENTS Interpreter Development.Module)
find_path(GRAPHMILL_PYBIND11_INCLUDE_DIR pybind11/pybind11.h REQUIRED)
set(package ${CMAKE_CURRENT_BINARY_DIR}/graphmill)

# Not by pybind11's own helper, whose link-time optimisation would go through the whole library again.
file(GLOB sources CONFIGURE_DEPENDS native/*.cpp)
Python3_add_library(graphmill_python MODULE WITH_SOABI ${sources})
set_target_properties(graphmill_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package})
target_include_directories(graphmill_python SYSTEM PRIVATE ${GRAPHMILL_PYBIND11_INCLUDE_DIR})
target_compile_definitions(graphmill_python PRIVATE GRAPHMILL_VERSION="${PROJECT_VERSION}")
target_link_libraries(graphmill_python PRIVATE command_parts)
# Other modules in the process may bring their own copies of what the library uses.
target_link_options(graphmill_python PRIVATE LINKER:--exclude-libs,ALL LINKER:--as-needed)
graphmill_cold_target(graphmill_python)

file(GLOB modules CONFIGURE_DEPENDS graphmill/*.py graphmill/*.pyi graphmill/py.typed)
add_custom_command(
  OUTPUT ${package}/_commands.py
  COMMAND ${CMAKE_COMMAND} -E make_directory ${package}
  COMMAND ${CMAKE_COMMAND} -E copy ${modules} ${package}
  COMMAND graphmill_describe python ${package}/_commands.py
  DEPENDS graphmill_describe ${modules})
add_custom_target(graphmill_python_modules DEPENDS ${package}/_commands.py)
add_dependencies(graphmill_python graphmill_python_modules)
