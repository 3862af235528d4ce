# What `cmake --install` puts in place, as components: the command, graphmill-mpi, and the library for other CMake projects.
include(CMakePackageConfigHelpers)

if(TARGET graphmill_command)
  set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME command)
  set(documents ${PROJECT_BINARY_DIR}/tools)
  install(TARGETS graphmill_command)
  install(FILES ${documents}/graphmill.1 DESTINATION ${CMAKE_INSTALL_MANDIR}/man1)
  install(FILES ${documents}/graphmill.bash DESTINATION ${CMAKE_INSTALL_DATADIR}/bash-completion/completions
          RENAME graphmill)
  # Debian's zsh looks in site-functions under /usr/local, but in vendor-completions under /usr.
  install(CODE "
    set(folder site-functions)
    if(CMAKE_INSTALL_PREFIX MATCHES \"^/usr/?$\" AND EXISTS /etc/debian_version)
      set(folder vendor-completions)
    endif()
    set(data \"${CMAKE_INSTALL_DATADIR}\")
    cmake_path(ABSOLUTE_PATH data BASE_DIRECTORY \"\${CMAKE_INSTALL_PREFIX}\")
    file(INSTALL \"${documents}/_graphmill\" DESTINATION \"\${data}/zsh/\${folder}\")")
  install(FILES README.md DESTINATION ${CMAKE_INSTALL_DOCDIR})
  install(DIRECTORY docs DESTINATION ${CMAKE_INSTALL_DOCDIR})
  install(DIRECTORY config/ DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples)
endif()

# Apart, so that the plain command's package does not need MPI.
if(TARGET graphmill_mpi)
  install(TARGETS graphmill_mpi COMPONENT mpi)
endif()

set(CMAKE_INSTALL_DEFAULT_COMPONENT_NAME library)
set(package_folder ${CMAKE_INSTALL_LIBDIR}/cmake/graphmill)
install(TARGETS graphmill EXPORT graphmill INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/graphmill TYPE INCLUDE)
install(EXPORT graphmill NAMESPACE graphmill:: FILE Targets.cmake DESTINATION ${package_folder})
write_basic_package_version_file(graphmill-config-version.cmake COMPATIBILITY SameMajorVersion)

# The library is static, so whoever links it needs all that it does. The paths hold wherever the tree is moved.
set(pkgconfig_folder ${CMAKE_INSTALL_LIBDIR}/pkgconfig)
file(RELATIVE_PATH to_headers ${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig ${CMAKE_INSTALL_FULL_INCLUDEDIR})
set(link_flags ${GRAPHMILL_LIBRARIES})
list(TRANSFORM link_flags REPLACE "^Threads::.*" "-pthread")
list(TRANSFORM link_flags REPLACE "^Boost::" "-lboost_")
list(TRANSFORM link_flags REPLACE "^.*::" "-l")
list(JOIN link_flags " " link_flags)
configure_file(cmake/graphmill.pc.in graphmill.pc @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/graphmill.pc DESTINATION ${pkgconfig_folder})

install(FILES cmake/graphmill-config.cmake cmake/Dependencies.cmake ${PROJECT_BINARY_DIR}/graphmill-config-version.cmake
        DESTINATION ${package_folder})
