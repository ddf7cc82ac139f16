/* The trace language. */
#ifndef SIM_INPUT_TRACE_H
#define SIM_INPUT_TRACE_H

#include "sim/input/input.h"

enum {
    TRACE_INCLUDE_DEPTH_LIMIT = 32,
    TRACE_INCLUDE_LIMIT = 100000,
    TRACE_REPEAT_LIMIT = 1000000000,
    TRACE_READ_LIMIT = 16 << 20,
};

/* Like input_open. A trace without a statement is an error. */
struct input *trace_open(struct rig *rig, struct source *source, struct error *error);

bool trace_play_file(struct rig *rig, const char *path, struct error *error);

/*
 * Plays one line as if it stood at `origin`; its paths are relative to that file. A line with an
 * error does nothing. To see what a read returned, observe the board.
 */
bool trace_play_line(struct rig *rig, const char *line, struct origin origin, struct error *error);

struct statement_help {
    const char *keyword;
    const char *form;    /* "fill COUNT VALUE..." */
    const char *meaning; /* one line, lower case */
};

/* Every statement in turn, then NULL. */
const struct statement_help *trace_statement_at(size_t index);

#endif
