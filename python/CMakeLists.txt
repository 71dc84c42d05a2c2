find_package(Python 3.11 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir
                OUTPUT_VARIABLE nanobind_cmake OUTPUT_STRIP_TRAILING_WHITESPACE COMMAND_ERROR_IS_FATAL ANY)
# pip puts nanobind in a new place for every build. A copy in a fixed place lets a compiler cache serve those builds.
set(nanobind_copy ${CMAKE_CURRENT_BINARY_DIR}/site-packages/nanobind)
file(COPY ${nanobind_cmake}/../ DESTINATION ${nanobind_copy})
set(nanobind_DIR ${nanobind_copy}/cmake)
find_package(nanobind CONFIG REQUIRED)

file(GLOB binding_sources CONFIGURE_DEPENDS *.cpp)
nanobind_add_module(seedwise_python NOMINSIZE NB_SUPPRESS_WARNINGS ${binding_sources})
target_include_directories(seedwise_python PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(seedwise_python PRIVATE seedwise)
if(TARGET seedwise_program)
  target_link_libraries(seedwise_python PRIVATE seedwise_program)
else()
  set_source_files_properties(command.cpp PROPERTIES COMPILE_DEFINITIONS SEEDWISE_COMMAND_LACKS="${command_lacks}")
endif()
target_compile_options(nanobind-static PRIVATE -w) # Our warning flags are not meant for its sources.
set_target_properties(nanobind-static PROPERTIES UNITY_BUILD ${SEEDWISE_UNITY} UNITY_BUILD_BATCH_SIZE 0)
set(package_dir ${CMAKE_CURRENT_BINARY_DIR}/seedwise)
set_target_properties(seedwise_python PROPERTIES OUTPUT_NAME _core LIBRARY_OUTPUT_DIRECTORY ${package_dir})

if(SKBUILD)
  install(TARGETS seedwise_python LIBRARY DESTINATION seedwise COMPONENT python)
  # A wheel carries the notices of what is linked into it.
  set(SEEDWISE_NOTICES "" CACHE PATH "A folder of such notices, besides that of nanobind")
  file(GLOB nanobind_notice ${nanobind_cmake}/../../nanobind-*.dist-info/licenses/LICENSE)
  install(FILES ${nanobind_notice} DESTINATION ${SKBUILD_METADATA_DIR}/licenses/nanobind COMPONENT python)
  if(SEEDWISE_NOTICES)
    install(DIRECTORY ${SEEDWISE_NOTICES}/ DESTINATION ${SKBUILD_METADATA_DIR}/licenses COMPONENT python)
  endif()
else()
  # With these links, PYTHONPATH=build/python gives the package as it is being edited.
  file(MAKE_DIRECTORY ${package_dir})
  file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR} seedwise/*) # A subpackage is linked whole.
  list(FILTER modules EXCLUDE REGEX "__pycache__")
  foreach(module IN LISTS modules)
    file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/${module} ${CMAKE_CURRENT_BINARY_DIR}/${module} SYMBOLIC)
  endforeach()
endif()
