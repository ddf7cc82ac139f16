/* Reads and checks a fragment as `tftsim timing check` does. */
#ifndef TESTS_SIM_TIMING_READING_H
#define TESTS_SIM_TIMING_READING_H

#include "sim/timing/fragment.h"
#include "tests/support/harness.h"

#include <string.h>

struct reading {
    bool read;
    struct error error;
    struct fragment fragment;
    const struct findings *log;
};

static inline struct reading read_bytes(struct rig_options options, const void *bytes,
                                        size_t size) {
    const struct timing_overrides none = timing_no_overrides();
    struct rig *rig = new_rig(&options);
    struct reading reading = {.log = board_findings(rig->board)};
    struct source *source = source_from_memory("pasted", bytes, size, &reading.error);
    reading.read = source && fragment_read(&reading.fragment, rig, source, &none, &reading.error);
    if (reading.read)
        fragment_check(&reading.fragment, rig);
    return reading;
}

/* The text must be readable. */
static inline struct reading read_for(const char *module, const char *text) {
    const struct reading reading = read_bytes((struct rig_options){module}, text, strlen(text));
    cr_assert(reading.read, "%s, in:\n%s", reading.error.cause, text);
    return reading;
}

static inline const char *counts_of(const struct video_timing *timing) {
    const struct video_axis *h = &timing->h, *v = &timing->v;
    return text_of("%d,%d,%d,%d %d,%d,%d,%d", h->active, h->sync, h->back_porch, h->front_porch,
                   v->active, v->sync, v->back_porch, v->front_porch);
}

#endif
