/* A pasted piece of C, device tree or X configuration, as tokens and the macros that it defines. */
#ifndef SIM_TIMING_TOKENS_H
#define SIM_TIMING_TOKENS_H

#include "sim/support/source.h"

enum {
    FRAGMENT_SIZE_LIMIT = 1 << 20,
    FRAGMENT_CONDITION_DEPTH_LIMIT = 64,
};

enum token_kind {
    TOKEN_END, /* of the fragment or of a macro's body */
    TOKEN_NAME,
    TOKEN_NUMBER, /* anything that starts with a digit */
    TOKEN_STRING,
    TOKEN_MARK,
};

struct token {
    const char *text; /* within the fragment, so not ended by a zero */
    int32_t length;
    uint32_t line;
    enum token_kind kind;
    bool defined; /* the name in a #define, whose body follows up to a TOKEN_END */
};

/* For "%.*s". */
#define TOKEN_TEXT(token) MIN((token)->length, 80), (token)->text

struct tokens {
    const char *file;
    char *text;
    struct token *items; /* the last is a TOKEN_END */
    size_t count, capacity;
    struct token remark; /* what follows "tftsim:" in the last comment that has it */
};

/*
 * Drops comments, what "#if 0" hides, and the other lines that start with '#'. Both sides of any
 * other condition are kept. tokens_free is safe either way.
 */
bool tokens_read(struct tokens *tokens, struct source *source, struct error *error);
void tokens_free(struct tokens *tokens);

/* In any letter case. */
bool token_is(const struct token *token, const char *text);
bool token_same(struct token a, struct token b);

/* If `word` is spelt from this token on, as hback-porch is by three, the token after; else NULL. */
const struct token *token_after(const struct token *token, const char *word);

#endif
