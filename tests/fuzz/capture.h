/* What the fuzz targets of the capture readers share. */
#ifndef TESTS_FUZZ_CAPTURE_H
#define TESTS_FUZZ_CAPTURE_H

#include "sim/input/input.h"

#include <stdlib.h>

/* Replays the bytes if they are a capture, for a bounded number of steps. */
static inline void replay_bytes(const void *bytes, size_t size, const char *map) {
    enum { MOST_STEPS = 20 };
    struct error error = {0};
    struct rig rig;
    struct rig_options options = {.maps = {map}, .map_count = map != NULL};
    if (!rig_open(&rig, &options, &error))
        abort();
    struct source *source = source_from_memory("fuzz", bytes, size, &error);
    struct input *input = source ? capture_open(&rig, source, &error) : NULL;
    enum read_result result = input ? READ_OK : READ_ERROR;
    for (int32_t step = 0; step < MOST_STEPS && result == READ_OK; step++)
        result = input->step(input, NEVER, &error);
    if (result == READ_ERROR && (!*error.cause || !*error.file))
        abort();
    if (input)
        input->close(input);
    rig_close(&rig);
}

#endif
