/* Arrays that grow. */
#ifndef MODELS_BASE_ARRAY_H
#define MODELS_BASE_ARRAY_H

#include "models/base/common.h"

/*
 * Makes room for `needed` items, at least one, and returns the array, which may have moved. When
 * memory runs out it gives NULL, and leaves the array and its capacity as they were.
 */
void *array_grow(void *items, size_t *capacity, size_t needed, size_t item_size);

#endif
