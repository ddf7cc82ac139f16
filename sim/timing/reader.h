/* What the readers of the several forms share. */
#ifndef SIM_TIMING_READER_H
#define SIM_TIMING_READER_H

#include "sim/timing/expression.h"
#include "sim/timing/fragment.h"

struct fragment_reader {
    struct fragment *fragment;
    struct rig *rig;
    const struct timing_overrides *overrides;
    struct tokens tokens;
    const char *file; /* lives as long as the rig */
    struct error *error;
};

/* The tokens from `first` up to `end`. */
struct span {
    const struct token *first, *end;
};

static inline struct span all_tokens(const struct fragment_reader *reader) {
    return (struct span){reader->tokens.items, &reader->tokens.items[reader->tokens.count - 1]};
}

#define READER_FAIL(reader, line, ...) fail_at((reader)->error, (reader)->file, line, __VA_ARGS__)

/* Each gives READ_END when the fragment is not in its form. */
enum read_result read_assignments(struct fragment_reader *reader);
enum read_result read_command_table(struct fragment_reader *reader);
enum read_result read_modeline(struct fragment_reader *reader);

/* If the name at `at` is `name` and is given a value, the first token of that value; else NULL. */
const struct token *assigned_value(const struct fragment_reader *reader, const struct token *at,
                                   const char *name);

/* The one timing node that counts, of the several that a device tree may have. */
bool find_timing_node(struct fragment_reader *reader, struct span *node);

/* Checks that a value can be a count of clocks or lines. An error has no place yet. */
bool check_count(double value, struct error *error);

#endif
