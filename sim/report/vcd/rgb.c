/*
 * The RGB bus of a bare panel. A frame is megabytes of text, so one is drawn after each change of
 * timing or picture. In between, the clock is "x": running, but not recorded.
 */
#include "models/rgb_panel/check.h"
#include "sim/report/vcd/writer.h"

#define SYNC_PINS (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC) | PIN_BIT(PIN_DE))

/* A little longer than a clock must rest for a replay to take it as stopped. */
#define STOP_SHOWS_AFTER MILLISECONDS(21)

/* Each clock has three steps, which need a tick each. */
enum step { STEP_LAUNCH, STEP_CHANGE, STEP_SAMPLE, STEP_COUNT };
#define FASTEST_CLOCK_HZ 150e6
#define LONGEST_FRAME_S 60.0

/* Lines before and after the frame, so that it has an edge of VSYNC at both ends. */
enum { LINES_BEFORE = 1, LINES_AFTER = 1 };

static picos time_of(const struct vcd_rgb *rgb, int64_t step) {
    const double phases[STEP_COUNT] = {0, rgb->needs_hold ? 1.0 / 6 : 0, 1.0 / 2};
    const int64_t clock = step / STEP_COUNT;
    return rgb->origin_ps + llround(((double)clock + phases[step % STEP_COUNT]) * SECONDS(1) /
                                    rgb->drawn_timing.pclk_hz);
}

/* What the host leaves unsaid is what the panel wants, or else the usual. */
static struct video_polarity settled_polarity(const struct vcd_writer *writer) {
    static const struct video_polarity usual = {POLARITY_LOW, POLARITY_LOW, POLARITY_HIGH,
                                                EDGE_RISING};
    return polarity_or(writer->rgb.timing.polarity,
                       polarity_or(writer->rig->module.panel.polarity, usual));
}

static uint64_t idle_syncs(const struct vcd_writer *writer) {
    const struct video_polarity active = writer->rgb.drawn_timing.polarity;
    return (active.hsync == POLARITY_LOW ? PIN_BIT(PIN_HSYNC) : 0) |
           (active.vsync == POLARITY_LOW ? PIN_BIT(PIN_VSYNC) : 0) |
           (active.de == POLARITY_LOW ? PIN_BIT(PIN_DE) : 0);
}

static bool samples_on_rise(const struct vcd_writer *writer) {
    return writer->rgb.drawn_timing.polarity.sample == EDGE_RISING;
}

static uint64_t levels_at(const struct vcd_writer *writer, int64_t clock) {
    const struct video_timing *timing = &writer->rgb.drawn_timing;
    const struct image *image = &writer->rgb.drawn_image;
    const int32_t line_clocks = video_total(&timing->h), lines = video_total(&timing->v);
    const int32_t column = (int32_t)(clock % line_clocks);
    const int32_t line = (int32_t)((clock / line_clocks + lines - LINES_BEFORE) % lines);
    const int32_t x = column - timing->h.sync - timing->h.back_porch;
    const int32_t y = line - timing->v.sync - timing->v.back_porch;
    const bool enabled = x >= 0 && x < timing->h.active && y >= 0 && y < timing->v.active;
    const uint64_t color =
        enabled && x < image->width && y < image->height ? image_row(image, y)[x] : 0;
    const uint64_t active = (column < timing->h.sync ? PIN_BIT(PIN_HSYNC) : 0) |
                            (line < timing->v.sync ? PIN_BIT(PIN_VSYNC) : 0) |
                            (enabled ? PIN_BIT(PIN_DE) : 0);
    return (idle_syncs(writer) ^ active) | color << PIN_B0;
}

static void begin_frame(struct vcd_writer *writer, picos time_ps) {
    struct vcd_rgb *rgb = &writer->rgb;
    const int64_t lines = video_total(&rgb->timing.v) + LINES_BEFORE + LINES_AFTER;
    image_free(&rgb->drawn_image);
    if (rgb->image.pixels && !image_copy(&rgb->drawn_image, &rgb->image))
        writer->failed = !fail_memory(&writer->error);
    rgb->drawn_timing = rgb->timing;
    rgb->drawn_timing.polarity = settled_polarity(writer);
    const enum clock_edge wanted = writer->rig->module.panel.polarity.sample;
    rgb->needs_hold = wanted != EDGE_UNKNOWN && samples_on_rise(writer) != (wanted == EDGE_RISING);
    rgb->drawing = true;
    rgb->stale = false;
    rgb->began_ps = rgb->origin_ps = time_ps;
    rgb->step = STEP_LAUNCH;
    rgb->steps = STEP_COUNT * lines * video_total(&rgb->timing.h);
}

static void draw_step(struct vcd_writer *writer, picos time_ps) {
    struct vcd_rgb *rgb = &writer->rgb;
    struct vcd_dump *dump = &writer->dump;
    const int64_t step = rgb->step++;
    if (step == rgb->steps) {
        vcd_dump_pin(dump, time_ps, PIN_PCLK, 'x');
        rgb->drawing = false;
        if (rgb->stale && ++rgb->frames <= VCD_FRAME_LIMIT)
            begin_frame(writer, time_of(rgb, step + STEP_COUNT));
        return;
    }
    if (step == 0 || step % STEP_COUNT == STEP_CHANGE)
        vcd_dump_levels(dump, time_ps, SYNC_PINS | DATA_PINS, levels_at(writer, step / STEP_COUNT));
    if (step % STEP_COUNT != STEP_CHANGE) {
        const bool high = (step % STEP_COUNT == STEP_SAMPLE) == samples_on_rise(writer);
        vcd_dump_levels(dump, time_ps, PIN_BIT(PIN_PCLK), high ? PIN_BIT(PIN_PCLK) : 0);
    }
}

void vcd_advance_rgb(struct vcd_writer *writer, picos time_ps) {
    struct vcd_rgb *rgb = &writer->rgb;
    while (rgb->drawing && time_of(rgb, rgb->step) < time_ps)
        draw_step(writer, time_of(rgb, rgb->step));
}

picos vcd_next_launch(struct vcd_writer *writer, picos time_ps) {
    const struct vcd_rgb *rgb = &writer->rgb;
    vcd_advance_rgb(writer, time_ps);
    if (!rgb->drawing || rgb->step == 0)
        return time_ps;
    const int64_t ahead = (STEP_CHANGE + STEP_COUNT - rgb->step % STEP_COUNT) % STEP_COUNT;
    return time_of(rgb, rgb->step + ahead);
}

/* A frame that is under way is completed first, so that a reader gets a whole one. */
static void show_change(struct vcd_writer *writer, picos time_ps, bool starting) {
    struct vcd_rgb *rgb = &writer->rgb;
    rgb->stale = true;
    if (rgb->drawing && rgb->step == 0)
        begin_frame(writer, rgb->began_ps);
    else if (rgb->on && !rgb->drawing && (starting || ++rgb->frames <= VCD_FRAME_LIMIT))
        begin_frame(writer, time_ps);
}

static picos move_pen(struct vcd_writer *writer, const struct board_event *event) {
    const picos time_ps = vcd_claim(writer, event->time_ps, 0);
    vcd_draw(writer, time_ps, 0, 0);
    return time_ps;
}

static bool can_draw(const struct video_timing *timing, struct error *error) {
    const double clocks = (double)video_total(&timing->h) * video_total(&timing->v);
    if (clocks < 1 || clocks > VCD_FRAME_CLOCK_LIMIT)
        return fail(error, "a VCD takes frames of up to %d clocks, not %.0f", VCD_FRAME_CLOCK_LIMIT,
                    clocks);
    return (timing->pclk_hz <= FASTEST_CLOCK_HZ && timing->pclk_hz * LONGEST_FRAME_S >= clocks) ||
           fail(error, "a VCD cannot show a pixel clock of %s", show_hz(timing->pclk_hz).text);
}

bool vcd_hear_rgb(struct vcd_writer *writer, const struct board_event *event) {
    struct vcd_rgb *rgb = &writer->rgb;
    const picos time_ps = move_pen(writer, event);
    const bool was_on = rgb->on;
    rgb->on = event->rgb;
    if (!rgb->on) {
        rgb->drawing = false;
        if (was_on)
            vcd_dump_pin(&writer->dump, time_ps, PIN_PCLK, 'x');
        vcd_draw_pin(writer, time_ps + VCD_TICK, PIN_PCLK, false);
        return true;
    }
    if (!can_draw(event->rgb, &writer->error))
        return false;
    rgb->timing = *event->rgb;
    if (was_on) {
        show_change(writer, time_ps, false);
        return true;
    }
    /* From "x" the first level is a change, whichever way the first edge goes. */
    vcd_dump_pin(&writer->dump, time_ps, PIN_PCLK, 'x');
    writer->dump.used |= PIN_BIT(PIN_PCLK) | SYNC_PINS;
    show_change(writer, vcd_claim(writer, event->time_ps, time_ps + VCD_TICK), true);
    return true;
}

bool vcd_hear_image(struct vcd_writer *writer, const struct board_event *event) {
    struct vcd_rgb *rgb = &writer->rgb;
    const picos time_ps = move_pen(writer, event);
    image_free(&rgb->image);
    if (!image_copy(&rgb->image, event->image))
        return fail_memory(&writer->error);
    show_change(writer, time_ps, false);
    return true;
}

picos vcd_finish_rgb(struct vcd_writer *writer, picos end_ps) {
    struct vcd_rgb *rgb = &writer->rgb;
    if (!rgb->on)
        return writer->dump.used & PIN_BIT(PIN_PCLK)
                   ? MAX(end_ps, writer->pen_ps + STOP_SHOWS_AFTER)
                   : end_ps;
    vcd_advance_rgb(writer, NEVER);
    if (rgb->stale) {
        begin_frame(writer, MAX(end_ps, (writer->dump.tick + 1) * VCD_TICK));
        vcd_advance_rgb(writer, NEVER);
    }
    return end_ps;
}
