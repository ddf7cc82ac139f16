/*
 * The frame buffer, as the host writes and reads it. The datasheet gives no layout; rows are as
 * long as the panel is wide, and follow one another until the memory ends.
 *
 * A write may only land once the beam has taken the old row, if it was due. So a run is cut where
 * the beam meets a row being written, and nowhere else.
 */
#include "models/ssd1963/blocks.h"

#include <string.h>

/* Fewer words than these are quicker one at a time. */
enum { SHORT_RUN = 12 };

/* The noise is made as it is needed, this many pixels at a time. */
enum { NOISE_STEP = 1024 };
_Static_assert(SSD1963_MEMORY_PIXELS % NOISE_STEP == 0, "the last step ends with the memory");

static void make_noise(struct ssd1963 *chip, size_t end) {
    for (; chip->memory_ready < end; chip->memory_ready += NOISE_STEP) {
        uint32_t *pixels = chip->memory + chip->memory_ready;
        uint64_t state = chip->memory_ready;
        for (size_t i = 0; i < NOISE_STEP; i += 2) {
            const uint64_t bits = random_next(&state);
            pixels[i] = (uint32_t)bits & COLOR_WHITE;
            pixels[i + 1] = (uint32_t)(bits >> 32) & COLOR_WHITE;
        }
    }
}

const uint32_t *memory_row(struct ssd1963 *chip, int32_t row, size_t *count) {
    const int32_t width = panel_width(chip);
    const size_t start =
        (size_t)(row == NO_ROW ? SSD1963_MEMORY_PIXELS : MIN(row * width, SSD1963_MEMORY_PIXELS));
    *count = MIN(SSD1963_MEMORY_PIXELS - start, (size_t)width);
    if (*count > 0)
        make_noise(chip, start + *count);
    return chip->memory + start;
}

/* The first of `count` pixels, or NULL outside the memory. */
static inline uint32_t *locate(struct ssd1963 *chip, int32_t column, int32_t page, size_t count) {
    const int32_t width = panel_width(chip), index = page * width + column;
    if (column >= width || index >= SSD1963_MEMORY_PIXELS)
        return NULL;
    if ((size_t)index + count > chip->memory_ready)
        make_noise(chip, (size_t)index + count);
    return chip->memory + index;
}

static void start_pointer(const struct ssd1963 *chip, struct pointer *pointer) {
    const struct window window = {
        word_of(chip, OP_SET_COLUMN_ADDRESS, 0), word_of(chip, OP_SET_COLUMN_ADDRESS, 2),
        word_of(chip, OP_SET_PAGE_ADDRESS, 0), word_of(chip, OP_SET_PAGE_ADDRESS, 2)};
    pointer_start(pointer, window, byte_of(chip, OP_SET_ADDRESS_MODE, 0));
}

/* ---- The beam ---- */

/* When the beam next takes this row. After the frame's end, any line may show it. */
static picos row_due(const struct ssd1963 *chip, int32_t row) {
    const struct scan *scan = &chip->scan;
    if (!scan->running)
        return NEVER;
    for (int32_t link = chip->view.first_line[row]; link; link = chip->view.next_line[link - 1]) {
        if (link > scan->line && link <= scan->raster.v.count)
            return scan_line_time(scan, link - 1);
    }
    return scan_frame_end(scan);
}

/*
 * A changed pixel is first shown by this frame if it is ahead of the beam, and otherwise by the
 * next. A burst tears unless that frame is the same for all the pixels that it changes.
 */
static inline uint64_t first_frame_of(const struct scan *scan, int32_t line) {
    return scan->frame + (line < scan->line);
}

/* Whether a change to this row would tell us anything new about the burst. */
static bool may_tear(const struct ssd1963 *chip, int32_t row) {
    if (!chip->scan.running || chip->burst.torn)
        return false;
    for (int32_t link = chip->view.first_line[row]; link; link = chip->view.next_line[link - 1]) {
        if (first_frame_of(&chip->scan, link - 1) != chip->burst.first_frame)
            return true;
    }
    return false;
}

static inline void row_changed(struct ssd1963 *chip, int32_t row, picos time_ps) {
    struct ssd1963_burst *burst = &chip->burst;
    if (!chip->scan.running)
        return;
    for (int32_t link = chip->view.first_line[row]; link; link = chip->view.next_line[link - 1]) {
        const uint64_t frame = first_frame_of(&chip->scan, link - 1);
        chip->scan.stale[link - 1] = true;
        if (!burst->first_frame)
            burst->first_frame = frame;
        else if (frame != burst->first_frame && !burst->torn)
            burst_report_tear(chip, time_ps);
    }
}

/* ---- Writing a pixel at a time ---- */

static inline void put_pixel(struct ssd1963 *chip, int32_t column, int32_t page, uint32_t color,
                             picos time_ps) {
    uint32_t *pixel = locate(chip, column, page, 1);
    if (!pixel) {
        burst_report_dropped(chip, time_ps);
        return;
    }
    chip->pixels_stored++;
    if (column == chip->around.watched_x && page == chip->around.watched_y)
        chip->watched_writes++;
    if (*pixel != color) {
        scan_advance(&chip->scan, time_ps);
        *pixel = color;
        row_changed(chip, page, time_ps);
    }
}

static void write_word(struct ssd1963 *chip, const struct pixel_format *format, uint32_t word,
                       picos time_ps) {
    struct bit_queue *queue = &chip->transfer.queue;
    struct pointer *pointer = &chip->burst.pointer;
    queue_put(queue, word & bus_mask(chip), format->word_bits);
    if (queue->count < format->pixel_bits)
        return;
    const uint32_t color = format_widen(format, queue_take(queue, format->pixel_bits));
    if (pointer_is_done(pointer)) {
        burst_report_surplus(chip, 1, time_ps, time_ps);
        return;
    }
    put_pixel(chip, pointer_column(pointer), pointer_page(pointer), color, time_ps);
    pointer_step(pointer, 1);
}

/* ---- Writing a span at a time ---- */

static void count_stored(struct ssd1963 *chip, const struct span *span) {
    const int32_t across = chip->around.watched_x - span->column;
    const int32_t down = chip->around.watched_y - span->page;
    const int32_t along = across * span->column_step + down * span->page_step;
    const int32_t aside = span->page_step ? across : down;
    chip->pixels_stored += (uint64_t)span->length;
    chip->watched_writes += aside == 0 && along >= 0 && along < span->length;
}

/* When the beam may next meet a span. One down a column has a pixel on many lines. */
static picos span_due(const struct ssd1963 *chip, const struct span *span) {
    return span->page_step ? chip->scan.due_ps : row_due(chip, span->page);
}

/* Shortens a span to the pixels that land before then. */
static void stop_at_beam(struct ssd1963 *chip, const struct feed *feed, uint64_t first,
                         struct span *span) {
    const picos first_ps = feed_time(feed, first);
    const picos last_ps = feed_time(feed, first + (uint64_t)span->length - 1);
    if (last_ps < chip->scan.due_ps)
        return;
    picos due_ps = span_due(chip, span);
    if (first_ps >= due_ps) {
        scan_advance(&chip->scan, first_ps);
        due_ps = span_due(chip, span);
    }
    if (last_ps >= due_ps)
        span->length = (int32_t)(feed_count_before(feed, due_ps) - first);
}

static void put_column(struct ssd1963 *chip, const struct feed *feed, uint64_t first,
                       const struct span *span) {
    const int32_t count = span->length, step = span->page_step;
    const int32_t lowest = step > 0 ? span->page + count - 1 : span->page;
    const ptrdiff_t width = panel_width(chip), stride = step * width;
    uint32_t *pixels = locate(chip, span->column, lowest, 1) - (lowest - span->page) * width;
    uint32_t room[FEED_LIMIT];
    const uint32_t *colors = feed_pixels(feed, first, (size_t)count, room);

    int32_t i = 0;
    for (; i < count && chip->scan.running && !chip->burst.torn; i++) {
        if (pixels[i * stride] != colors[i]) {
            pixels[i * stride] = colors[i];
            row_changed(chip, span->page + i * step, feed_time(feed, first + (uint64_t)i));
        }
    }
    /* With no tear left to find, it is quicker to send every line again than to look each up. */
    if (i < count)
        scan_mark_all_stale(&chip->scan);
    for (; i < count; i++)
        pixels[i * stride] = colors[i];
}

static void put_row(struct ssd1963 *chip, const struct feed *feed, uint64_t first,
                    const struct span *span) {
    const size_t count = (size_t)span->length;
    const bool backwards = span->column_step < 0;
    const int32_t left = backwards ? span->column - span->length + 1 : span->column;
    uint32_t *pixels = locate(chip, left, span->page, count);
    const bool compare = may_tear(chip, span->page);

    uint32_t room[FEED_LIMIT], turned[FEED_LIMIT];
    const uint32_t *colors = feed_pixels(feed, first, count, compare || backwards ? room : pixels);
    if (backwards && feed->period != 1) {
        for (size_t i = 0; i < count; i++)
            turned[i] = colors[count - 1 - i];
        colors = turned;
    }

    size_t same = 0;
    if (compare) {
        if (memcmp(pixels, colors, count * sizeof *pixels) == 0)
            return;
        for (size_t at = backwards ? count - 1 : 0; pixels[at] == colors[at]; same++)
            at = backwards ? at - 1 : at + 1;
    }
    if (colors != pixels)
        memcpy(pixels, colors, count * sizeof *pixels);
    row_changed(chip, span->page, feed_time(feed, first + same));
}

static void write_feed(struct ssd1963 *chip, const struct feed *feed) {
    struct pointer *pointer = &chip->burst.pointer;
    uint64_t first = 0;
    while (first < feed->length && !pointer_is_done(pointer)) {
        struct span span = pointer_span(pointer, panel_width(chip));
        span.length = (int32_t)MIN((uint64_t)span.length, feed->length - first);
        if (!span.inside) {
            burst_report_dropped(chip, feed_time(feed, first));
        } else {
            span.length = MIN(span.length, FEED_LIMIT);
            stop_at_beam(chip, feed, first, &span);
            (span.page_step ? put_column : put_row)(chip, feed, first, &span);
            count_stored(chip, &span);
        }
        pointer_step(pointer, span.length);
        first += (uint64_t)span.length;
    }
    if (first < feed->length)
        burst_report_surplus(chip, feed->length - first, feed_time(feed, first),
                             feed_time(feed, MIN(first + 1, feed->length - 1)));
}

/* Writes the whole groups from word `at` on, and returns the word after them. */
__attribute__((noinline)) static uint64_t write_groups(struct ssd1963 *chip,
                                                       const struct ssd1963_run *run, uint64_t at) {
    struct feed feed;
    feed_open(&feed, run, at, format_of(chip), bus_mask(chip));
    write_feed(chip, &feed);
    return at + feed.length / feed.format->pixels * feed.format->words;
}

void memory_write(struct ssd1963 *chip, const struct ssd1963_run *run) {
    const struct pixel_format *format = format_of(chip);
    const uint64_t length = run_length(run);
    if (chip->transfer.written == 0) {
        advance(chip, run_time(run, 0));
        burst_judge_format(chip);
        chip->modes.drawn = true;
        chip->drawn_unseen |= !chip->scan.running;
    }
    if (format == &pixel_formats[FORMAT_RESERVED])
        return;
    for (uint64_t at = 0; at < length;) {
        if (length - at >= SHORT_RUN && chip->transfer.queue.count == 0) {
            at = write_groups(chip, run, at);
        } else {
            write_word(chip, format, run_word(run, at), run_time(run, at));
            at++;
        }
    }
    chip->transfer.origin = chip->wiring.log->origin;
}

void memory_start_write(struct ssd1963 *chip) {
    burst_close_overrun(chip);
    chip->burst = (struct ssd1963_burst){.start_ps = chip->now_ps, .start_line = chip->scan.line};
    start_pointer(chip, &chip->burst.pointer);
}

void memory_continue_write(struct ssd1963 *chip) {
    if (!chip->burst.pointer.started)
        memory_start_write(chip);
}

/* ---- Reading ---- */

/* The datasheet does not say whether reading moves the write pointer. It has one of its own. */

void memory_start_read(struct ssd1963 *chip) { start_pointer(chip, &chip->read_pointer); }

void memory_continue_read(struct ssd1963 *chip) {
    if (!chip->read_pointer.started)
        memory_start_read(chip);
}

static uint32_t read_pixel(struct ssd1963 *chip) {
    struct pointer *pointer = &chip->read_pointer;
    if (pointer_is_done(pointer))
        return COLOR_BLACK;
    const uint32_t *pixel = locate(chip, pointer_column(pointer), pointer_page(pointer), 1);
    pointer_step(pointer, 1);
    return pixel ? *pixel : COLOR_BLACK;
}

uint32_t memory_read(struct ssd1963 *chip) {
    const struct pixel_format *format = format_of(chip);
    struct bit_queue *queue = &chip->transfer.queue;
    if (chip->transfer.read == 1)
        burst_judge_format(chip);
    if (queue->count < format->word_bits)
        queue_put(queue, format_narrow(format, read_pixel(chip)), format->pixel_bits);
    return queue_take(queue, format->word_bits);
}

void ssd1963_copy_memory(struct ssd1963 *chip, const struct image *image) {
    memset(image->pixels, 0, image_area(image) * sizeof *image->pixels);
    for (int32_t y = 0; y < image->height; y++) {
        size_t count = 0;
        const uint32_t *row = memory_row(chip, y, &count);
        memcpy(image_row(image, y), row, MIN(count, (size_t)image->width) * sizeof *row);
    }
}
