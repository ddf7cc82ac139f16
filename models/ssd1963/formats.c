#include "models/ssd1963/formats.h"

#include "models/base/lanes.h"
#include "models/ssd1963/rgb565.h"

#include <string.h>

const struct pixel_format pixel_formats[FORMAT_RESERVED + 1] = {
    [FORMAT_8_BIT] = {"8-bit", .word_bits = 8, .pixel_bits = 24, .words = 3, .pixels = 1},
    [FORMAT_12_BIT] = {"12-bit", .word_bits = 12, .pixel_bits = 24, .words = 2, .pixels = 1},
    [FORMAT_16_BIT_PACKED] = {"16-bit packed", .word_bits = 16, .pixel_bits = 24, .words = 3,
                              .pixels = 2},
    [FORMAT_16_BIT_565] = {"16-bit 565", .word_bits = 16, .pixel_bits = 16, .words = 1,
                           .pixels = 1},
    [FORMAT_18_BIT] = {"18-bit", .word_bits = 18, .pixel_bits = 18, .words = 1, .pixels = 1},
    [FORMAT_24_BIT] = {"24-bit", .word_bits = 24, .pixel_bits = 24, .words = 1, .pixels = 1},
    [FORMAT_9_BIT] = {"9-bit", .word_bits = 9, .pixel_bits = 18, .words = 2, .pixels = 1},
    [FORMAT_RESERVED] = {"reserved"},
};

/* ---- The common formats, from words that lie side by side ---- */

static void decode_24(uint32_t *restrict pixels, const uint32_t *restrict words, size_t count,
                      uint32_t mask) {
    FOR_EACH_LANE(i, count, pixels[i] = words[i] & mask);
}

static void decode_8(uint32_t *restrict pixels, const uint32_t *restrict words, size_t count,
                     uint32_t mask) {
    mask &= UINT8_MAX;
    for (size_t i = 0; i < count; i++, words += 3)
        pixels[i] = (words[0] & mask) << 16 | (words[1] & mask) << 8 | (words[2] & mask);
}

typedef void decoder(uint32_t *pixels, const uint32_t *words, size_t count, uint32_t mask);

static decoder *const decoders[FORMAT_RESERVED + 1] = {
    [FORMAT_8_BIT] = decode_8, [FORMAT_16_BIT_565] = rgb565_decode, [FORMAT_24_BIT] = decode_24};

/* ---- Any format, from any run ---- */

static void decode_bits(const struct feed *feed, size_t at, bool skip_one, size_t count,
                        uint32_t *pixels) {
    const struct pixel_format *format = feed->format;
    struct bit_queue queue = {0};
    for (size_t made = 0; made < count;) {
        queue_put(&queue, feed->run->words[at] & feed->bus_mask, format->word_bits);
        at = at + 1 < feed->run->count ? at + 1 : 0;
        if (queue.count >= format->pixel_bits) {
            pixels[made] = format_widen(format, queue_take(&queue, format->pixel_bits));
            made += !skip_one;
            skip_one = false;
        }
    }
}

static void decode(const struct feed *feed, uint64_t first, size_t count, uint32_t *pixels) {
    const struct pixel_format *format = feed->format;
    const bool paired = format->pixels == 2;
    const uint64_t word = feed->first_word + (paired ? first / 2 : first) * format->words;
    const size_t at = word < feed->run->count ? word : word % feed->run->count;
    decoder *const quick = decoders[format - pixel_formats];
    if (quick && at + count * format->words <= feed->run->count)
        quick(pixels, feed->run->words + at, count, feed->bus_mask);
    else
        decode_bits(feed, at, paired && first % 2, count, pixels);
}

void feed_open(struct feed *feed, const struct ssd1963_run *run, uint64_t first_word,
               const struct pixel_format *format, uint32_t bus_mask) {
    feed->run = run;
    feed->format = format;
    feed->bus_mask = bus_mask;
    feed->first_word = first_word;
    feed->length = (run_length(run) - first_word) / format->words * format->pixels;

    /* As many groups as the pattern has words end where the pattern does. */
    const size_t period = run->count * format->pixels;
    feed->period = period <= FEED_PATTERN_LIMIT && period < feed->length ? period : 0;
    if (!feed->period)
        return;
    decode(feed, 0, period, feed->tile);
    const size_t size = MIN(feed->length, FEED_LIMIT + period);
    for (size_t made = period; made < size; made *= 2)
        memcpy(feed->tile + made, feed->tile, MIN(made, size - made) * sizeof *feed->tile);
}

const uint32_t *feed_pixels(const struct feed *feed, uint64_t first, size_t count, uint32_t *room) {
    if (feed->period)
        return feed->tile + (feed->period == 1 ? 0 : first % feed->period);
    decode(feed, first, count, room);
    return room;
}

uint64_t feed_count_before(const struct feed *feed, picos time_ps) {
    const struct ssd1963_run *run = feed->run;
    const uint64_t words = (uint64_t)((time_ps - 1 - run->start_ps) / run->cycle_ps);
    return (words - feed->first_word) * feed->format->pixels / feed->format->words;
}
