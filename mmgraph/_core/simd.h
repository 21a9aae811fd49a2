/* Per-function instruction sets, so that one build runs on every processor.
 *
 * A function marked with one of these inlines everything that it calls (flatten), which compiles
 * the one portable body again for that instruction set. Off x86 all three are the portable one. */
#ifndef MMGRAPH_SIMD_H
#define MMGRAPH_SIMD_H

#define MM_PORTABLE __attribute__((flatten))

#if defined(__x86_64__)
#define MM_AVX2 __attribute__((flatten, target("avx2,bmi,bmi2,popcnt")))
#define MM_AVX512 \
    __attribute__((flatten, target("avx512f,avx512bw,avx512dq,avx512vl,bmi,bmi2,popcnt")))

static inline int mm_widest_level(void) {
    if (!__builtin_cpu_supports("avx2") || !__builtin_cpu_supports("bmi2")) return 0;
    return __builtin_cpu_supports("avx512bw") && __builtin_cpu_supports("avx512dq") &&
                   __builtin_cpu_supports("avx512vl")
               ? 2
               : 1;
}
#else
#define MM_AVX2 MM_PORTABLE
#define MM_AVX512 MM_PORTABLE

static inline int mm_widest_level(void) { return 0; }
#endif

#endif
