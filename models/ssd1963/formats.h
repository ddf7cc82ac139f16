/*
 * The SSD1963's pixel formats (table 7-1). Each is a stream of bits, highest first, that the bus
 * cuts into words of one size and the memory into pixels of another.
 */
#ifndef MODELS_SSD1963_FORMATS_H
#define MODELS_SSD1963_FORMATS_H

#include "models/base/color.h"
#include "models/base/time.h"
#include "models/ssd1963/encode.h"

struct pixel_format {
    const char *name;
    uint32_t word_bits, pixel_bits;
    uint32_t words, pixels; /* the smallest group that leaves no bits over */
};

extern const struct pixel_format pixel_formats[FORMAT_RESERVED + 1];

static inline uint32_t low_bits(uint32_t count) { return (1U << count) - 1; }

struct bit_queue {
    uint64_t bits;
    uint32_t count;
};

static inline void queue_put(struct bit_queue *queue, uint32_t value, uint32_t count) {
    queue->bits = queue->bits << count | (value & low_bits(count));
    queue->count += count;
}

static inline uint32_t queue_take(struct bit_queue *queue, uint32_t count) {
    queue->count -= count;
    return (uint32_t)(queue->bits >> queue->count) & low_bits(count);
}

static inline uint32_t format_widen(const struct pixel_format *format, uint32_t bits) {
    if (format->pixel_bits == 16)
        return color_from_565(bits);
    return format->pixel_bits == 18 ? color_from_666(bits) : bits;
}

static inline uint32_t format_narrow(const struct pixel_format *format, uint32_t color) {
    if (format->pixel_bits == 16)
        return color_to_565(color);
    return format->pixel_bits == 18 ? color_to_666(color) : color;
}

/* Data cycles: `count` words, `repeat` times over. Each takes effect at the end of its cycle. */
struct ssd1963_run {
    const uint32_t *words;
    size_t count;
    uint64_t repeat;
    picos start_ps, cycle_ps;
};

static inline uint64_t run_length(const struct ssd1963_run *run) {
    return run->count * run->repeat;
}

static inline uint32_t run_word(const struct ssd1963_run *run, uint64_t at) {
    return run->words[at < run->count ? at : at % run->count];
}

static inline picos run_time(const struct ssd1963_run *run, uint64_t at) {
    return run->start_ps + (picos)(at + 1) * run->cycle_ps;
}

/* The most pixels that a feed gives at once, and the longest pattern that it decodes only once. */
enum { FEED_LIMIT = SSD1963_TOTAL_MAX, FEED_PATTERN_LIMIT = 128 };

/* The whole groups of a run, from one of its words on, as pixels that can be taken in any order. */
struct feed {
    const struct ssd1963_run *run;
    const struct pixel_format *format;
    uint32_t bus_mask;
    uint64_t first_word;
    uint64_t length; /* in pixels */
    size_t period;   /* of a short pattern, which `tile` then holds over and over; or 0 */
    uint32_t tile[FEED_LIMIT + FEED_PATTERN_LIMIT];
};

void feed_open(struct feed *feed, const struct ssd1963_run *run, uint64_t first_word,
               const struct pixel_format *format, uint32_t bus_mask);

/* `count` pixels from `first` on: in `room`, unless the feed holds them already. */
const uint32_t *feed_pixels(const struct feed *feed, uint64_t first, size_t count, uint32_t *room);

/* When a pixel is complete, and how many are so before a time that is after the first's. */
static inline picos feed_time(const struct feed *feed, uint64_t pixel) {
    const uint64_t words = (pixel + 1) * feed->format->words;
    const uint64_t needed = feed->format->pixels == 1 ? words : (words + 1) / 2;
    return run_time(feed->run, feed->first_word + needed - 1);
}

uint64_t feed_count_before(const struct feed *feed, picos time_ps);

#endif
