/* The trace language. */
#ifndef SIM_INPUT_TRACE_H
#define SIM_INPUT_TRACE_H

#include "sim/input/input.h"
#include "sim/support/file_set.h"

enum {
    TRACE_INCLUDE_DEPTH_LIMIT = 32,
    TRACE_REPEAT_LIMIT = 1000000000,
    TRACE_READ_LIMIT = 16 << 20, /* values in one statement */
};

/* Work that a few bytes of text can ask for, so that a whole run is allowed only so much of it. */
enum trace_work {
    WORK_INCLUDES,
    WORK_REPLAYED_BYTES, /* of files that were included before */
    WORK_FILL_CYCLES,
    WORK_UNCHECKED_READS, /* values read with no "=" */
    WORK_PICTURE_PIXELS,  /* of screenshots and images */
    WORK_KIND_COUNT
};

/* What a run has done of it. All zero at first; clear `included` at the end. */
struct trace_tally {
    uint64_t work[WORK_KIND_COUNT];
    struct file_set included;
};

/* Like input_open. A trace without a statement is an error. */
struct input *trace_open(struct rig *rig, struct source *source, struct error *error);

bool trace_play_file(struct rig *rig, const char *path, struct error *error);

/* Plays --init, if there is one. */
bool trace_play_init(struct rig *rig, struct error *error);

/* Plays a file as one part of a run, whose parts share `tally`. */
bool trace_play_part(struct rig *rig, const char *path, struct trace_tally *tally,
                     struct error *error);

/*
 * Plays one line as if it stood at `origin`; its paths are relative to that file. A line with an
 * error does nothing. To see what a read returned, observe the board. `tally` may be NULL.
 */
bool trace_play_line(struct rig *rig, const char *line, struct origin origin,
                     struct trace_tally *tally, struct error *error);

struct statement_help {
    const char *keyword;
    const char *form;    /* "fill COUNT VALUE..." */
    const char *meaning; /* one line, lower case */
};

/* Every statement in turn, then NULL. */
const struct statement_help *trace_statement_at(size_t index);

#endif
