#include "models/base/cache_line.h"

#include <stdlib.h>

/*
 * Not aligned_alloc: glibc's cannot reuse a block that it has freed for a request of the same size,
 * so the heap would grow with every board. The byte before the start says how many were skipped.
 */
void *cache_line_allocate(size_t size) {
    uint8_t *block = malloc(size + CACHE_LINE);
    if (!block)
        return NULL;
    const uint8_t skipped = (uint8_t)(CACHE_LINE - (uintptr_t)block % CACHE_LINE);
    block[skipped - 1] = skipped;
    return block + skipped;
}

void cache_line_free(void *start) {
    uint8_t *bytes = start;
    if (bytes)
        free(bytes - bytes[-1]);
}
