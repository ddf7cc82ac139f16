#include "sim/input/capture/samples.h"

#include "sim/input/capture/scan.h"

void samples_connect(struct samples *samples, const struct pinout *pinout) {
    for (size_t offset = 0; offset < samples->size; offset++) {
        uint64_t used = 0;
        for (int32_t pin = 0; pin < PIN_COUNT; pin++) {
            uint32_t signal = pinout->taps[pin].signal;
            if (!(pinout->present & PIN_BIT(pin)) || signal / 8 != offset)
                continue;
            struct lane *lane = &samples->lanes[samples->lane_count];
            lane->offset = offset;
            for (size_t value = 0; value <= UINT8_MAX; value++)
                lane->levels[value] |= (uint64_t)(value >> signal % 8 & 1) << pin;
            used |= 1U << signal % 8;
        }
        samples->lane_count += used != 0;
        for (size_t byte = offset; byte < WORD_BYTES; byte += samples->size)
            samples->watched |= used << (8 * byte);
    }
    /* A mask can only leave the other signals out if each word holds whole samples. */
    if (samples->size > WORD_BYTES || __builtin_popcountll(samples->size) > 1)
        samples->watched = UINT64_MAX;
}

uint8_t *samples_next_block(struct samples *samples, size_t *room) {
    uint8_t *block = samples->buffer + SAMPLE_SIZE_LIMIT;
    memmove(block - samples->size, block + samples->filled - samples->size, samples->size);
    samples->first += (int64_t)(samples->filled / samples->size);
    samples->scanned = samples->filled = 0;
    *room = SAMPLE_BLOCK - SAMPLE_BLOCK % samples->size;
    return block;
}

static inline uint64_t levels_of(const struct samples *samples, const uint8_t *sample) {
    uint64_t levels = 0;
    for (size_t i = 0; i < samples->lane_count; i++)
        levels |= samples->lanes[i].levels[sample[samples->lanes[i].offset]];
    return levels;
}

/* The bits of the word at `at` that differ from the same bits one sample earlier. */
static inline uint64_t changes_at(const uint8_t *at, size_t size) {
    return load_word(at) ^ load_word(at - size);
}

static inline bool stride_changes(const uint8_t *at, size_t size, uint64_t watched) {
    return (changes_at(at, size) | changes_at(at + 8, size) | changes_at(at + 16, size) |
            changes_at(at + 24, size)) &
           watched;
}

bool samples_scan(struct samples *samples, struct batch *batch) {
    const uint8_t *block = samples->buffer + SAMPLE_SIZE_LIMIT;
    const size_t size = samples->size, filled = samples->filled;
    const uint64_t watched = samples->watched;
    /* A product with this, less its low 32 bits, is the quotient by `size` of any place. */
    const uint64_t reciprocal = (UINT64_C(1) << 32) / size + 1;
    struct edge *out = batch->edges + batch->count;
    const struct edge *full = batch->edges + EDGE_BATCH - SAMPLE_STRIDE;
    size_t at = samples->scanned;
    uint64_t levels = samples->levels;
    if (samples->first == 0 && at == 0 && filled > 0) {
        levels = levels_of(samples, block);
        *out++ = (struct edge){.levels = levels};
    }
    for (; at < filled && out < full; at += SAMPLE_STRIDE) {
        if (!stride_changes(block + at, size, watched))
            continue;
        for (size_t word = at; word < at + SAMPLE_STRIDE; word += WORD_BYTES) {
            for (uint64_t changes = changes_at(block + word, size) & watched; changes;) {
                size_t index = (word + bytes_before(changes)) * reciprocal >> 32;
                size_t end = (index + 1) * size;
                if (end > filled)
                    break;
                uint64_t now = levels_of(samples, block + end - size);
                *out = (struct edge){
                    timebase_at(&samples->timebase, samples->first + (int64_t)index), now};
                out += now != levels;
                levels = now;
                changes &= end - word < WORD_BYTES ? UINT64_MAX << 8 * (end - word) : 0;
            }
        }
    }
    samples->scanned = MIN(at, filled);
    samples->levels = levels;
    batch->count = (size_t)(out - batch->edges);
    return at >= filled;
}

picos samples_reached(const struct samples *samples) {
    return timebase_at(&samples->timebase,
                       samples->first + (int64_t)(samples->scanned / samples->size));
}
