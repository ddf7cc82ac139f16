#include "sim/bus/rgb_frame.h"

#include "models/rgb_panel/check.h"

/* How far a line's length may differ from the mean, as clocks that were left out are estimated. */
enum { LINE_SLACK_CLOCKS = 2 };

/* For a panel whose datasheet gives no figure. */
enum { USUAL_SYNC = 2, USUAL_PORCH = 8 };

/* One signal, as a train of pulses. */
struct pulses {
    uint32_t flag, level;     /* active where (sample & flag) == level */
    size_t count;             /* 0 for a signal that never changes */
    size_t active;            /* samples */
    size_t shortest, longest; /* from the start of one pulse to the next */
    size_t after_longest;     /* where the pulse starts that ends the longest wait */
};

static bool is_active(const struct rgb_frame *frame, const struct pulses *pulses, size_t at) {
    return (frame->samples[at] & pulses->flag) == pulses->level;
}

static size_t step_back(const struct rgb_frame *frame, size_t at) {
    return (at == 0 ? frame->count : at) - 1;
}

static bool starts_at(const struct rgb_frame *frame, const struct pulses *pulses, size_t at) {
    return is_active(frame, pulses, at) && !is_active(frame, pulses, step_back(frame, at));
}

static void note_spacing(struct pulses *pulses, size_t spacing, size_t at) {
    pulses->shortest = MIN(pulses->shortest, spacing);
    if (spacing >= pulses->longest) {
        pulses->longest = spacing;
        pulses->after_longest = at;
    }
}

static struct pulses find_pulses(const struct rgb_frame *frame, uint32_t flag, uint32_t level) {
    struct pulses pulses = {.flag = flag, .level = level, .shortest = SIZE_MAX};
    size_t first = 0, last = 0;
    for (size_t at = 0; at < frame->count; at++) {
        pulses.active += is_active(frame, &pulses, at);
        if (!starts_at(frame, &pulses, at))
            continue;
        if (pulses.count++ == 0)
            first = at;
        else
            note_spacing(&pulses, at - last, at);
        last = at;
    }
    if (pulses.count > 0)
        note_spacing(&pulses, frame->count - last + first, first);
    return pulses;
}

/* A sync is active at the level that it holds for less of the time. */
static struct pulses find_sync(const struct rgb_frame *frame, uint32_t flag) {
    const struct pulses low = find_pulses(frame, flag, 0);
    return low.active * 2 <= frame->count ? low : find_pulses(frame, flag, flag);
}

/* DE is inactive at the level that it holds through the vertical blanking, where that is seen. */
static uint32_t find_enable_level(const struct rgb_frame *frame) {
    size_t longest[2] = {0}, run = 0;
    for (size_t at = 0; at < frame->count; at++) {
        const bool high = frame->samples[at] & SAMPLE_DE;
        run = at > 0 && high == !!(frame->samples[at - 1] & SAMPLE_DE) ? run + 1 : 1;
        longest[high] = MAX(longest[high], run);
    }
    const size_t line = MIN(find_pulses(frame, SAMPLE_DE, SAMPLE_DE).shortest,
                            find_pulses(frame, SAMPLE_HSYNC, 0).shortest);
    const bool mostly_high = longest[true] > longest[false];
    const bool blanking_seen = longest[mostly_high] > line;
    return mostly_high == blanking_seen ? 0 : SAMPLE_DE;
}

/* Without DE, a clock that stops between lines says as much. */
static struct pulses find_enable(struct rgb_frame *frame) {
    const struct pulses running = find_pulses(frame, SAMPLE_STOPPED, 0);
    const struct pulses enable = find_pulses(frame, SAMPLE_DE, find_enable_level(frame));
    frame->clock_stops = running.count > 0;
    return enable.count > 0 ? enable : running;
}

static enum polarity polarity_of(const struct pulses *pulses) {
    if (pulses->count == 0 || pulses->flag == SAMPLE_STOPPED)
        return POLARITY_UNKNOWN;
    return pulses->level ? POLARITY_HIGH : POLARITY_LOW;
}

static int32_t ratio(size_t whole, size_t part) { return (int32_t)((whole + part / 2) / part); }

/* How long before `at` the pulse began that started last. There must be one. */
static size_t since_pulse(const struct rgb_frame *frame, const struct pulses *pulses, size_t at) {
    size_t distance = 0;
    for (; !starts_at(frame, pulses, at); at = step_back(frame, at))
        distance++;
    return distance;
}

/* ---- What the pins do not show ---- */

static int32_t count_or(double count, int32_t otherwise) {
    return isnan(count) ? otherwise : (int32_t)CLAMP(count, 0, VIDEO_COUNT_LIMIT);
}

static int32_t usual_count(const struct panel_limit *limit, int32_t otherwise) {
    return count_or(limit->typical, count_or(limit->min, otherwise));
}

static struct video_axis typical_axis(const struct panel_spec *spec, bool vertical) {
    const struct panel_limit *limits = spec->limits;
    const int32_t sync = usual_count(&limits[vertical ? FIGURE_V_SYNC : FIGURE_H_SYNC], USUAL_SYNC);
    const int32_t lead = count_or(panel_sync_to_data(spec, vertical), sync + USUAL_PORCH);
    const int32_t front_porch =
        usual_count(&limits[vertical ? FIGURE_V_FRONT_PORCH : FIGURE_H_FRONT_PORCH], USUAL_PORCH);
    return (struct video_axis){vertical ? spec->height : spec->width, sync, lead - sync,
                               front_porch};
}

/* Shares the blanking out as legally as it can be. A length of 0 in `axis` is not known yet. */
static void assume_porches(struct video_axis *axis, int32_t total, const struct panel_spec *spec,
                           bool vertical) {
    const struct video_axis typical = typical_axis(spec, vertical);
    const struct panel_limit *front =
        &spec->limits[vertical ? FIGURE_V_FRONT_PORCH : FIGURE_H_FRONT_PORCH];
    if (axis->active == 0)
        axis->active = MIN(typical.active, total - axis->sync);
    const int32_t blanking = total - axis->active;
    const int32_t rest = blanking - typical.sync - typical.back_porch;
    axis->front_porch = MIN(CLAMP(rest, count_or(front->min, 0), count_or(front->max, total)),
                            MAX(blanking - 1, 0));
    const int32_t lead = blanking - axis->front_porch;
    if (axis->sync == 0)
        axis->sync = CLAMP(lead - typical.back_porch, MIN(USUAL_SYNC, typical.sync), typical.sync);
    axis->back_porch = lead - axis->sync;
}

static void place_data(struct video_axis *axis, int32_t total, int32_t lead) {
    axis->back_porch = lead - axis->sync;
    axis->front_porch = total - lead - axis->active;
}

/* ---- Lines and frames ---- */

/* Also finds the first pixel of some line: of the top one, if DE shows which that is. */
static bool measure_horizontal(struct rgb_frame *frame, const struct pulses *enable,
                               const struct panel_spec *spec) {
    const struct pulses sync = find_sync(frame, SAMPLE_HSYNC);
    if (sync.count == 0 && enable->count == 0)
        return false;
    frame->lines = sync.count ? sync.count : (size_t)ratio(frame->count, enable->shortest);
    const int32_t total = ratio(frame->count, frame->lines);
    if (total > VIDEO_COUNT_LIMIT ||
        (sync.count > 0 && sync.longest - sync.shortest > (size_t)2 * LINE_SLACK_CLOCKS))
        return false;

    struct video_axis *axis = &frame->timing.h;
    axis->sync = sync.count ? ratio(sync.active, sync.count) : 0;
    axis->active = enable->count ? ratio(enable->active, enable->count) : 0;
    if (sync.count > 0 && enable->count > 0)
        place_data(axis, total, (int32_t)since_pulse(frame, &sync, enable->after_longest));
    else
        assume_porches(axis, total, spec, false);

    frame->first_pixel =
        enable->count ? enable->after_longest
                      : (sync.after_longest + (size_t)video_sync_to_data(axis)) % frame->count;
    frame->enable = enable->count ? enable->flag : 0;
    frame->enabled = enable->count ? enable->level : 0;
    frame->timing.polarity.hsync = polarity_of(&sync);
    frame->timing.polarity.de = polarity_of(enable);
    return axis->active > 0 && axis->active <= MIN(total, IMAGE_SIDE_LIMIT);
}

/* The line of `first_pixel`, counted from the start of VSYNC. */
static int32_t first_line(const struct rgb_frame *frame, const struct pulses *sync) {
    const size_t total = (size_t)video_total(&frame->timing.h);
    const size_t lead = (size_t)video_sync_to_data(&frame->timing.h) % frame->count;
    const size_t line_start = (frame->first_pixel + frame->count - lead) % frame->count;
    return ratio(since_pulse(frame, sync, line_start), total) % (int32_t)frame->lines;
}

/* Moves `first_pixel` to the same column of another line. */
static void move_down(struct rgb_frame *frame, int32_t lines) {
    const size_t down = (size_t)(lines + (int32_t)frame->lines) % frame->lines;
    frame->first_pixel = (frame->first_pixel + down * frame->count / frame->lines) % frame->count;
}

static bool measure_vertical(struct rgb_frame *frame, const struct pulses *enable,
                             const struct panel_spec *spec) {
    const struct pulses sync = find_sync(frame, SAMPLE_VSYNC);
    if (frame->lines > VIDEO_COUNT_LIMIT || enable->count > frame->lines ||
        (sync.count == 0 && enable->count == 0))
        return false;
    const int32_t total = (int32_t)frame->lines;
    struct video_axis *axis = &frame->timing.v;
    axis->sync = sync.count ? ratio(sync.active, (size_t)video_total(&frame->timing.h)) : 0;
    axis->active = (int32_t)enable->count;

    if (sync.count == 0 || enable->count == 0)
        assume_porches(axis, total, spec, true);
    else /* with no blanking to show which line is the top one, it is VSYNC's own */
        place_data(axis, total, axis->active < total ? first_line(frame, &sync) : 0);
    if (sync.count > 0)
        move_down(frame, video_sync_to_data(axis) - first_line(frame, &sync));
    frame->timing.polarity.vsync = polarity_of(&sync);
    return axis->active > 0 && axis->active <= IMAGE_SIDE_LIMIT;
}

bool rgb_frame_measure(struct rgb_frame *frame, const struct panel_spec *spec) {
    if (frame->count == 0)
        return false;
    const struct pulses enable = find_enable(frame);
    return measure_horizontal(frame, &enable, spec) && measure_vertical(frame, &enable, spec);
}

/* Keeps the whole periods of a signal, from its first change on. */
static bool keep_whole_periods(struct rgb_frame *frame, uint32_t flag) {
    const uint32_t *samples = frame->samples;
    size_t first = 0, last = 0, period = 0;
    for (size_t at = 1; at < frame->count; at++) {
        if (!((samples[at] ^ samples[at - 1]) & flag))
            continue;
        first = first ? first : at;
        if ((samples[at] ^ samples[first]) & flag)
            continue;
        period = at - last;
        last = at;
    }
    if (first == last)
        return false;
    /* After a frame's last line, no change of DE marks the end of the period. */
    if (last + period <= frame->count)
        last += period;
    frame->samples += first;
    frame->count = last - first;
    return true;
}

/* The lines before the blanking complete the picture after it. Those that it has itself go. */
static void drop_repeated_lines(struct rgb_frame *frame, size_t pictured_lines) {
    const size_t height = (size_t)frame->timing.v.active;
    const size_t surplus =
        (MAX(pictured_lines, height) - height) * (size_t)video_total(&frame->timing.h);
    if (surplus > frame->first_pixel)
        return;
    frame->samples += surplus;
    frame->count -= surplus;
    frame->first_pixel -= surplus;
}

bool rgb_frame_measure_lines(struct rgb_frame *frame, const struct panel_spec *spec) {
    if (!keep_whole_periods(frame, SAMPLE_HSYNC) && !keep_whole_periods(frame, SAMPLE_DE))
        return false;
    const struct pulses enable = find_enable(frame);
    frame->timing.v = typical_axis(spec, true);
    if (!measure_horizontal(frame, &enable, spec))
        return false;
    drop_repeated_lines(frame, enable.count);
    return true;
}

/* ---- The picture ---- */

/* For a position that may have gone round the ring once or twice. */
static uint32_t sample_at(const struct rgb_frame *frame, size_t at) {
    while (at >= frame->count)
        at -= frame->count;
    return frame->samples[at];
}

void rgb_frame_paint(const struct rgb_frame *frame, struct image *image) {
    const size_t total = (size_t)video_total(&frame->timing.h), width = (size_t)image->width;
    const size_t slack = frame->enable ? MIN(LINE_SLACK_CLOCKS, total - width) : 0;
    size_t at = frame->first_pixel + frame->count; /* a turn on, so that it can step back */
    const size_t end = at + frame->count;
    for (int32_t y = 0; y < image->height; y++, at += total) {
        at -= slack;
        while (at < end && (sample_at(frame, at) & frame->enable) != frame->enabled)
            at++;
        if (at + width > end)
            return;
        uint32_t *row = image_row(image, y);
        for (size_t x = 0; x < width; x++)
            row[x] = sample_at(frame, at + x) & SAMPLE_COLOR;
    }
}

size_t rgb_frame_picture_end(const struct rgb_frame *frame) {
    const struct video_timing *timing = &frame->timing;
    return frame->first_pixel + (size_t)(timing->v.active - 1) * (size_t)video_total(&timing->h) +
           (size_t)timing->h.active;
}
