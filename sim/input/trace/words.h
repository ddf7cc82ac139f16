/* Splits a line of a trace into words. Spaces and commas separate them, and # ends the line. */
#ifndef SIM_INPUT_TRACE_WORDS_H
#define SIM_INPUT_TRACE_WORDS_H

#include "sim/support/parse.h"

/* Every call reads on from `at`. Errors have no place yet. */
struct words {
    const char *at;
    char text[4096]; /* the word that was given last */
};

/* A list that grows. All zero is empty. */
struct values {
    uint32_t *items;
    size_t count, capacity;
};

/* In a list of expected values, "xx". */
#define ANY_VALUE UINT32_MAX

enum { BUS_VALUE_MAX = 0xFFFFFF };

/* Steps over separators, and says whether a word follows. */
bool words_left(struct words *words);

/* The next word, or "" at the end. "=" is a word of its own. */
const char *words_next(struct words *words);

/* Takes the next word if it is this one, in any letter case. */
bool words_take(struct words *words, const char *word);

/* The next word, or NULL and an error that says `what` is missing. */
const char *words_require(struct words *words, const char *what, struct error *error);

/* The same, joined to a unit that stands apart from it, as in "10 ms". */
const char *words_quantity(struct words *words, const char *what, struct error *error);

/* The rest of the line, or what stands in double quotes: a name that may hold spaces. */
const char *words_name(struct words *words, const char *what, struct error *error);

bool words_integer(struct words *words, const char *what, int64_t min, int64_t max, int64_t *value,
                   struct error *error);
bool words_time(struct words *words, const char *what, picos *time_ps, struct error *error);

/* In hex, or by its name in the datasheet. */
bool words_opcode(struct words *words, uint32_t *opcode, struct error *error);

/* Appends hex values up to the line's end, "=", "w" or "r". With `wild`, "xx" is ANY_VALUE. */
bool words_values(struct words *words, struct values *values, uint32_t max, bool wild,
                  struct error *error);

/* Fails if a word is left. */
bool words_end(struct words *words, struct error *error);

/* Makes room for this many more. */
bool values_reserve(struct values *values, size_t more, struct error *error);

#endif
