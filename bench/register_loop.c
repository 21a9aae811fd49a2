/* The ceiling of the min-plus kernel: its additions and minima, with no memory access. */
#include <stdint.h>

#include "simd.h"
#include "tile.h"

#define LOOP(name, target, BYTES, COUNT)                                        \
    target int64_t name(int64_t rounds) {                                       \
        typedef int32_t vector __attribute__((vector_size(BYTES)));             \
        vector least[COUNT] = {0}, left = {0}, right = {1};                     \
        for (int64_t round = 0; round < rounds; round++)                        \
            _Pragma("GCC unroll 24") for (int i = 0; i < COUNT; i++) {          \
                /* The compiler must take each sum to be new, and each minimum to be needed. */ \
                __asm__ volatile("" : REGISTER(left));                          \
                vector sum = left + right, old = least[i];                      \
                MM_LOWER(sum, old, BYTES / 4);                                  \
                __asm__ volatile("" : REGISTER(sum));                           \
                least[i] = sum;                                                 \
            }                                                                   \
        return rounds * COUNT * (BYTES / 4);                                    \
    }

#if defined(__x86_64__)
#define REGISTER "+v"
LOOP(avx2, MM_AVX2, 32, 12)
LOOP(avx512, MM_AVX512, 64, 24)
#else
#define REGISTER "+w"
#endif
LOOP(portable, MM_PORTABLE, 16, 12)
