#include "models/base/lanes.h"

#include <stdlib.h>

/*
 * Not aligned_alloc: glibc's cannot reuse a block that it has freed for a request of the same size,
 * so the heap would grow with every board. The word before the pixels says how many were skipped.
 */
uint32_t *lanes_allocate(size_t count) {
    uint32_t *block = malloc((count + LANES) * sizeof *block);
    if (!block)
        return NULL;
    const uint32_t skipped = LANES - (uint32_t)((uintptr_t)block / sizeof *block % LANES);
    block[skipped - 1] = skipped;
    return block + skipped;
}

void lanes_free(uint32_t *pixels) {
    if (pixels)
        free(pixels - pixels[-1]);
}
