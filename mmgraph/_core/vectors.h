/* The minimum and maximum of two vectors of the compiler, left in the first. */
#ifndef MMGRAPH_VECTORS_H
#define MMGRAPH_VECTORS_H

#include <stddef.h>

#if defined(__clang__)
#define MM_LOWER(a, b, lanes) a = __builtin_elementwise_min(a, b)
#define MM_HIGHER(a, b, lanes) a = __builtin_elementwise_max(a, b)
#else
/* Kept as a loop, each becomes one instruction. */
#define MM_LANES(lanes) _Pragma("GCC unroll 1") for (size_t l = 0; l < (lanes); l++)
#define MM_LOWER(a, b, lanes) MM_LANES(lanes) a[l] = a[l] < b[l] ? a[l] : b[l]
#define MM_HIGHER(a, b, lanes) MM_LANES(lanes) a[l] = a[l] > b[l] ? a[l] : b[l]
#endif

#endif
