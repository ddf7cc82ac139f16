#include "sim/bus/rgb_clock.h"

#include "models/rgb_panel/check.h"

/* The first two are each followed by the same gauge for the other signals. */
enum gauge_index { SETUP, HOLD = RGB_SIGNALS, LOW = 2 * RGB_SIGNALS, HIGH, DUTY, GAUGE_COUNT };

static const uint64_t signal_pins[RGB_SIGNALS] = {
    DATA_PINS, PIN_BIT(PIN_HSYNC), PIN_BIT(PIN_VSYNC), PIN_BIT(PIN_DE), PIN_BIT(PIN_DISP),
};

static const struct ac_limit limits[GAUGE_COUNT] = {
    [SETUP] = {"RGB data set-up", .figure = FIGURE_SETUP, .signal = "data"},
    {"HSYNC set-up", .figure = FIGURE_SETUP, .signal = "HSYNC"},
    {"VSYNC set-up", .figure = FIGURE_SETUP, .signal = "VSYNC"},
    {"DE set-up", .figure = FIGURE_SETUP, .signal = "DE"},
    {"DISP set-up", .figure = FIGURE_DISP_SETUP, .signal = "DISP"},
    [HOLD] = {"RGB data hold", .figure = FIGURE_HOLD, .signal = "data"},
    {"HSYNC hold", .figure = FIGURE_HOLD, .signal = "HSYNC"},
    {"VSYNC hold", .figure = FIGURE_HOLD, .signal = "VSYNC"},
    {"DE hold", .figure = FIGURE_DE_HOLD, .signal = "DE"},
    {"DISP hold", .figure = FIGURE_DISP_HOLD, .signal = "DISP"},
    [LOW] = {"pixel clock low time", .figure = FIGURE_CLOCK_LOW, .signal = ""},
    [HIGH] = {"pixel clock high time", .figure = FIGURE_CLOCK_HIGH, .signal = ""},
    [DUTY] = {"pixel clock duty"},
};

/* The period and the duty are means over this many clocks, which evens the sampling out. */
enum { MEAN_CLOCKS = 256 };

/*
 * Where the module names no clock edge, each change votes for one. A change that would break a
 * limit at the other edge is a telling one, and has many votes.
 */
enum { TELLING_VOTES = 32, SETTLING_VOTES = 8 * TELLING_VOTES };

/* A line may lead the clock edge that launches it by less than this. */
#define HOST_SKEW NANOSECONDS(2)

void rgb_clock_forget(struct rgb_clock *clock) {
    clock->edge_ps[false] = clock->edge_ps[true] = LONG_AGO;
    for (size_t i = 0; i < RGB_SIGNALS; i++)
        clock->changed_ps[i] = LONG_AGO;
    clock->first_change_ps = NEVER;
    clock->period_ps = clock->span_ps = clock->high_ps = clock->clocks = 0;
}

void rgb_clock_init(struct rgb_clock *clock, const struct probe *probe) {
    const enum clock_edge stated = probe->module->panel.polarity.sample;
    *clock = (struct rgb_clock){.probe = probe,
                                .samples_on_rise = stated != EDGE_FALLING,
                                .edge_known = stated != EDGE_UNKNOWN};
    meter_init(&clock->meter, probe, RGB_PINS | PIN_BIT(PIN_DISP), "", limits, GAUGE_COUNT);
    rgb_clock_forget(clock);
}

/* ---- Period and duty ---- */

static bool is_pause(const struct rgb_clock *clock, picos length_ps, picos period_ps) {
    return length_ps - clock->probe->resolution_ps > period_ps + period_ps / 2;
}

bool rgb_clock_is_paused(const struct rgb_clock *clock, picos time_ps) {
    return clock->period_ps > 0 &&
           is_pause(clock, time_ps - clock->edge_ps[clock->samples_on_rise], clock->period_ps);
}

static void judge_duty(struct rgb_clock *clock, const struct edge *edge) {
    const struct probe *probe = clock->probe;
    const struct panel_spec *spec = &probe->module->panel;
    const double duty = 100 * (double)clock->high_ps / (double)clock->span_ps;
    const double uncertainty = 100 * (double)probe->resolution_ps / (double)clock->period_ps;
    if (panel_judge_figure(spec, FIGURE_DUTY, duty, uncertainty) < VERDICT_TOO_LOW) {
        const struct panel_limit *limit = &spec->limits[FIGURE_DUTY];
        clock->meter.gauges[DUTY].doubted |=
            duty < limit->min || duty > limit->max || 2 * uncertainty > limit->max - limit->min;
        return;
    }
    const size_t known = probe->log->count;
    probe_locate(probe, edge->line);
    panel_check_figure(
        probe->log, spec,
        &(struct panel_measurement){FIGURE_DUTY, NULL, duty, uncertainty, edge->time_ps});
    meter_illustrate(&clock->meter, known,
                     (struct interval){clock->edge_ps[clock->samples_on_rise], edge->time_ps}, 0);
}

/* At a sampling edge. Pauses are left out, but two in a row mean that the clock has slowed. */
static void measure_period(struct rgb_clock *clock, const struct edge *edge) {
    const bool rising = clock->samples_on_rise;
    if (clock->edge_ps[rising] == LONG_AGO)
        return;
    const picos length_ps = MAX(edge->time_ps - clock->edge_ps[rising], 1);
    const bool paused = rgb_clock_is_paused(clock, edge->time_ps);
    const bool slowed = paused && clock->paused;
    clock->paused = paused && !slowed;
    if (clock->paused)
        return;
    if (slowed || clock->period_ps == 0 || is_pause(clock, clock->period_ps, length_ps)) {
        clock->period_ps = length_ps;
        clock->span_ps = clock->high_ps = clock->clocks = 0;
    }
    const picos last_phase_ps = edge->time_ps - clock->edge_ps[!rising];
    clock->high_ps += rising ? length_ps - last_phase_ps : last_phase_ps;
    clock->span_ps += length_ps;
    if (++clock->clocks < MEAN_CLOCKS)
        return;
    clock->period_ps = clock->span_ps / MEAN_CLOCKS;
    if (!clock->probe->live)
        judge_duty(clock, edge);
    clock->span_ps = clock->high_ps = clock->clocks = 0;
}

/* ---- The edge ---- */

/* A host launches from one edge for the panel to sample at the other. */
static void vote_for_edge(struct rgb_clock *clock, bool rising, picos after_ps, picos before_ps) {
    const struct gauge *gauges = clock->meter.gauges;
    const bool leads_launch =
        before_ps < after_ps && (before_ps < HOST_SKEW || before_ps <= clock->probe->resolution_ps);
    const bool telling = leads_launch || after_ps < MAX(gauges[HOLD].limit.min_ps, HOST_SKEW) ||
                         before_ps < gauges[SETUP].limit.min_ps;
    clock->votes[rising != leads_launch] += telling ? TELLING_VOTES : 1;
    if (clock->votes[true] + clock->votes[false] < SETTLING_VOTES)
        return;
    clock->samples_on_rise = clock->votes[true] >= clock->votes[false];
    clock->edge_known = true;
}

/* At the clock edge that ends a phase in which a signal changed. */
static void place_change(struct rgb_clock *clock, bool rising, picos time_ps) {
    const picos after_ps = clock->first_change_ps - clock->edge_ps[!rising];
    const picos before_ps = time_ps - clock->first_change_ps;
    clock->first_change_ps = NEVER;
    clock->changes++;
    clock->changes_after[!rising] += after_ps < before_ps;
    if (!clock->edge_known)
        vote_for_edge(clock, rising, after_ps, before_ps);
}

enum clock_edge rgb_clock_sampling_edge(const struct rgb_clock *clock) {
    const bool launches_there = clock->changes_after[clock->samples_on_rise] * 2 > clock->changes;
    return clock->samples_on_rise != launches_there ? EDGE_RISING : EDGE_FALLING;
}

static bool clock_changes(struct rgb_clock *clock, const struct edge *edge) {
    const bool rising = is_high(edge->levels, PIN_PCLK);
    if (clock->first_change_ps != NEVER)
        place_change(clock, rising, edge->time_ps);
    const bool samples = rising == clock->samples_on_rise;
    meter_check(&clock->meter, rising ? LOW : HIGH, clock->edge_ps[!rising], edge);
    if (samples)
        measure_period(clock, edge);
    for (size_t i = 0; samples && clock->edge_known && i < RGB_SIGNALS; i++) {
        if (clock->changed_ps[i] > clock->edge_ps[rising])
            meter_check(&clock->meter, SETUP + i, clock->changed_ps[i], edge);
    }
    clock->edge_ps[rising] = edge->time_ps;
    return samples;
}

bool rgb_clock_edge(struct rgb_clock *clock, uint64_t changed, const struct edge *edge) {
    meter_see(&clock->meter, edge);
    const bool samples = is_high(changed, PIN_PCLK) && clock_changes(clock, edge);
    if (changed & RGB_PINS & ~PIN_BIT(PIN_PCLK))
        clock->first_change_ps = MIN(clock->first_change_ps, edge->time_ps);
    for (size_t i = 0; i < RGB_SIGNALS; i++) {
        if (!(changed & signal_pins[i]))
            continue;
        if (clock->edge_known)
            meter_check(&clock->meter, HOLD + i, clock->edge_ps[clock->samples_on_rise], edge);
        clock->changed_ps[i] = edge->time_ps;
    }
    return samples;
}
