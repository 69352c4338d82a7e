# What find_package(hawser) needs.
include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_LIBDIR}/cmake/hawser)
configure_package_config_file(${CMAKE_CURRENT_LIST_DIR}/hawser-config.cmake.in hawser-config.cmake
    INSTALL_DESTINATION ${package_dir})
write_basic_package_version_file(hawser-config-version.cmake COMPATIBILITY AnyNewerVersion)
install(EXPORT hawser-targets NAMESPACE hawser:: DESTINATION ${package_dir})
install(FILES ${PROJECT_BINARY_DIR}/hawser-config.cmake ${PROJECT_BINARY_DIR}/hawser-config-version.cmake
    DESTINATION ${package_dir})
