/* Large blocks that start on a cache line. */
#ifndef MODELS_BASE_CACHE_LINE_H
#define MODELS_BASE_CACHE_LINE_H

#include "models/base/common.h"

enum { CACHE_LINE = 64 };

/* Not cleared. NULL when memory runs out. */
void *cache_line_allocate(size_t size);
void cache_line_free(void *start);

#endif
