/* Why the tool could not do its job. Functions that can fail return false or NULL and fill one. */
#ifndef SIM_SUPPORT_ERROR_H
#define SIM_SUPPORT_ERROR_H

#include "models/base/common.h"

#include <stdarg.h>

struct error {
    char file[1024];  /* empty when no file is to blame */
    uint64_t line;    /* 0 when no line is */
    char cause[2048]; /* lower case, no full stop; may quote the user's text as it is */
};

/* Each returns false, so that `return fail(...)` ends a function. */
bool fail(struct error *error, const char *format, ...) PRINTF_LIKE(2, 3);
bool fail_at(struct error *error, const char *file, uint64_t line, const char *format, ...)
    PRINTF_LIKE(4, 5);
bool fail_with(struct error *error, const char *file, uint64_t line, const char *format,
               va_list arguments) PRINTF_LIKE(4, 0);

/* "cannot ACTION: " and what errno says. */
bool fail_system(struct error *error, const char *file, const char *action);
bool fail_memory(struct error *error);

/* Zeroed memory to free, or NULL and that error. */
void *allocate(size_t size, struct error *error);

/* "unknown KIND "WORD"", with the nearest of `words`, or all of them when none is near. */
bool fail_unknown(struct error *error, const char *kind, const char *word, const char *const *words,
                  size_t count);

/* The one of `words` that `word` is most likely a slip for, or NULL. */
const char *nearest_word(const char *word, const char *const *words, size_t count);

/* Gives the error this place unless it has one already. */
bool fail_within(struct error *error, const char *file, uint64_t line);

/* Moves the error's file into its cause, to make way for the place that named that file. */
bool fail_unplaced(struct error *error);

#endif
