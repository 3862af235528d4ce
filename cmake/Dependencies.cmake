# Finds the libraries that graphmill links, and lists them in GRAPHMILL_LIBRARIES.
find_package(Threads REQUIRED)
find_package(Boost REQUIRED COMPONENTS iostreams)
find_package(fmt REQUIRED)

set(GRAPHMILL_LIBRARIES Boost::iostreams fmt::fmt Threads::Threads)
foreach(name stxxl zstd xxhash hwy hwy_contrib isal lzma)
  find_library(GRAPHMILL_${name}_LIBRARY ${name} REQUIRED)
  list(APPEND GRAPHMILL_LIBRARIES ${GRAPHMILL_${name}_LIBRARY})
endforeach()
