/* The register tile of the min-plus product: ROWS rows by VECTORS vectors of BYTES bytes.
 *
 * It lowers results[i] to the least lefts[i][x] + panel[x]. It is a macro because the vector's size
 * must be part of its type; left to find the vectors by itself, the compiler spills the tile. */
#ifndef MMGRAPH_TILE_H
#define MMGRAPH_TILE_H

#include "vectors.h"

#define MM_EACH(ROWS, VECTORS)                                 \
    _Pragma("GCC unroll 8") for (int i = 0; i < ROWS; i++)     \
        _Pragma("GCC unroll 8") for (int j = 0; j < VECTORS; j++)

#define MM_TILE(lefts, panel, depth, results, ROWS, VECTORS, BYTES)                         \
    do {                                                                                    \
        typedef __typeof__(**(results)) number_;                                            \
        typedef number_ vector_ __attribute__((vector_size(BYTES), may_alias));             \
        typedef number_ loose_ __attribute__((vector_size(BYTES), may_alias, aligned(2)));  \
        const vector_ *right_ = (const vector_ *)(panel);                                   \
        vector_ tile_[ROWS][VECTORS];                                                       \
        MM_EACH(ROWS, VECTORS) {                                                            \
            __builtin_prefetch((loose_ *)(results)[i] + j + 1, 1);                          \
            __builtin_prefetch((loose_ *)(results)[i] + j, 1);                              \
            tile_[i][j] = (lefts)[i][0] + right_[j];                                        \
        }                                                                                   \
        for (ptrdiff_t x = 1; x < (depth); x++)                                             \
            MM_EACH(ROWS, VECTORS) {                                                        \
                vector_ old_ = tile_[i][j], new_ = (lefts)[i][x] + right_[x * VECTORS + j]; \
                MM_LOWER(new_, old_, BYTES / sizeof(number_));                              \
                tile_[i][j] = new_;                                                         \
            }                                                                               \
        MM_EACH(ROWS, VECTORS) {                                                            \
            vector_ old_ = ((loose_ *)(results)[i])[j], new_ = tile_[i][j];                 \
            MM_LOWER(new_, old_, BYTES / sizeof(number_));                                  \
            ((loose_ *)(results)[i])[j] = new_;                                             \
        }                                                                                   \
    } while (0)

#endif
