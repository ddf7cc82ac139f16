/* Traces, captures and live firmware, behind one streaming interface. */
#ifndef SIM_INPUT_INPUT_H
#define SIM_INPUT_INPUT_H

#include "sim/board/rig.h"

/* The first member of each reader's own state. */
struct input {
    /*
     * Plays one statement, or one short stretch of a capture or of firmware. A wait, a fill or a
     * stretch that would pass `until_ps` stops about there, and the next step takes it up. Gives
     * READ_END while the board is halted.
     */
    enum read_result (*step)(struct input *input, picos until_ps, struct error *error);
    void (*close)(struct input *input);
    bool midway;           /* the last step stopped inside a statement */
    const char *statement; /* the trace line that it played, good until the next step; or NULL */
    picos next_edge_ps;    /* of a capture: a step that stops before it plays nothing. Or 0 */
    double progress;       /* from 0 to 1; stays 0 where the length is not known */
};

/* Opens a trace or a capture, told apart by content. It takes the source over, even on failure. */
struct input *input_open(struct rig *rig, struct source *source, struct error *error);

/* Plays to the end, or until the board is halted, and closes. NULL passes an open's failure on. */
bool input_play(struct input *input, struct error *error);

/* Whether the source is a capture: one that we read, or one that has to be exported first. */
bool capture_detect(const struct source *source);

/* Like input_open. */
struct input *capture_open(struct rig *rig, struct source *source, struct error *error);

#endif
