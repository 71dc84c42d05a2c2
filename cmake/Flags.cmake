# Compiler flags shared by every target.

add_compile_options(-Wall -Wextra -Wshadow -Wno-missing-field-initializers)
# Fused multiply-add would round differently from one processor to the next, and so change sampled answers.
add_compile_options(-ffp-contract=off -fno-math-errno)
if(SEEDWISE_WERROR)
  add_compile_options(-Werror)
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_CXX_COMPILER_VERSION VERSION_LESS 13)
  add_compile_options(-Wno-subobject-linkage) # Takes the files of a unity build for headers.
  add_compile_options(-Wno-restrict) # False alarms on "text" + std::string (GCC bug 105329).
endif()
if(CMAKE_CXX_COMPILER_ID MATCHES "Clang" AND SEEDWISE_UNITY)
  add_compile_options(-Wno-shadow) # Holds a local name against those of the other files in its folder.
endif()
if(CMAKE_CXX_COMPILER_ID STREQUAL "GNU" AND CMAKE_SYSTEM_PROCESSOR STREQUAL "aarch64")
  add_compile_options(-Wno-psabi) # Notes on linking with code from before GCC 10.
endif()
if(SEEDWISE_NATIVE)
  add_compile_options(-march=native)
endif()
if(SEEDWISE_SANITIZE)
  add_compile_options(-fsanitize=${SEEDWISE_SANITIZE} -fno-sanitize-recover=all -fno-omit-frame-pointer)
  add_compile_definitions(_GLIBCXX_ASSERTIONS)
  add_link_options(-fsanitize=${SEEDWISE_SANITIZE})
endif()
