#include "models/base/scan.h"

#include <string.h>

struct scan_axis scan_axis_of(int32_t total, int32_t start, int32_t active) {
    struct scan_axis axis = {.total = MAX(total, 1)};
    axis.start = CLAMP(start, 0, axis.total);
    axis.count = CLAMP(active, 0, MIN(axis.total - axis.start, IMAGE_SIDE_LIMIT));
    return axis;
}

uint64_t scan_position(const struct scan *scan, picos now_ps) {
    return ticks_at(&scan->clock, now_ps) - scan->frame_start;
}

picos scan_time_of(const struct scan *scan, uint64_t position) {
    return ticks_time(&scan->clock, scan->frame_start + position);
}

static uint64_t line_position(const struct scan_raster *raster, int32_t y) {
    return (uint64_t)(raster->v.start + y) * (uint64_t)raster->h.total + (uint64_t)raster->h.start;
}

static uint64_t whole_position(const struct scan_raster *raster) {
    return (uint64_t)(raster->v.start + raster->v.count) * (uint64_t)raster->h.total;
}

picos scan_line_time(const struct scan *scan, int32_t y) {
    return scan_time_of(scan, line_position(&scan->raster, y));
}

picos scan_frame_end(const struct scan *scan) {
    return scan_time_of(scan, scan_frame_clocks(scan));
}

picos scan_next_whole(const struct scan *scan) {
    const uint64_t skipped = scan->whole ? scan_frame_clocks(scan) : 0;
    return scan_time_of(scan, skipped + whole_position(&scan->raster));
}

static void plan(struct scan *scan) {
    if (scan->line < scan->raster.v.count)
        scan->due_ps = scan_line_time(scan, scan->line);
    else
        scan->due_ps = scan->whole ? scan_frame_end(scan) : scan_next_whole(scan);
}

void scan_mark_all_stale(struct scan *scan) {
    memset(scan->stale, true, (size_t)scan->raster.v.count);
}

static void begin_frame(struct scan *scan) {
    const struct scan_raster before = scan->raster;
    scan->frame++;
    scan->line = 0;
    scan->whole = scan->disturbed = false;
    scan->source.begin(scan->source.context, &scan->raster);
    if (memcmp(&before, &scan->raster, sizeof before) != 0) {
        scan->sink.raster(scan->sink.context, &scan->raster);
        scan_mark_all_stale(scan);
    }
}

static void send_lines(struct scan *scan, uint64_t position) {
    const struct scan_raster *raster = &scan->raster;
    const uint64_t first = line_position(raster, 0);
    if (position < first)
        return;
    const uint64_t passed = (position - first) / (uint64_t)raster->h.total + 1;
    const int32_t end = (int32_t)MIN(passed, (uint64_t)raster->v.count);
    for (int32_t y = scan->line; y < end; y++) {
        if (scan->stale[y]) {
            scan->stale[y] = false;
            scan->sink.line(scan->sink.context, y, scan->source.line(scan->source.context, y));
        }
    }
    scan->line = end;
}

static void draw(struct scan *scan, uint64_t position, picos now_ps) {
    send_lines(scan, position);
    if (scan->whole || position < whole_position(&scan->raster))
        return;
    scan->sink.whole(scan->sink.context);
    if (scan->unjudged && !scan->disturbed) {
        const picos whole_ps = scan_next_whole(scan);
        scan->unjudged = !scan->sink.judge(scan->sink.context, MIN(whole_ps, now_ps));
    }
    scan->whole = true;
    scan->whole_frames++;
}

void scan_catch_up(struct scan *scan, picos now_ps) {
    uint64_t position = scan_position(scan, now_ps);
    for (int32_t ended = 1; position >= scan_frame_clocks(scan); ended++) {
        const uint64_t clocks = scan_frame_clocks(scan);
        draw(scan, clocks, now_ps);
        position -= clocks;
        scan->frame_start += clocks;
        begin_frame(scan);

        /* The second frame to end here has shown all that was pending; the rest would repeat it. */
        if (ended == 2) {
            const uint64_t repeats = position / clocks;
            position -= repeats * clocks;
            scan->frame_start += repeats * clocks;
            scan->frame += repeats;
            scan->whole_frames += repeats;
        }
    }
    draw(scan, position, now_ps);
    plan(scan);
}

void scan_init(struct scan *scan, struct scan_source source, struct scan_sink sink) {
    *scan = (struct scan){.source = source, .sink = sink, .due_ps = NEVER, .unjudged = true};
}

void scan_start(struct scan *scan, struct rate pixel_clock, picos now_ps) {
    scan->running = true;
    scan->clock = (struct ticks){.rate = pixel_clock, .origin_ps = now_ps};
    scan->frame_start = 0;
    scan->raster = (struct scan_raster){0};
    begin_frame(scan);
    plan(scan);
}

void scan_stop(struct scan *scan) {
    if (scan->running)
        scan->sink.stop(scan->sink.context);
    scan->running = false;
    scan->due_ps = NEVER;
}

void scan_retime(struct scan *scan, struct rate pixel_clock, picos now_ps) {
    scan->disturbed = scan->unjudged = true;
    if (scan->running) {
        ticks_retune(&scan->clock, pixel_clock, now_ps);
        plan(scan);
    }
}

void scan_flash(struct scan *scan, picos now_ps) {
    scan_start(scan, scan->clock.rate, now_ps);
    draw(scan, scan_frame_clocks(scan), now_ps);
    scan_start(scan, scan->clock.rate, now_ps);
}
