#include "sim/bus/rgb.h"

#include <stdlib.h>
#include <string.h>

#define SYNC_PINS (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC))

/* A clock that rests for longer than a frame has been switched off. */
#define STOPPED_AFTER MILLISECONDS(20)

/* Signals that show this soon in a capture were running before it. */
#define ALREADY_RUNNING MICROSECONDS(100)

/* Time enough for the first whole frame, even at a slow clock. */
#define LONGEST_HOLD MILLISECONDS(200)

/* A host may leave out this many clocks for each that it makes, which bounds the work. */
enum { PAUSE_RATIO = 16 };

/* A clock that moves by less than this, beyond the error of measuring it, has only drifted. */
#define CLOCK_DRIFT 0.002

bool rgb_init(struct rgb_bus *bus, const struct probe *probe) {
    *bus = (struct rgb_bus){.probe = probe, .clock_ps = LONG_AGO};
    rgb_clock_init(&bus->clock, probe);
    bus->samples = malloc(RGB_SAMPLE_LIMIT * sizeof *bus->samples); /* touched only as it fills */
    return bus->samples;
}

void rgb_free(struct rgb_bus *bus) {
    free(bus->samples);
    image_free(&bus->image);
}

void rgb_start(struct rgb_bus *bus, const struct edge *edge) {
    bus->levels = edge->levels;
    bus->unrecorded = is_high(edge->floating, PIN_PCLK);
    bus->opened_ps = edge->time_ps;
    meter_see(&bus->clock.meter, edge);
}

bool rgb_holds_clock(const struct rgb_bus *bus, picos time_ps) {
    return bus->running && !bus->driven && time_ps - bus->started_ps < LONGEST_HOLD;
}

/* ---- Telling the board ---- */

static struct board *board_at(const struct rgb_bus *bus, picos time_ps) {
    return probe_board_at(bus->probe, &(struct edge){.time_ps = time_ps, .line = bus->line});
}

static bool same_axis(const struct video_axis *a, const struct video_axis *b, int32_t slack) {
    return a->active == b->active && abs(a->sync - b->sync) <= slack &&
           abs(a->back_porch - b->back_porch) <= slack &&
           abs(a->front_porch - b->front_porch) <= slack;
}

/* Clocks that the host left out can only be counted to within one. */
static bool is_unchanged(const struct rgb_bus *bus, const struct video_timing *timing) {
    const struct video_timing *known = &bus->timing;
    const double error_hz = known->pclk_error_hz + timing->pclk_error_hz;
    return same_axis(&known->h, &timing->h, bus->frame.clock_stops) &&
           same_axis(&known->v, &timing->v, 0) &&
           memcmp(&known->polarity, &timing->polarity, sizeof known->polarity) == 0 &&
           fabs(known->pclk_hz - timing->pclk_hz) <= error_hz + known->pclk_hz * CLOCK_DRIFT;
}

/* `span_ps` is the time that `clocks` took. */
static void send_timing(struct rgb_bus *bus, size_t clocks, picos span_ps) {
    struct video_timing timing = bus->frame.timing;
    const double line_clocks = video_total(&timing.h);
    span_ps = MAX(span_ps, 1);
    timing.pclk_hz = (double)clocks / to_seconds(span_ps);
    timing.pclk_error_hz = timing.pclk_hz * ((double)bus->probe->resolution_ps / (double)span_ps +
                                             (bus->frame.clock_stops ? 1 / line_clocks : 0));
    timing.polarity.sample = rgb_clock_sampling_edge(&bus->clock);

    struct board *board = board_at(bus, bus->driven ? bus->cut_ps : bus->started_ps);
    if (bus->driven && is_unchanged(bus, &timing))
        return;
    bus->timing = timing;
    bus->driven = true;
    board_drive_rgb(board, &timing);
}

static void send_picture(struct rgb_bus *bus, const struct rgb_frame *frame) {
    struct image image;
    if (!(bus->probe->present & DATA_PINS))
        return;
    if (!image_create(&image, frame->timing.h.active, frame->timing.v.active)) {
        bus->probe->log->out_of_memory = true;
        return;
    }
    rgb_frame_paint(frame, &image);
    if (image.width != bus->image.width || image.height != bus->image.height ||
        memcmp(image.pixels, bus->image.pixels, image_area(&image) * sizeof *image.pixels) != 0)
        board_send_image(bus->probe->board, &image);
    image_free(&bus->image);
    bus->image = image;
}

/* ---- Frames ---- */

static void end_frame(struct rgb_bus *bus, picos time_ps) {
    bus->frame =
        (struct rgb_frame){.samples = bus->samples + bus->cut_at, bus->count - bus->cut_at};
    if (rgb_frame_measure(&bus->frame, &bus->probe->module->panel)) {
        bus->frames++;
        send_timing(bus, bus->frame.lines * (size_t)video_total(&bus->frame.timing.h),
                    time_ps - bus->cut_ps);
        send_picture(bus, &bus->frame);
        memmove(bus->samples, bus->frame.samples, bus->frame.count * sizeof *bus->samples);
        bus->frame.samples = bus->samples;
    } else {
        bus->irregular_frames++;
        bus->frame.count = 0;
    }
    bus->count = 0;
}

/*
 * The samples since the last cut lie over those of the frame before. Once they reach past its last
 * pixel, the two together are a whole frame with the newer picture.
 */
static void end_last_frame(struct rgb_bus *bus) {
    if (bus->frame.count > 0 && bus->count >= rgb_frame_picture_end(&bus->frame))
        send_picture(bus, &bus->frame);
    bus->frame.count = 0;
}

static void drop_samples(struct rgb_bus *bus) {
    end_last_frame(bus);
    bus->count = bus->spare_clocks = 0;
    bus->changed = bus->pulsed = 0;
    bus->cut = false;
    memset(bus->enable_runs, 0, sizeof bus->enable_runs);
}

static bool starts_frame(struct rgb_bus *bus, uint32_t sample) {
    const uint32_t changed = bus->count ? sample ^ bus->samples[bus->count - 1] : 0;
    size_t *runs = bus->enable_runs;
    runs[0]++;
    if (changed & SAMPLE_VSYNC) {
        const bool level = sample & SAMPLE_VSYNC;
        bus->cut &= bus->vsync_seen;
        bus->vsync_seen = true;
        bus->vsync_cut_level = bus->cut ? bus->vsync_cut_level : level;
        return level == bus->vsync_cut_level;
    }
    if (bus->vsync_seen || !(changed & SAMPLE_DE))
        return false;
    /* The first run is cut short by the start of the capture, so it cannot be compared with. */
    const bool ends_rest = runs[2] > 0 && runs[0] > runs[1] + runs[2];
    runs[2] = runs[1];
    runs[1] = runs[0] > bus->count ? 0 : runs[0];
    runs[0] = 0;
    return ends_rest;
}

static void add_sample(struct rgb_bus *bus, uint32_t flags, picos time_ps) {
    /* A sync pulse that came and went between two clocks still counts as one. */
    const uint64_t levels = bus->levels ^ bus->pulsed;
    const uint32_t sample =
        (uint32_t)(levels >> PIN_D0) | flags | (is_high(levels, PIN_HSYNC) ? SAMPLE_HSYNC : 0) |
        (is_high(levels, PIN_VSYNC) ? SAMPLE_VSYNC : 0) | (is_high(levels, PIN_DE) ? SAMPLE_DE : 0);
    bus->changed = bus->pulsed = 0;
    if (bus->count == RGB_SAMPLE_LIMIT)
        drop_samples(bus);
    if (starts_frame(bus, sample)) {
        if (bus->cut)
            end_frame(bus, bus->framing_ps);
        bus->cut = true;
        bus->cut_at = bus->count;
        bus->cut_ps = bus->framing_ps;
    }
    if (bus->count == 0)
        bus->first_sample_ps = time_ps;
    bus->samples[bus->count++] = sample;
    bus->sample_ps = time_ps;
}

/* Counts the clocks of a pause as if they had come, so that porches keep their length in time. */
static void fill_pause(struct rgb_bus *bus, picos time_ps) {
    const picos period_ps = bus->clock.period_ps;
    while (bus->count > 0 && time_ps - bus->sample_ps >= period_ps + period_ps / 2) {
        if (bus->spare_clocks == 0) {
            drop_samples(bus);
            return;
        }
        bus->spare_clocks--;
        add_sample(bus, SAMPLE_STOPPED, bus->sample_ps + period_ps);
    }
}

/* ---- Starting and stopping ---- */

static void interrupt(struct rgb_bus *bus) {
    drop_samples(bus);
    rgb_clock_forget(&bus->clock);
}

static void note_missing_frame(struct rgb_bus *bus) {
    probe_locate(bus->probe, bus->line);
    struct finding *finding =
        finding_raise(bus->probe->log, RULE_CAPTURE_RGB_FRAME, SEVERITY_NOTE, bus->clock_ps, 0);
    if (bus->irregular_frames > 0) {
        finding_say(finding, "the lines of each frame differ in length, so no frame was measured");
        finding_fix(finding, "sample at four times the pixel clock or more, and check the probes "
                             "on the clock and the syncs");
    } else if (bus->driven) {
        finding_say(finding,
                    "the capture holds %zu lines but no whole frame, so the vertical "
                    "timing is assumed to be the panel's typical one",
                    bus->frame.lines);
    }
}

void rgb_finish(struct rgb_bus *bus) {
    end_last_frame(bus);
    if (bus->frames > 0 || bus->clock_ps == LONG_AGO)
        return;
    bus->frame = (struct rgb_frame){.samples = bus->samples, .count = bus->count};
    if (bus->irregular_frames == 0 &&
        rgb_frame_measure_lines(&bus->frame, &bus->probe->module->panel)) {
        send_timing(bus, bus->count - 1, bus->sample_ps - bus->first_sample_ps);
        send_picture(bus, &bus->frame);
    }
    note_missing_frame(bus);
}

void rgb_wait(struct rgb_bus *bus, picos time_ps) {
    if (!bus->running || bus->unrecorded || time_ps - bus->clock_ps <= STOPPED_AFTER)
        return;
    interrupt(bus);
    if (bus->driven)
        board_drive_rgb(board_at(bus, bus->clock_ps), NULL);
    bus->running = bus->driven = false;
}

static void notice_clock(struct rgb_bus *bus, picos time_ps) {
    if (!bus->running)
        bus->started_ps = time_ps - bus->opened_ps < ALREADY_RUNNING ? bus->opened_ps : time_ps;
    bus->running = true;
    bus->clock_ps = time_ps;
}

void rgb_edge(struct rgb_bus *bus, const struct edge *edge) {
    const uint64_t changed = edge->levels ^ bus->levels;
    const bool unrecorded = is_high(edge->floating, PIN_PCLK);
    rgb_wait(bus, edge->time_ps);
    bus->line = edge->line;

    if (unrecorded || bus->unrecorded) {
        interrupt(bus);
        if (!unrecorded)
            notice_clock(bus, edge->time_ps);
    } else {
        if (is_high(changed, PIN_PCLK))
            notice_clock(bus, edge->time_ps);
        if (rgb_clock_is_paused(&bus->clock, edge->time_ps))
            fill_pause(bus, edge->time_ps);
        if (rgb_clock_edge(&bus->clock, changed, edge)) {
            bus->spare_clocks += PAUSE_RATIO;
            add_sample(bus, 0, edge->time_ps);
        }
        bus->pulsed |= bus->changed & changed & SYNC_PINS;
        bus->changed |= changed;
        if (is_high(changed, PIN_VSYNC) || (!bus->vsync_seen && is_high(changed, PIN_DE)))
            bus->framing_ps = edge->time_ps;
    }
    bus->unrecorded = unrecorded;
    bus->levels = edge->levels;
}
