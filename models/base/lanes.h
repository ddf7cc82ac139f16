/* Loops over pixels, several at a time. Compilers do little of this by themselves at -O2. */
#ifndef MODELS_BASE_LANES_H
#define MODELS_BASE_LANES_H

#include "models/base/common.h"

/*
 * A loop whose count is a multiple of LANES, over `restrict` pointers, needs no scalar tail and no
 * test for overlap. That is the one kind that GCC turns into vector code at -O2.
 */
enum { LANES = 16 };

/* Runs `body` for each `i` below `count`. */
#define FOR_EACH_LANE(i, count, body)                                                              \
    do {                                                                                           \
        const size_t in_lanes = (count) / LANES * LANES;                                           \
        for (size_t i = 0; (i) < in_lanes; (i)++)                                                  \
            (body);                                                                                \
        for (size_t i = in_lanes; (i) < (count); (i)++)                                            \
            (body);                                                                                \
    } while (0)

/* Marks a function as compiled for wider vectors, and says whether this processor has them. */
#if defined(__x86_64__)
#define WIDE_LANES __attribute__((target("avx2")))
#define HAVE_WIDE_LANES() __builtin_cpu_supports("avx2")
#else
#define WIDE_LANES
#define HAVE_WIDE_LANES() false
#endif

#endif
