/*
 * Constant expressions as C and the device tree compiler work them out: arithmetic, shifts and bit
 * operations, casts, suffixes, true and false, and the fragment's own macros without parameters. A
 * number may also carry Hz, kHz or MHz. Anything else is an error that names it.
 */
#ifndef SIM_TIMING_EXPRESSION_H
#define SIM_TIMING_EXPRESSION_H

#include "sim/timing/tokens.h"

enum {
    EXPRESSION_TOKEN_LIMIT = 1024, /* with the macros expanded */
    EXPRESSION_DEPTH_LIMIT = 64,   /* of macros within macros, and of brackets */
    EXPRESSION_VALUE_LIMIT = 3,
    EXPRESSION_MACRO_LIMIT = 1000, /* uses of macros in all the values of a fragment */
};

/* Several where expressions stand side by side, as the cells of a device tree do. */
struct values {
    double items[EXPRESSION_VALUE_LIMIT];
    size_t count;
};

struct evaluator {
    const struct tokens *tokens;
    size_t macros_used;
};

/* Works out the tokens from `first` up to `end`. An error has no place yet. */
bool evaluate(struct evaluator *evaluator, const struct token *first, const struct token *end,
              struct values *values, struct error *error);

/* One number token. A leading zero means octal only where `octal` allows. */
bool evaluate_number(const struct token *token, bool octal, double *value, struct error *error);

#endif
