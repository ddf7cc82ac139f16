/* Limits are those of the modules' datasheets. */
#include "tests/sim/bus/wires.h"

#define NS NANOSECONDS
#define FIELD(name) offsetof(struct signals, name)
#define SYNCS (PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC) | PIN_BIT(PIN_DE))

#define AFY43 "module afy43-gt911\n"
#define KWH43 "module kwh43\n"

/* Glass small enough for whole frames to be quick. */
#define TINY_JSON                                                                                  \
    "{\"format\": 1, \"name\": \"tiny\", \"panel\": {\"width\": 40, \"height\": 12, "              \
    "\"idle\": \"white\", \"limits\": {"                                                           \
    "\"h_sync\": {\"typ\": 3}, \"h_back_porch\": {\"typ\": 6}, \"h_front_porch\": {\"typ\": 5}, "  \
    "\"v_sync\": {\"typ\": 2}, \"v_back_porch\": {\"typ\": 3}, \"v_front_porch\": {\"typ\": 4}}}}"

enum signal { DATA, HSYNC, VSYNC, DE, DISP, SIGNAL_COUNT };

struct signals {
    struct video_axis h, v;
    uint64_t inverted; /* against syncs that are active low and a DE that is active high */
    bool on_fall, clock_stops;
    picos period, high, low;   /* one phase at most; else they are even */
    picos setup[SIGNAL_COUNT]; /* where 0, and no hold is given, a signal changes mid-way */
    picos hold[SIGNAL_COUNT];
    uint32_t tint;
};

static const struct signals tiny = {{40, 3, 6, 5}, {12, 2, 3, 4}, .period = NS(100)};
enum { TINY_LINE = 54, TINY_FRAME = TINY_LINE * 21 };

static struct wires tiny_wires(uint64_t absent) {
    struct wires wires = wires_after(text_of("module %s\n", scratch_file("tiny.json", TINY_JSON)));
    wires.absent = absent;
    return wires;
}

static uint32_t color_at(const struct signals *signals, int32_t x, int32_t y) {
    return (uint32_t)(x + 1) << 16 | (uint32_t)(y + 1) << 8 | signals->tint;
}

/* Clock 0 is the first of VSYNC. */
static uint64_t levels_at(const struct signals *signals, int32_t clock) {
    const struct video_axis *h = &signals->h, *v = &signals->v;
    const int32_t column = clock % video_total(h), line = clock / video_total(h) % video_total(v);
    const int32_t x = column - h->sync - h->back_porch, y = line - v->sync - v->back_porch;
    const bool enabled = x >= 0 && x < h->active && y >= 0 && y < v->active;
    return (column < h->sync ? 0 : PIN_BIT(PIN_HSYNC)) | (line < v->sync ? 0 : PIN_BIT(PIN_VSYNC)) |
           (enabled ? PIN_BIT(PIN_DE) | (uint64_t)color_at(signals, x, y) << PIN_B0 : 0);
}

static void draw(struct wires *wires, const struct signals *signals, int32_t first, int32_t count) {
    static const uint64_t pins[] = {LINES(24), PIN_BIT(PIN_HSYNC), PIN_BIT(PIN_VSYNC),
                                    PIN_BIT(PIN_DE)};
    const picos period_ps = signals->period;
    const picos high_ps =
        signals->high ? signals->high : period_ps - (signals->low ? signals->low : period_ps / 2);
    if (wires->count == 0)
        wires_set(wires, 0, SYNCS | LINES(24) | PIN_BIT(PIN_PCLK),
                  (levels_at(signals, first) ^ signals->inverted) |
                      (signals->on_fall ? PIN_BIT(PIN_PCLK) : 0));
    for (int32_t clock = first; clock < first + count; clock++) {
        const uint64_t levels = levels_at(signals, clock);
        const picos sample_ps = wires->now_ps += period_ps;
        for (enum signal i = DATA; i <= DE; i++) {
            const picos setup_ps =
                signals->hold[i] ? period_ps - signals->hold[i] : signals->setup[i];
            wires_set(wires, sample_ps - (setup_ps ? setup_ps : period_ps / 2), pins[i],
                      levels ^ signals->inverted);
        }
        if (signals->clock_stops && !(levels & PIN_BIT(PIN_DE)))
            continue;
        wires_pin(wires, sample_ps, PIN_PCLK, !signals->on_fall);
        wires_pin(wires, sample_ps + (signals->on_fall ? period_ps - high_ps : high_ps), PIN_PCLK,
                  signals->on_fall);
    }
}

static struct video_timing expect_picture(struct wires *wires, const struct signals *signals) {
    struct board *board = wires->rig->board;
    struct video_timing timing;
    wires_play(wires);
    cr_assert(board_timing(board, &timing));
    board_finish(board);
    const struct image *screen = board_screen(board);
    for (int32_t y = 0; y < screen->height; y++) {
        for (int32_t x = 0; x < screen->width; x++)
            cr_assert_eq(image_row(screen, y)[x], color_at(signals, x, y), "at %d, %d", x, y);
    }
    return timing;
}

static void expect_axes(const struct video_timing *timing, const struct signals *signals) {
    cr_expect_arr_eq(&timing->h, &signals->h, sizeof timing->h);
    cr_expect_arr_eq(&timing->v, &signals->v, sizeof timing->v);
    cr_expect_float_eq(timing->pclk_hz, 1e12 / (double)signals->period, 1);
}

static enum polarity high_if(bool high) { return high ? POLARITY_HIGH : POLARITY_LOW; }

Test(rgb_pins, any_timing_polarity_and_edge_is_measured_from_anywhere_in_the_frame) {
    uint64_t seed = 7;
    for (int32_t round = 0; round < 60; round++) {
        struct signals signals = tiny;
        for (struct video_axis *axis = &signals.h; axis <= &signals.v; axis++) {
            axis->sync = 1 + (int32_t)(random_next(&seed) % 5);
            axis->back_porch = (int32_t)(random_next(&seed) % 9) - 1;
            axis->front_porch = 1 + (int32_t)(random_next(&seed) % 9);
        }
        signals.inverted = random_next(&seed) & SYNCS;
        signals.on_fall = round % 2;
        const int32_t frame = video_total(&signals.h) * video_total(&signals.v);
        struct wires wires = tiny_wires(0);
        draw(&wires, &signals, (int32_t)(random_next(&seed) % frame), 3 * frame + 1);

        const struct video_timing timing = expect_picture(&wires, &signals);
        expect_axes(&timing, &signals);
        cr_expect_eq(timing.polarity.hsync, high_if(signals.inverted & PIN_BIT(PIN_HSYNC)));
        cr_expect_eq(timing.polarity.vsync, high_if(signals.inverted & PIN_BIT(PIN_VSYNC)));
        cr_expect_eq(timing.polarity.de, high_if(!(signals.inverted & PIN_BIT(PIN_DE))));
        cr_expect_eq(timing.polarity.sample, signals.on_fall ? EDGE_FALLING : EDGE_RISING);
    }
}

Test(rgb_pins, what_is_not_recorded_is_taken_to_be_typical) {
    static const uint64_t absent[] = {PIN_BIT(PIN_DE), PIN_BIT(PIN_HSYNC), PIN_BIT(PIN_VSYNC),
                                      PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC)};
    for (size_t i = 0; i < COUNT_OF(absent); i++) {
        struct wires wires = tiny_wires(absent[i]);
        draw(&wires, &tiny, 400, 3 * TINY_FRAME);
        const struct video_timing timing = expect_picture(&wires, &tiny);
        expect_axes(&timing, &tiny);
        cr_expect_eq(timing.polarity.de == POLARITY_UNKNOWN, absent[i] == PIN_BIT(PIN_DE));
    }
}

Test(rgb_pins, a_clock_may_stop_between_lines) {
    struct signals signals = tiny;
    signals.clock_stops = true;
    for (uint64_t absent = 0; absent <= PIN_BIT(PIN_DE); absent += PIN_BIT(PIN_DE)) {
        struct wires wires = tiny_wires(absent);
        draw(&wires, &signals, 400, 3 * TINY_FRAME);
        const struct video_timing timing = expect_picture(&wires, &signals);
        expect_axes(&timing, &signals);
    }
}

Test(rgb_pins, the_last_picture_counts_once_its_last_pixel_has_come) {
    const int32_t pixels_end = TINY_FRAME - 4 * TINY_LINE - 5;
    for (int32_t missing = 0; missing <= 1; missing++) {
        struct signals second = tiny;
        second.tint = 0x80;
        struct wires wires = tiny_wires(0);
        draw(&wires, &tiny, 0, TINY_FRAME);
        draw(&wires, &second, 0, pixels_end - missing);
        expect_picture(&wires, missing ? &tiny : &second);
    }
}

static const struct findings *play_clocks(int32_t count, struct video_timing *timing) {
    struct wires wires = tiny_wires(0);
    draw(&wires, &tiny, TINY_FRAME - 1, count);
    *timing = expect_picture(&wires, &tiny);
    return findings_of(wires.rig);
}

Test(rgb_pins, less_than_a_frame_still_gives_its_lines) {
    struct video_timing timing;
    expect_avoided(play_clocks(TINY_FRAME + 2, &timing), RULE_CAPTURE_RGB_FRAME);
    expect_raised(play_clocks(TINY_FRAME + 1, &timing), RULE_CAPTURE_RGB_FRAME, SEVERITY_NOTE);
    expect_axes(&timing, &tiny);
}

Test(rgb_pins, the_end_of_one_frame_completes_the_start_of_the_next) {
    struct wires wires = tiny_wires(0);
    draw(&wires, &tiny, 8 * TINY_LINE - 1, 26 * TINY_LINE + 2);
    expect_picture(&wires, &tiny);
}

Test(rgb_pins, one_frame_with_de_alone_keeps_its_last_line) {
    struct wires wires = tiny_wires(PIN_BIT(PIN_HSYNC) | PIN_BIT(PIN_VSYNC));
    draw(&wires, &tiny, 0, TINY_FRAME);
    expect_picture(&wires, &tiny);
}

Test(rgb_pins, lines_of_uneven_length_are_not_measured) {
    struct wires wires = tiny_wires(0);
    for (int32_t frame = 0; frame < 3; frame++)
        draw(&wires, &tiny, 0, TINY_FRAME - 20);
    expect_contains(
        expect_raised(wires_play(&wires), RULE_CAPTURE_RGB_FRAME, SEVERITY_NOTE)->message,
        "differ in length");
}

Test(rgb_pins, signals_that_stop_leave_the_glass_idle_but_frames_left_out_do_not) {
    for (int32_t left_out = 0; left_out <= 1; left_out++) {
        struct wires wires = tiny_wires(0);
        draw(&wires, &tiny, 0, 2 * TINY_FRAME);
        if (left_out)
            wires_float(&wires, wires.now_ps + NS(200), PIN_PCLK);
        wires.now_ps += MILLISECONDS(21);
        wires_play(&wires);
        board_finish(wires.rig->board);
        cr_expect_eq(board_screen(wires.rig->board)->pixels[0],
                     left_out ? color_at(&tiny, 0, 0) : 0xFFFFFF);
    }
}

/* Lines of the real width, across the start of VSYNC and into the picture. */
static const struct findings *play_lines(const char *trace, size_t field, picos value_ps,
                                         picos resolution_ps) {
    struct signals signals = {{480, 4, 39, 8}, {272, 1, 0, 1}, .period = 111112};
    *field_of(&signals, field) = value_ps;
    struct wires wires = wires_after(trace);
    wires.resolution_ps = resolution_ps;
    draw(&wires, &signals, 531 * 273 - 30, 531 * 4);
    if (signals.setup[DISP] || signals.hold[DISP]) {
        wires_pin(&wires, 0, PIN_DISP, false);
        wires_pin(&wires, 600 * signals.period + signals.hold[DISP] - signals.setup[DISP], PIN_DISP,
                  true);
    }
    return wires_play(&wires);
}

static const struct findings *play_afy43(size_t field, picos value_ps, picos resolution_ps) {
    return play_lines(AFY43, field, value_ps, resolution_ps);
}

static const struct findings *play_kwh43(size_t field, picos value_ps, picos resolution_ps) {
    return play_lines(KWH43, field, value_ps, resolution_ps);
}

Test(rgb_pins, each_set_up_and_hold_of_the_afy43) {
    static const struct limit_case cases[] = {
        {FIELD(setup[DATA]), 12, RULE_PANEL_SETUP, SEVERITY_ERROR, "data"},
        {FIELD(setup[HSYNC]), 12, RULE_PANEL_SETUP, SEVERITY_ERROR, "HSYNC"},
        {FIELD(setup[VSYNC]), 12, RULE_PANEL_SETUP, SEVERITY_ERROR, "VSYNC"},
        {FIELD(setup[DE]), 12, RULE_PANEL_SETUP, SEVERITY_ERROR, "DE"},
        {FIELD(hold[DATA]), 12, RULE_PANEL_HOLD, SEVERITY_ERROR, "data"},
        {FIELD(hold[HSYNC]), 12, RULE_PANEL_HOLD, SEVERITY_ERROR, "HSYNC"},
        {FIELD(hold[VSYNC]), 12, RULE_PANEL_HOLD, SEVERITY_ERROR, "VSYNC"},
        {FIELD(hold[DE]), 12, RULE_PANEL_HOLD, SEVERITY_ERROR, "DE"},
    };
    expect_limits(play_afy43, cases, COUNT_OF(cases));
}

/* Its datasheet names no clock edge, so the data lines say which it is. */
Test(rgb_pins, each_pin_limit_of_the_kwh43) {
    static const struct limit_case cases[] = {
        {FIELD(high), 26.7, RULE_PANEL_CLOCK_PULSE, SEVERITY_ERROR, "clock high"},
        {FIELD(low), 26.7, RULE_PANEL_CLOCK_PULSE, SEVERITY_ERROR, "clock low"},
        {FIELD(setup[HSYNC]), 10, RULE_PANEL_SETUP, SEVERITY_ERROR, "HSYNC"},
        {FIELD(setup[VSYNC]), 10, RULE_PANEL_SETUP, SEVERITY_ERROR, "VSYNC"},
        {FIELD(setup[DE]), 10, RULE_PANEL_SETUP, SEVERITY_ERROR, "DE"},
        {FIELD(setup[DISP]), 10, RULE_PANEL_SETUP, SEVERITY_ERROR, "DISP"},
        {FIELD(hold[HSYNC]), 10, RULE_PANEL_HOLD, SEVERITY_ERROR, "HSYNC"},
        {FIELD(hold[VSYNC]), 10, RULE_PANEL_HOLD, SEVERITY_ERROR, "VSYNC"},
        {FIELD(hold[DE]), 10, RULE_PANEL_HOLD, SEVERITY_ERROR, "DE"},
        {FIELD(hold[DISP]), 10, RULE_PANEL_HOLD, SEVERITY_ERROR, "DISP"},
    };
    expect_limits(play_kwh43, cases, COUNT_OF(cases));
}

static const struct findings *play_rvt35(size_t field, picos value_ps, picos resolution_ps) {
    return play_lines("module rvt35-ft5206\nset controller=none", field, value_ps, resolution_ps);
}

Test(rgb_pins, each_pin_limit_of_the_rvt35) {
    static const struct limit_case cases[] = {
        {FIELD(setup[HSYNC]), 12, RULE_PANEL_SETUP, SEVERITY_ERROR, "HSYNC"},
        {FIELD(setup[VSYNC]), 12, RULE_PANEL_SETUP, SEVERITY_ERROR, "VSYNC"},
        {FIELD(setup[DE]), 12, RULE_PANEL_SETUP, SEVERITY_ERROR, "DE"},
        {FIELD(hold[HSYNC]), 12, RULE_PANEL_HOLD, SEVERITY_ERROR, "HSYNC"},
        {FIELD(hold[VSYNC]), 12, RULE_PANEL_HOLD, SEVERITY_ERROR, "VSYNC"},
    };
    expect_limits(play_rvt35, cases, COUNT_OF(cases));
    cr_expect_null(findings_worst(play_rvt35(FIELD(hold[DE]), NS(1), 0), RULE_PANEL_HOLD));
    expect_avoided(play_rvt35(FIELD(high), 44445, 0), RULE_PANEL_DUTY);
    expect_raised(play_rvt35(FIELD(high), 44400, 0), RULE_PANEL_DUTY, SEVERITY_ERROR);
}

/* Every signal changes `lead_ps` before an edge of a clock of 112 ns. */
static const struct findings *play_leading(const char *trace, bool on_fall, picos lead_ps) {
    struct signals signals = {
        {480, 41, 2, 2}, {272, 1, 0, 1}, .period = NS(112), .on_fall = on_fall};
    for (enum signal i = DATA; i <= DE; i++)
        signals.setup[i] = lead_ps;
    struct wires wires = wires_after(trace);
    draw(&wires, &signals, 0, 525 * 3);
    return wires_play(&wires);
}

Test(rgb_pins, without_a_named_edge_a_host_may_launch_from_either_but_not_be_late) {
    static const struct {
        const char *trace;
        picos limit_ps;
    } panels[] = {{KWH43, NS(10)}, {"module rvt35-ft5206\nset controller=none", NS(12)}};
    for (size_t i = 0; i < 2 * COUNT_OF(panels); i++) {
        const char *trace = panels[i / 2].trace;
        const picos limit_ps = panels[i / 2].limit_ps;
        const picos legal_ps[] = {limit_ps, NS(2) - 1, NS(112), NS(109), NS(56), NS(53)};
        for (size_t lead = 0; lead < COUNT_OF(legal_ps); lead++) {
            const struct findings *log = play_leading(trace, i % 2, legal_ps[lead]);
            expect_avoided(log, RULE_PANEL_SETUP);
            expect_avoided(log, RULE_PANEL_HOLD);
        }
        expect_raised(play_leading(trace, i % 2, limit_ps - 1), RULE_PANEL_SETUP, SEVERITY_ERROR);
        expect_raised(play_leading(trace, i % 2, NS(2)), RULE_PANEL_SETUP, SEVERITY_ERROR);
    }
}

Test(rgb_pins, syncs_that_suit_both_edges_leave_the_choice_to_the_data) {
    struct signals signals = {{480, 41, 2, 2}, {272, 10, 2, 2}, .period = NS(112)};
    signals.hold[HSYNC] = NS(10);
    struct wires wires = wires_after(KWH43);
    draw(&wires, &signals, 0, 525 * 14);
    expect_avoided(wires_play(&wires), RULE_PANEL_HOLD);
}

Test(rgb_pins, duty_is_40_to_60_per_cent) {
    for (size_t field = FIELD(high); field <= FIELD(low); field += sizeof(picos)) {
        expect_avoided(play_afy43(field, 44445, 0), RULE_PANEL_DUTY);
        expect_raised(play_afy43(field, 44400, 0), RULE_PANEL_DUTY, SEVERITY_ERROR);
        const struct findings *log = play_afy43(field, 44000, 500);
        expect_avoided(log, RULE_PANEL_DUTY);
        expect_contains(expect_raised(log, RULE_CAPTURE_RESOLUTION, SEVERITY_NOTE)->message,
                        "duty");
    }
}

Test(rgb_pins, data_launched_from_the_sampling_edge_is_the_wrong_edge) {
    expect_raised(play_afy43(FIELD(hold[DATA]), NS(20), 0), RULE_PANEL_CLOCK_EDGE,
                  SEVERITY_WARNING);
    expect_avoided(play_afy43(FIELD(hold[DATA]), NS(28), 0), RULE_PANEL_CLOCK_EDGE);
}

Test(rgb_pins, a_measured_clock_is_judged_within_its_error) {
    expect_raised(play_kwh43(FIELD(period), 66660, 0), RULE_PANEL_PCLK, SEVERITY_ERROR);
    expect_raised(play_kwh43(FIELD(period), 66660, NS(20)), RULE_PANEL_PCLK, SEVERITY_WARNING);
}
