// Marks a function whose loops are compiled for several instruction sets, of which the loader picks
// the best. The results are the same on all of them, since the build allows neither fused
// multiply-adds nor reordered sums.
#ifndef BASE_VECTORISED_H
#define BASE_VECTORISED_H

#include <limits.h> // for __GLIBC__

enum { CACHE_LINE = 64 }; // in bytes

// ThreadSanitizer is not yet running when the loader picks.
#if defined(__x86_64__) && defined(__GLIBC__) && !defined(__clang__) &&                            \
    !defined(__SANITIZE_THREAD__)
#define VECTORISED __attribute__((target_clones("default", "avx2", "avx512f")))
#else
#define VECTORISED
#endif

// A helper of such a function has to be compiled into it to share its instruction set.
#define INLINED static inline __attribute__((always_inline))

// Keeps the slow path of a hot function from making the quick one save registers.
#define NOT_INLINED __attribute__((noinline))

// Stands before a short loop of constant length, to keep its arrays in registers.
#define UNROLLED _Pragma("GCC unroll 16")

// Stands in a loop that is to go one turn at a time.
#define NOT_VECTORISED __asm__ volatile("")

// Stands before a loop in which no turn touches what another writes.
#ifdef __clang__
#define EACH_ROW_ALONE
#else
#define EACH_ROW_ALONE _Pragma("GCC ivdep")
#endif

#endif
