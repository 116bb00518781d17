#pragma once

/// Compiles a function for each width of vector, and picks one when the program starts. The
/// sanitizers are not ready by then.
#if defined(__x86_64__) && !defined(__clang__) && !defined(__SANITIZE_THREAD__) && \
    !defined(__SANITIZE_ADDRESS__)
#define RELIQUARY_VECTORIZED [[gnu::target_clones("arch=x86-64-v4", "arch=x86-64-v3", "default")]]
#else
#define RELIQUARY_VECTORIZED
#endif
