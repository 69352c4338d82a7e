# What find_package(hawser) needs.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hawser)
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/hawser-config.cmake.in hawser-config.cmake
    INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(hawser-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT hawser-targets NAMESPACE hawser:: DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/hawser-config.cmake ${PROJECT_BINARY_DIR}/hawser-config-version.cmake
    DESTINATION ${package_dir})

# What `cpack` makes: an archive that works wherever it is unpacked, and a Debian package.
install(DIRECTORY docs examples DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/hawser PATTERN CMakeLists.txt EXCLUDE)
install(FILES README.md DESTINATION ${CMAKE_INSTALL_DATADIR}/doc/hawser)
install(FILES ${PROJECT_BINARY_DIR}/web/hawser.html DESTINATION ${CMAKE_INSTALL_DATADIR}/hawser OPTIONAL)

set(CPACK_GENERATOR TGZ DEB)
set(CPACK_STRIP_FILES ON)
set(CPACK_PACKAGE_CONTACT "The Hawser project")
set(CPACK_PACKAGE_DESCRIPTION "The hawser command, and the libraries and headers for models in C++.")
set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
set(CPACK_DEBIAN_PACKAGE_SECTION science)
set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
# What a program needs to link against the static libraries.
set(CPACK_DEBIAN_PACKAGE_DEPENDS "libboost-context-dev, libfmt-dev, libtomlplusplus-dev")
foreach(name IN LISTS optional_libraries)
    string(REPLACE expat expat1 name ${name})
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", lib${name}-dev")
endforeach()
if(HAWSER_HAS_MPI)
    string(APPEND CPACK_DEBIAN_PACKAGE_DEPENDS ", libopenmpi-dev")
    set(CPACK_DEBIAN_PACKAGE_RECOMMENDS openmpi-bin)
endif()
include(CPack)
