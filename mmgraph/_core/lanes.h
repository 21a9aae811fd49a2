/* 512 bits, one for each source of a batch. The compiler maps the operators onto the widest
 * registers of the function that they are inlined into. */
#ifndef MMGRAPH_LANES_H
#define MMGRAPH_LANES_H

#include <stdint.h>

typedef uint64_t mm_lanes __attribute__((vector_size(64), aligned(64), may_alias));

typedef uint64_t mm_loose_lanes __attribute__((vector_size(64), aligned(8), may_alias));

#define mm_load(words) (*(const mm_loose_lanes *)(words))
#define MM_NO_LANES ((mm_lanes){0})
#define mm_word(lanes, index) ((lanes)[index])

typedef uint64_t mm_half __attribute__((vector_size(32), may_alias));
typedef uint64_t mm_quarter __attribute__((vector_size(16), may_alias));

#define mm_any(lanes)                                                            \
    __extension__({                                                              \
        mm_lanes whole_ = (lanes);                                               \
        mm_half half_ = ((mm_half *)&whole_)[0] | ((mm_half *)&whole_)[1];       \
        mm_quarter rest_ = ((mm_quarter *)&half_)[0] | ((mm_quarter *)&half_)[1]; \
        (rest_[0] | rest_[1]) != 0;                                              \
    })

#endif
