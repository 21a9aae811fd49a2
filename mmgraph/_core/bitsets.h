/* 512 bits, one for each source of a batch. The compiler maps the operations onto the registers of
 * the function that they are inlined into. They are two halves, since GCC keeps a vector that is
 * wider than those registers in memory, which makes AVX2 several times slower. */
#ifndef MMGRAPH_LANES_H
#define MMGRAPH_LANES_H

#include <stdint.h>

typedef uint64_t mm_half __attribute__((vector_size(32), may_alias));
typedef uint64_t mm_loose_half __attribute__((vector_size(32), aligned(8), may_alias));

typedef struct __attribute__((may_alias)) {
    mm_half low, high;
} mm_lanes;

#define MM_NO_LANES ((mm_lanes){{0}, {0}})
#define MM_BY_HALVES(a, op, b) ((mm_lanes){(a).low op (b).low, (a).high op (b).high})

#define mm_either(a, b) MM_BY_HALVES(a, |, b)
#define mm_both(a, b) MM_BY_HALVES(a, &, b)
#define mm_differ(a, b) MM_BY_HALVES(a, ^, b)
#define mm_without(a, b) MM_BY_HALVES(a, & ~, b)
/* On each 64-bit word: what is left of a number after two subtractions, under a mask. */
#define mm_rest(number, a, b, mask) \
    ((mm_lanes){((number) - (a).low - (b).low) & (mask), ((number) - (a).high - (b).high) & (mask)})

#define mm_load(words) \
    ((mm_lanes){((const mm_loose_half *)(words))[0], ((const mm_loose_half *)(words))[1]})
/* A plain assignment would move 16 bytes at a time, and stall the wider loads that follow. */
#define mm_store(place, lanes)         \
    do {                               \
        mm_lanes value_ = (lanes);     \
        (place)->low = value_.low;     \
        (place)->high = value_.high;   \
    } while (0)
#define mm_word(lanes, index) ((index) < 4 ? (lanes).low[(index) & 3] : (lanes).high[(index) & 3])

#define mm_any(lanes)                                  \
    __extension__({                                    \
        mm_half half_ = (lanes).low | (lanes).high;    \
        (half_[0] | half_[1] | half_[2] | half_[3]) != 0; \
    })

#endif
