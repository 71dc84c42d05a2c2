#pragma once

#include <cstdint>

/// Compiles a function a second time for processors with AVX2, and picks one when the program starts. Both give the
/// same results: they differ only in how many integers an instruction handles. Sanitizers cannot start that early.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) && __GNUC__ >= 12 && \
    !defined(__SANITIZE_ADDRESS__) && !defined(__SANITIZE_THREAD__)
#define SEEDWISE_BY_PROCESSOR [[gnu::target_clones("arch=x86-64-v3", "default"), gnu::flatten]]
#else
#define SEEDWISE_BY_PROCESSOR
#endif
