/* Operations on a row of 128 bytes, which holds one distance for each source of a batch.
 *
 * They are macros because a vector's size must be part of its type. `width` is the size of the
 * processor's vectors, and a constant wherever they are inlined, so one branch remains. No label
 * is above `far`, which stands for no path, and `far` plus any weight does not overflow. */
#ifndef MMGRAPH_ROWS_H
#define MMGRAPH_ROWS_H

#include <stdint.h>

#include "vectors.h"

#define MM_ROW_BYTES 128

#define MM_BY_WIDTH(width, OPERATION, ...)             \
    do {                                               \
        if ((width) == 64) OPERATION(64, __VA_ARGS__)  \
        else if ((width) == 32) OPERATION(32, __VA_ARGS__) \
        else OPERATION(16, __VA_ARGS__)                \
    } while (0)

#define MM_ROW_TYPES(BYTES, row)                                            \
    typedef __typeof__(((void)0, *(row))) lane_;                            \
    typedef lane_ vector_ __attribute__((vector_size(BYTES), may_alias));   \
    typedef uint64_t words_ __attribute__((vector_size(BYTES), may_alias, unused)); \
    enum { PARTS_ = MM_ROW_BYTES / BYTES, LANES_ = BYTES / sizeof(lane_) };

#define MM_PARTS _Pragma("GCC unroll 8") for (int p = 0; p < PARTS_; p++)

#define MM_ANY(BYTES, words)                                \
    __extension__({                                         \
        uint64_t any_ = 0;                                  \
        for (int w = 0; w < BYTES / 8; w++) any_ |= words[w]; \
        any_ != 0;                                          \
    })

#define MM_FILL(BYTES, row, value)                                  \
    {                                                               \
        MM_ROW_TYPES(BYTES, row)                                    \
        MM_PARTS((vector_ *)(row))[p] = (vector_){0} + (lane_)(value); \
    }

/* into = min(from + weight, base), where base is `into` or a row of `far`. */
#define MM_RELAX(BYTES, into, base, from, weight, fell)                       \
    {                                                                         \
        MM_ROW_TYPES(BYTES, into)                                             \
        words_ change_ = {0};                                                 \
        vector_ *into_ = (vector_ *)(into);                                   \
        const vector_ *base_ = (const vector_ *)(base);                       \
        const vector_ *from_ = (const vector_ *)(from);                       \
        const lane_ weight_ = (weight);                                       \
        MM_PARTS {                                                            \
            vector_ old_ = base_[p], new_ = from_[p] + weight_;               \
            MM_LOWER(new_, old_, LANES_);                                     \
            change_ |= (words_)new_ ^ (words_)old_;                           \
            into_[p] = new_;                                                  \
        }                                                                     \
        *(fell) = MM_ANY(BYTES, change_);                                     \
    }

/* into = the least of base and of rows[tails[i]] + weights[i], which stays in registers. */
#define MM_PULL(BYTES, into, base, rows, tails, weights, count, fell)                     \
    {                                                                                     \
        MM_ROW_TYPES(BYTES, into)                                                         \
        vector_ least_[PARTS_];                                                           \
        words_ change_ = {0};                                                             \
        vector_ *into_ = (vector_ *)(into);                                               \
        const vector_ *base_ = (const vector_ *)(base);                                   \
        MM_PARTS least_[p] = base_[p];                                                    \
        for (int64_t i = 0; i < (count); i++) {                                           \
            const vector_ *from_ = (const vector_ *)(rows) + (int64_t)(tails)[i] * PARTS_; \
            MM_PARTS {                                                                    \
                vector_ old_ = least_[p], new_ = from_[p] + (weights)[i];                 \
                MM_LOWER(new_, old_, LANES_);                                             \
                least_[p] = new_;                                                         \
            }                                                                             \
        }                                                                                 \
        MM_PARTS {                                                                        \
            change_ |= (words_)least_[p] ^ (words_)base_[p];                              \
            into_[p] = least_[p];                                                         \
        }                                                                                 \
        *(fell) = MM_ANY(BYTES, change_);                                                 \
    }

/* Raises each lane of `largest` to that of the row, unless it is `far`. */
#define MM_RAISE(BYTES, largest, row, far)                                     \
    {                                                                          \
        MM_ROW_TYPES(BYTES, largest)                                           \
        MM_PARTS {                                                             \
            vector_ old_ = ((vector_ *)(largest))[p];                          \
            vector_ new_ = ((const vector_ *)(row))[p];                        \
            new_ = (vector_)((words_)new_ & (words_)(new_ != (lane_)(far)));   \
            MM_HIGHER(new_, old_, LANES_);                                     \
            ((vector_ *)(largest))[p] = new_;                                  \
        }                                                                      \
    }

#define mm_fill(width, ...) MM_BY_WIDTH(width, MM_FILL, __VA_ARGS__)
#define mm_relax(width, ...) MM_BY_WIDTH(width, MM_RELAX, __VA_ARGS__)
#define mm_pull(width, ...) MM_BY_WIDTH(width, MM_PULL, __VA_ARGS__)
#define mm_raise(width, ...) MM_BY_WIDTH(width, MM_RAISE, __VA_ARGS__)

#endif
