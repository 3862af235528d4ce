# Finds the libraries that graphmill links, and lists them in GRAPHMILL_LIBRARIES.
# It is installed too, since whoever links the static library needs the same ones.
find_package(Threads REQUIRED)
find_package(Boost REQUIRED COMPONENTS iostreams)
find_package(fmt REQUIRED)

set(GRAPHMILL_LIBRARIES Boost::iostreams fmt::fmt Threads::Threads)
foreach(graphmill_needs stxxl zstd xxhash hwy hwy_contrib isal nettle lzma z brotlidec simdjson expat)
  find_library(GRAPHMILL_${graphmill_needs}_LIBRARY ${graphmill_needs} REQUIRED)
  if(NOT TARGET graphmill::${graphmill_needs})
    add_library(graphmill::${graphmill_needs} UNKNOWN IMPORTED)
    set_target_properties(graphmill::${graphmill_needs} PROPERTIES
                          IMPORTED_LOCATION ${GRAPHMILL_${graphmill_needs}_LIBRARY})
  endif()
  list(APPEND GRAPHMILL_LIBRARIES graphmill::${graphmill_needs})
endforeach()
