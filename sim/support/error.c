#include "sim/support/error.h"

#include <ctype.h>
#include <errno.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { WORD_LIMIT = 64, LIST_LIMIT = 24 };

bool fail_with(struct error *error, const char *file, uint64_t line, const char *format,
               va_list arguments) {
    /* By way of a copy, so that an error can be rebuilt from its own fields. */
    struct error made = {.line = line};
    snprintf(made.file, sizeof made.file, "%s", file ? file : "");
    vsnprintf(made.cause, sizeof made.cause, format, arguments);
    *error = made;
    return false;
}

bool fail(struct error *error, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fail_with(error, NULL, 0, format, arguments);
    va_end(arguments);
    return false;
}

bool fail_at(struct error *error, const char *file, uint64_t line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    fail_with(error, file, line, format, arguments);
    va_end(arguments);
    return false;
}

bool fail_system(struct error *error, const char *file, const char *action) {
    char reason[128] = "unknown error";
    strerror_r(errno, reason, sizeof reason);
    return fail_at(error, file, 0, "cannot %s: %s", action, reason);
}

bool fail_memory(struct error *error) { return fail(error, "out of memory"); }

void *allocate(size_t size, struct error *error) {
    void *memory = calloc(1, size);
    if (!memory)
        fail_memory(error);
    return memory;
}

bool fail_within(struct error *error, const char *file, uint64_t line) {
    if (error->file[0] || !file)
        return false;
    return fail_at(error, file, error->line ? error->line : line, "%s", error->cause);
}

bool fail_unplaced(struct error *error) {
    return error->file[0] && fail(error, "%s: %s", error->file, error->cause);
}

static bool same_letter(char a, char b) { return tolower((uint8_t)a) == tolower((uint8_t)b); }

/* Edits that turn one word into the other; exchanging two neighbours is one edit. */
static size_t distance(const char *a, const char *b) {
    const size_t rows = strnlen(a, WORD_LIMIT), columns = strnlen(b, WORD_LIMIT);
    uint8_t cost[WORD_LIMIT + 1][WORD_LIMIT + 1];
    for (size_t i = 0; i <= rows; i++) {
        for (size_t j = 0; j <= columns; j++) {
            if (i == 0 || j == 0) {
                cost[i][j] = (uint8_t)(i + j);
                continue;
            }
            int best = MIN(cost[i - 1][j], cost[i][j - 1]) + 1;
            best = MIN(best, cost[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = MIN(best, cost[i - 2][j - 2] + 1);
            cost[i][j] = (uint8_t)best;
        }
    }
    return cost[rows][columns];
}

const char *nearest_word(const char *word, const char *const *words, size_t count) {
    const char *nearest = NULL;
    const size_t length = strlen(word), too_far = MIN(length / 3 + 2, length);
    size_t least = too_far;
    for (size_t i = 0; i < count; i++) {
        size_t edits = distance(word, words[i]);
        if (length >= 3 && strstr(words[i], word))
            edits = MIN(edits, too_far - 1);
        if (edits < least) {
            least = edits;
            nearest = words[i];
        }
    }
    return nearest;
}

bool fail_unknown(struct error *error, const char *kind, const char *word, const char *const *words,
                  size_t count) {
    const char *nearest = nearest_word(word, words, count);
    if (nearest)
        return fail(error, "unknown %s \"%.64s\"; did you mean \"%s\"?", kind, word, nearest);

    fail(error, "unknown %s \"%.64s\"", kind, word);
    for (size_t i = 0; i < count && count <= LIST_LIMIT; i++) {
        const char *before = i == 0 ? "; expected" : i + 1 < count ? "," : " or";
        fail(error, "%s%s %s", error->cause, before, words[i]);
    }
    return false;
}
