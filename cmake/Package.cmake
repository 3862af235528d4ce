# `cpack -G DEB` makes graphmill, graphmill-mpi if that was built, and libgraphmill-dev for those who link the library.
set(CPACK_GENERATOR DEB)
set(CPACK_PACKAGE_CONTACT "The graphmill project" CACHE STRING "The packages' maintainer")
set(CPACK_STRIP_FILES ON)
set(CPACK_DEB_COMPONENT_INSTALL ON)
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_INSTALL_DEFAULT_DIRECTORY_PERMISSIONS
    OWNER_READ OWNER_WRITE OWNER_EXECUTE GROUP_READ GROUP_EXECUTE WORLD_READ WORLD_EXECUTE)

set(CPACK_DEBIAN_COMMAND_PACKAGE_NAME graphmill)
set(CPACK_DEBIAN_COMMAND_PACKAGE_SECTION science)
set(CPACK_DEBIAN_COMMAND_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_COMMAND_DESCRIPTION
    "PageRank, shortest paths, components and more, under a cap on memory.\nThis package has the command and its manual.")

set(CPACK_DEBIAN_MPI_PACKAGE_NAME graphmill-mpi)
set(CPACK_DEBIAN_MPI_PACKAGE_SECTION science)
set(CPACK_DEBIAN_MPI_PACKAGE_SHLIBDEPS ON)
set(CPACK_DEBIAN_MPI_PACKAGE_DEPENDS openmpi-bin)
set(CPACK_DEBIAN_MPI_DESCRIPTION "This package has the command for several machines.")

set(CPACK_DEBIAN_LIBRARY_PACKAGE_NAME libgraphmill-dev)
set(CPACK_DEBIAN_LIBRARY_PACKAGE_SECTION libdevel)
set(CPACK_DEBIAN_LIBRARY_DESCRIPTION "This package has the C++ library, its headers and its CMake files.")
file(STRINGS tools/packages.txt linked_packages REGEX " library$")
list(TRANSFORM linked_packages REPLACE " .*" "")
list(JOIN linked_packages ", " CPACK_DEBIAN_LIBRARY_PACKAGE_DEPENDS)

include(CPack)
