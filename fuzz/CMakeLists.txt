# One libFuzzer program for all readers; the variable SEEDWISE_FUZZ_TARGET chooses among them. See fuzz/run.

if(NOT CMAKE_CXX_COMPILER_ID MATCHES "Clang")
  message(FATAL_ERROR "SEEDWISE_FUZZ needs Clang: add -DCMAKE_CXX_COMPILER=clang++-19")
endif()

file(GLOB_RECURSE reader_sources CONFIGURE_DEPENDS ${PROJECT_SOURCE_DIR}/src/io/*.cpp)
foreach(name base/big_vector base/machine base/text base/workers learn/log_layout learn/read_log learn/times
        network/draft network/grouping network/labels network/network)
  list(APPEND reader_sources ${PROJECT_SOURCE_DIR}/src/${name}.cpp)
endforeach()

add_executable(seedwise_fuzz readers.cpp ${reader_sources})
set_target_properties(seedwise_fuzz PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
target_include_directories(seedwise_fuzz PRIVATE ${PROJECT_SOURCE_DIR}/include ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(seedwise_fuzz PRIVATE Threads::Threads ZLIB::ZLIB EXPAT::EXPAT Iconv::Iconv LibArchive::LibArchive)
target_compile_definitions(seedwise_fuzz PRIVATE _GLIBCXX_ASSERTIONS SEEDWISE_HAS_LIBARCHIVE)
target_compile_options(seedwise_fuzz PRIVATE -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all)
target_link_options(seedwise_fuzz PRIVATE -fsanitize=fuzzer,address,undefined)
