#include "models/base/array.h"

#include <stdlib.h>

void *array_grow(void *items, size_t *capacity, size_t needed, size_t item_size) {
    if (needed <= *capacity)
        return items;
    const size_t count = MAX(needed, *capacity * 2);
    void *grown = count <= SIZE_MAX / item_size ? realloc(items, count * item_size) : NULL;
    if (grown)
        *capacity = count;
    return grown;
}
