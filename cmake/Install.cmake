# `cmake --install` gives the library, for find_package(seedwise), and the tool. `cpack` packs the tool alone.

include(CMakePackageConfigHelpers)

set(config_dir ${CMAKE_INSTALL_LIBDIR}/cmake/seedwise)
install(TARGETS seedwise EXPORT seedwise ARCHIVE COMPONENT library INCLUDES DESTINATION ${CMAKE_INSTALL_INCLUDEDIR})
install(DIRECTORY include/seedwise TYPE INCLUDE COMPONENT library)
install(EXPORT seedwise NAMESPACE seedwise:: FILE seedwise-targets.cmake DESTINATION ${config_dir} COMPONENT library)
write_basic_package_version_file(seedwise-config-version.cmake COMPATIBILITY SameMajorVersion)
configure_file(cmake/seedwise-config.cmake.in seedwise-config.cmake @ONLY)
install(FILES ${PROJECT_BINARY_DIR}/seedwise-config.cmake ${PROJECT_BINARY_DIR}/seedwise-config-version.cmake
        DESTINATION ${config_dir} COMPONENT library)

if(TARGET seedwise_cli)
  install(TARGETS seedwise_cli RUNTIME COMPONENT tool)
  install(FILES LICENSE TYPE DOC COMPONENT tool)
  install(FILES examples/org-chart.csv examples/friends.csv DESTINATION ${CMAKE_INSTALL_DOCDIR}/examples COMPONENT tool)
endif()

if(TARGET seedwise_mpi)
  install(TARGETS seedwise_mpi LIBRARY DESTINATION ${CMAKE_INSTALL_LIBDIR}/seedwise COMPONENT tool)
endif()

if(TARGET seedwise_cli AND PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  set(CPACK_SYSTEM_NAME ${CMAKE_SYSTEM_NAME}-${CMAKE_SYSTEM_PROCESSOR})
  set(CPACK_INSTALL_CMAKE_PROJECTS ${PROJECT_BINARY_DIR} seedwise tool /)
  set(CPACK_STRIP_FILES ON)
  include(CPack)
endif()
