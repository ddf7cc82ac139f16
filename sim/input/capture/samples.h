/* Finds the edges in raw samples, a block at a time, skipping by the word what does not change. */
#ifndef SIM_INPUT_CAPTURE_SAMPLES_H
#define SIM_INPUT_CAPTURE_SAMPLES_H

#include "sim/input/capture/reader.h"
#include "sim/input/capture/timebase.h"

enum {
    SAMPLE_SIZE_LIMIT = 64,
    SAMPLE_BLOCK = 128 << 10,
    SAMPLE_STRIDE = 32, /* bytes that are compared in one go */
};

/* A byte of the sample that has pins on it, and the pins that each of its values raises. */
struct lane {
    size_t offset;
    uint64_t levels[UINT8_MAX + 1];
};

/* The owner zeroes it, sets the first two, and adds to `filled`. */
struct samples {
    size_t size;              /* of one, in bytes: little-endian, with a bit for each signal */
    struct timebase timebase; /* in samples */

    struct lane lanes[PIN_COUNT];
    size_t lane_count;
    uint64_t watched; /* the bits of any word of the block that matter */
    uint64_t levels;

    /* The block follows the last sample of the one before, so that every sample has a neighbour. */
    uint8_t buffer[SAMPLE_SIZE_LIMIT + SAMPLE_BLOCK + SAMPLE_STRIDE];
    size_t scanned, filled; /* bytes of the block */
    int64_t first;          /* the number of its first sample */
};

void samples_connect(struct samples *samples, const struct pinout *pinout);

/* Drops the block, and returns where the next one goes. It must be filled with whole samples. */
uint8_t *samples_next_block(struct samples *samples, size_t *room);

/* False when the batch filled up before the end of the block. */
bool samples_scan(struct samples *samples, struct batch *batch);

picos samples_reached(const struct samples *samples);

#endif
