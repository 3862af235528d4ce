# What the project's own targets share: the private headers, warnings, sanitizers and unity builds.

# Compiles each folder of a target as one file, if GRAPHMILL_UNITY names the top folder that it is in.
# A source that defines a macro is configuring a header, so it stays alone.
function(graphmill_group_by_folder target)
  get_target_property(sources ${target} SOURCES)
  foreach(source IN LISTS sources)
    cmake_path(ABSOLUTE_PATH source)
    cmake_path(RELATIVE_PATH source BASE_DIRECTORY ${PROJECT_SOURCE_DIR} OUTPUT_VARIABLE relative)
    cmake_path(GET relative PARENT_PATH folder)
    string(REGEX MATCH "^[^/]+" top "${folder}")
    file(STRINGS ${source} macros REGEX "^#define " LIMIT_COUNT 1)
    if(top IN_LIST GRAPHMILL_UNITY AND NOT macros)
      string(MAKE_C_IDENTIFIER ${folder} group)
      set_source_files_properties(${source} PROPERTIES UNITY_GROUP ${group})
    endif()
  endforeach()
  set_target_properties(${target} PROPERTIES UNITY_BUILD ON UNITY_BUILD_MODE GROUP
                        UNITY_BUILD_CODE_BEFORE_INCLUDE "// NOLINTNEXTLINE(bugprone-suspicious-include)")
  # GCC takes an included source for a header, whose classes should not hold file-local types.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:GNU>:-Wno-subobject-linkage>)
endfunction()

function(graphmill_internal_target target)
  target_include_directories(${target} PRIVATE ${PROJECT_SOURCE_DIR}/src)
  target_compile_options(${target} PRIVATE -Wall -Wextra -Wshadow -Wnon-virtual-dtor)
  # GCC 12 reports an impossible overlap inside std::string wherever a short literal is assigned at -O3.
  if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
    target_compile_options(${target} PRIVATE -Wno-restrict)
  endif()
  # Clang 22 reports what STXXL and libstdc++ 12 use in their own templates.
  target_compile_options(${target} PRIVATE $<$<CXX_COMPILER_ID:Clang>:-Wno-deprecated-declarations>)
  if(GRAPHMILL_WERROR)
    target_compile_options(${target} PRIVATE -Werror)
  endif()
  if(GRAPHMILL_SANITIZE)
    target_compile_options(${target} PRIVATE -fsanitize=${GRAPHMILL_SANITIZE} -fno-sanitize-recover=all)
    target_link_options(${target} PRIVATE -fsanitize=${GRAPHMILL_SANITIZE})
  endif()
  if(GRAPHMILL_UNITY)
    graphmill_group_by_folder(${target})
  endif()
endfunction()

# For code that is on no hot path, where optimising would only lengthen the build.
function(graphmill_cold_target target)
  graphmill_internal_target(${target})
  if(GRAPHMILL_SANITIZE)
    target_compile_options(${target} PRIVATE -O0)
  else()
    target_compile_options(${target} PRIVATE $<$<NOT:$<CONFIG:Debug>>:-O1>)
  endif()
endfunction()
