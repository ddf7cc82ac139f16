/* Text in arrays of a fixed size. What does not fit is cut off. */
#ifndef MODELS_BASE_STRINGS_H
#define MODELS_BASE_STRINGS_H

#include "models/base/common.h"

#include <stdarg.h>
#include <stdio.h>

/* In a function whose last named parameter is `format`: prints its arguments into an array. */
#define FORMAT_INTO(array, format)                                                                 \
    do {                                                                                           \
        va_list arguments;                                                                         \
        va_start(arguments, format);                                                               \
        vsnprintf(array, sizeof(array), format, arguments);                                        \
        va_end(arguments);                                                                         \
    } while (0)

/* Prints after the string that `text` holds. `size` is that of the whole array. */
void string_append(char *text, size_t size, const char *format, ...) PRINTF_LIKE(3, 4);

/* FNV-1a, to make a finding's variant of some words. */
uint64_t string_hash(const char *text, size_t length);

#endif
