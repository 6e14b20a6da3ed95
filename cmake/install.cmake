include(CMakePackageConfigHelpers)

set(package_dir ${CMAKE_INSTALL_DATADIR}/cmake/ono)

# A program written against one release works with every later one.
write_basic_package_version_file(onoConfigVersion.cmake COMPATIBILITY AnyNewerVersion ARCH_INDEPENDENT)

install(DIRECTORY include/ono TYPE INCLUDE COMPONENT headers)
install(TARGETS ono EXPORT onoTargets)
install(EXPORT onoTargets NAMESPACE ono:: DESTINATION ${package_dir} COMPONENT headers)
install(FILES cmake/onoConfig.cmake cmake/onoDependencies.cmake ${PROJECT_BINARY_DIR}/onoConfigVersion.cmake
        DESTINATION ${package_dir} COMPONENT headers)
install(FILES LICENSE TYPE DOC COMPONENT headers)
