/*
 * A raster scan, from whatever makes the pixels to the glass that takes them.
 *
 * Nothing ticks. The source calls scan_advance before it changes anything, and the lines that the
 * beam has passed by then go to the sink. A line is taken whole, at the time of its first pixel,
 * and only if it is stale; so a still picture costs the same for an hour as for two frames.
 */
#ifndef MODELS_BASE_SCAN_H
#define MODELS_BASE_SCAN_H

#include "models/base/ticks.h"
#include "models/base/video.h"

/* A counter that runs from 0 to total - 1, with data from `start` for `count` steps. */
struct scan_axis {
    int32_t total, start, count;
};

/* Cuts off the data that would run past the total. */
struct scan_axis scan_axis_of(int32_t total, int32_t start, int32_t active);

struct scan_raster {
    struct scan_axis h, v;
    int32_t h_sync_to_data, v_sync_to_data; /* from the start of the pulse */
};

struct scan_source {
    /* A frame begins: the moment to take up changes that waited for it. */
    void (*begin)(void *context, struct scan_raster *raster);
    /* The raster's h.count pixels of one active line. */
    const uint32_t *(*line)(void *context, int32_t y);
    void *context;
};

struct scan_sink {
    void (*raster)(void *context, const struct scan_raster *raster); /* every line follows anew */
    void (*line)(void *context, int32_t y, const uint32_t *pixels);
    void (*whole)(void *context); /* the last active line has ended */
    void (*stop)(void *context);
    /* A new timing has stood for a whole frame. False asks to hear of it again after the next. */
    bool (*judge)(void *context, picos time_ps);
    void *context;
};

struct scan {
    struct scan_source source;
    struct scan_sink sink;
    bool running;
    struct ticks clock;
    struct scan_raster raster;
    picos due_ps;         /* of the next line or end; until then there is nothing to catch up */
    uint64_t frame_start; /* the clock's count when this frame began */
    uint64_t frame;       /* its number */
    uint64_t whole_frames;
    int32_t line;   /* the next active line to be taken */
    bool whole;     /* this frame has been shown in full */
    bool disturbed; /* the timing has changed since it began */
    bool unjudged;
    bool stale[IMAGE_SIDE_LIMIT]; /* the source sets these for lines that have changed */
};

void scan_init(struct scan *scan, struct scan_source source, struct scan_sink sink);

/* Begins a new frame now, whether or not one is under way. */
void scan_start(struct scan *scan, struct rate pixel_clock, picos now_ps);
void scan_stop(struct scan *scan);

void scan_catch_up(struct scan *scan, picos now_ps);

static inline void scan_advance(struct scan *scan, picos now_ps) {
    if (now_ps >= scan->due_ps)
        scan_catch_up(scan, now_ps);
}

/* The timing is changing, so this frame is no fair sample of it. A new clock acts at once. */
void scan_retime(struct scan *scan, struct rate pixel_clock, picos now_ps);

void scan_mark_all_stale(struct scan *scan);

/* Shows one whole frame in no time, for a clock too slow to wait for. */
void scan_flash(struct scan *scan, picos now_ps);

/* ---- Where the beam is, while the scan runs ---- */

static inline uint64_t scan_frame_clocks(const struct scan *scan) {
    return (uint64_t)scan->raster.h.total * (uint64_t)scan->raster.v.total;
}

/* Pixel clocks since this frame began, and the time at which they reach a count. */
uint64_t scan_position(const struct scan *scan, picos now_ps);
picos scan_time_of(const struct scan *scan, uint64_t position);

picos scan_line_time(const struct scan *scan, int32_t y);
picos scan_frame_end(const struct scan *scan);

/* When a frame will next be whole, if the timing stays as it is. */
picos scan_next_whole(const struct scan *scan);

#endif
