#include "models/rgb_panel/check.h"

/* Arithmetic may land a hair beyond a limit that the exact value meets. */
#define ROUNDING 1e-12

const struct timing_item_info timing_items[TIMING_ITEM_COUNT] = {
    [TIMING_PCLK] = {"pclk", "pixel clock", RULE_PANEL_PCLK, UNIT_HZ},
    [TIMING_LINE_TIME] = {"line_time", "line time", RULE_PANEL_LINE_TIME, UNIT_NS},
    [TIMING_REFRESH] = {"refresh", "frame rate", RULE_PANEL_REFRESH, UNIT_HZ},
    [TIMING_H_ACTIVE] = {"h_active", "active width", RULE_PANEL_SIZE, UNIT_PIXELS},
    [TIMING_H_SYNC] = {"h_sync", "HSYNC width", RULE_PANEL_H_SYNC, UNIT_CLOCKS},
    [TIMING_H_BACK_PORCH] = {"h_back_porch", "horizontal back porch", RULE_PANEL_H_BACK_PORCH,
                             UNIT_CLOCKS},
    [TIMING_H_FRONT_PORCH] = {"h_front_porch", "horizontal front porch", RULE_PANEL_H_FRONT_PORCH,
                              UNIT_CLOCKS},
    [TIMING_H_BLANKING] = {"h_blanking", "horizontal blanking", RULE_PANEL_H_BLANKING, UNIT_CLOCKS},
    [TIMING_H_TOTAL] = {"h_total", "horizontal total", RULE_PANEL_H_TOTAL, UNIT_CLOCKS},
    [TIMING_V_ACTIVE] = {"v_active", "active height", RULE_PANEL_SIZE, UNIT_LINES},
    [TIMING_V_SYNC] = {"v_sync", "VSYNC width", RULE_PANEL_V_SYNC, UNIT_LINES},
    [TIMING_V_BACK_PORCH] = {"v_back_porch", "vertical back porch", RULE_PANEL_V_BACK_PORCH,
                             UNIT_LINES},
    [TIMING_V_FRONT_PORCH] = {"v_front_porch", "vertical front porch", RULE_PANEL_V_FRONT_PORCH,
                              UNIT_LINES},
    [TIMING_V_TOTAL] = {"v_total", "vertical total", RULE_PANEL_V_TOTAL, UNIT_LINES},
    [TIMING_HSYNC_POLARITY] = {"hsync_polarity", "HSYNC polarity", RULE_PANEL_POLARITY},
    [TIMING_VSYNC_POLARITY] = {"vsync_polarity", "VSYNC polarity", RULE_PANEL_POLARITY},
    [TIMING_DE_POLARITY] = {"de_polarity", "DE polarity", RULE_PANEL_POLARITY},
    [TIMING_CLOCK_EDGE] = {"clock_edge", "sampling edge", RULE_PANEL_CLOCK_EDGE},
};

/* The items that a module file limits, and whether glass that follows DE puts up with a breach. */
static const struct {
    enum timing_item item;
    enum panel_figure figure;
    bool tolerated_with_de;
} limited[] = {
    {TIMING_PCLK, FIGURE_PCLK},
    {TIMING_LINE_TIME, FIGURE_LINE_TIME},
    {TIMING_REFRESH, FIGURE_REFRESH},
    {TIMING_H_SYNC, FIGURE_H_SYNC, true},
    {TIMING_H_BACK_PORCH, FIGURE_H_BACK_PORCH, true},
    {TIMING_H_FRONT_PORCH, FIGURE_H_FRONT_PORCH, true},
    {TIMING_H_BLANKING, FIGURE_H_BLANKING},
    {TIMING_H_TOTAL, FIGURE_H_TOTAL},
    {TIMING_V_SYNC, FIGURE_V_SYNC, true},
    {TIMING_V_BACK_PORCH, FIGURE_V_BACK_PORCH, true},
    {TIMING_V_FRONT_PORCH, FIGURE_V_FRONT_PORCH, true},
    {TIMING_V_TOTAL, FIGURE_V_TOTAL},
};

static double stated(uint32_t polarity_or_edge) {
    return polarity_or_edge ? polarity_or_edge : NOT_GIVEN;
}

double timing_value(const struct video_timing *timing, enum timing_item item) {
    const double pclk_hz = timing->pclk_hz;
    const double values[TIMING_ITEM_COUNT] = {
        [TIMING_PCLK] = pclk_hz,
        [TIMING_LINE_TIME] = pclk_hz > 0 ? video_total(&timing->h) * 1e9 / pclk_hz : NOT_GIVEN,
        [TIMING_REFRESH] = pclk_hz > 0 ? video_refresh_hz(timing) : NOT_GIVEN,
        [TIMING_H_ACTIVE] = timing->h.active,
        [TIMING_H_SYNC] = timing->h.sync,
        [TIMING_H_BACK_PORCH] = timing->h.back_porch,
        [TIMING_H_FRONT_PORCH] = timing->h.front_porch,
        [TIMING_H_BLANKING] = video_total(&timing->h) - timing->h.active,
        [TIMING_H_TOTAL] = video_total(&timing->h),
        [TIMING_V_ACTIVE] = timing->v.active,
        [TIMING_V_SYNC] = timing->v.sync,
        [TIMING_V_BACK_PORCH] = timing->v.back_porch,
        [TIMING_V_FRONT_PORCH] = timing->v.front_porch,
        [TIMING_V_TOTAL] = video_total(&timing->v),
        [TIMING_HSYNC_POLARITY] = stated(timing->polarity.hsync),
        [TIMING_VSYNC_POLARITY] = stated(timing->polarity.vsync),
        [TIMING_DE_POLARITY] = stated(timing->polarity.de),
        [TIMING_CLOCK_EDGE] = stated(timing->polarity.sample),
    };
    return values[item];
}

struct shown timing_show(double value, enum timing_item item) {
    if (isnan(value))
        return (struct shown){"-"};
    if (item == TIMING_CLOCK_EDGE)
        return value == EDGE_RISING ? (struct shown){"rising"} : (struct shown){"falling"};
    if (timing_item_is_polarity(item))
        return value == POLARITY_HIGH ? (struct shown){"active high"}
                                      : (struct shown){"active low"};
    return show(value, timing_items[item].unit);
}

double panel_sync_to_data(const struct panel_spec *spec, bool vertical) {
    const double porch = spec->limits[vertical ? FIGURE_V_BACK_PORCH : FIGURE_H_BACK_PORCH].typical;
    const double sync = spec->limits[vertical ? FIGURE_V_SYNC : FIGURE_H_SYNC].typical;
    return spec->back_porch_includes_sync ? porch : sync + porch;
}

static enum timing_verdict compare(double value, double uncertainty, double min, double max) {
    if (isnan(value))
        return VERDICT_NOT_CHECKED;
    if (isnan(min) && isnan(max))
        return VERDICT_NO_LIMIT;
    const double slack = uncertainty + fabs(value) * ROUNDING;
    if (value + slack < min)
        return VERDICT_TOO_LOW;
    return value - slack > max ? VERDICT_TOO_HIGH : VERDICT_LEGAL;
}

enum timing_verdict panel_judge_figure(const struct panel_spec *spec, enum panel_figure figure,
                                       double value, double uncertainty) {
    const struct panel_limit *limit = &spec->limits[figure];
    return compare(value, uncertainty, limit->min, fmin(limit->max, limit->warn_above));
}

static void take_limit(struct timing_row *row, const struct panel_limit *limit, bool follows_syncs,
                       bool tolerated_with_de) {
    const bool fixed = follows_syncs && limit->fixed_in_sync_mode && !isnan(limit->typical);
    const bool tolerated = limit->second_hand || (tolerated_with_de && !follows_syncs);
    row->min = fixed ? limit->typical : limit->min;
    row->max = fixed ? limit->typical : limit->max;
    row->typical = limit->typical;
    row->warn_above = limit->warn_above;
    row->second_hand = limit->second_hand;
    row->source = limit->source;
    row->severity = tolerated ? SEVERITY_WARNING : SEVERITY_ERROR;
}

static void take_axis(struct timing_table *table, const struct panel_spec *spec, bool vertical) {
    const struct video_axis *axis = vertical ? &table->timing.v : &table->timing.h;
    struct timing_row *active = &table->rows[vertical ? TIMING_V_ACTIVE : TIMING_H_ACTIVE];
    struct timing_row *back = &table->rows[vertical ? TIMING_V_BACK_PORCH : TIMING_H_BACK_PORCH];
    struct timing_row *front = &table->rows[vertical ? TIMING_V_FRONT_PORCH : TIMING_H_FRONT_PORCH];

    active->min = active->typical = active->max = vertical ? spec->height : spec->width;
    active->severity = SEVERITY_ERROR;
    active->source = spec->datasheet;

    const int32_t sync_to_data = video_sync_to_data(axis);
    back->from_sync_start = spec->back_porch_includes_sync;
    if (back->from_sync_start)
        back->sheet_value = sync_to_data;
    const double first_taken = panel_sync_to_data(spec, vertical);
    if (spec->mode == PANEL_FOLLOWS_SYNCS && fabs(first_taken) <= VIDEO_COUNT_LIMIT)
        back->shift = sync_to_data - (int32_t)first_taken;

    /* No datasheet needs to say that the data must end before the next line or frame begins. */
    if (isnan(front->min) && axis->front_porch < 0)
        front->min = 0;

    /* Nor that glass which follows the syncs must be sent some. */
    struct timing_row *sync = &table->rows[vertical ? TIMING_V_SYNC : TIMING_H_SYNC];
    if (isnan(sync->min) && axis->sync < 1 && spec->mode == PANEL_FOLLOWS_SYNCS)
        sync->min = 1;
}

static void judge_number(struct timing_row *row, double uncertainty) {
    const double max = timing_row_max(row);
    row->verdict = compare(row->sheet_value, uncertainty, row->min, max);
    row->margin = fmin(row->sheet_value - row->min, max - row->sheet_value);
    if (fabs(row->margin) <= fabs(row->sheet_value) * ROUNDING)
        row->margin = 0;
    if (row->verdict == VERDICT_TOO_HIGH &&
        compare(row->sheet_value, uncertainty, NOT_GIVEN, row->max) != VERDICT_TOO_HIGH)
        row->severity = SEVERITY_WARNING;
}

static enum severity polarity_severity(const struct panel_spec *spec,
                                       const struct timing_host *host, enum timing_item item) {
    if (host->inferred >> item & 1)
        return SEVERITY_NOTE;
    if (spec->polarity_second_hand)
        return SEVERITY_WARNING;
    if (item == TIMING_CLOCK_EDGE)
        return host->ssd1963 ? SEVERITY_WARNING : SEVERITY_ERROR;
    const bool followed = (item == TIMING_DE_POLARITY) == (spec->mode == PANEL_FOLLOWS_DE);
    return followed ? SEVERITY_ERROR : SEVERITY_WARNING;
}

static void judge_polarity(struct timing_row *row, const struct panel_spec *spec,
                           const struct timing_host *host, enum timing_item item) {
    row->typical = timing_value(&(struct video_timing){.polarity = spec->polarity}, item);
    row->second_hand = spec->polarity_second_hand;
    row->source = spec->polarity_source;
    row->severity = polarity_severity(spec, host, item);
    if (isnan(row->value))
        row->verdict = VERDICT_NOT_CHECKED;
    else if (isnan(row->typical))
        row->verdict = VERDICT_NO_LIMIT;
    else
        row->verdict = row->value == row->typical ? VERDICT_LEGAL : VERDICT_OPPOSITE;
}

void timing_judge(struct timing_table *table, const struct panel_spec *spec,
                  const struct video_timing *timing, const struct timing_host *host) {
    static const struct timing_host any_host;
    table->timing = *timing;
    for (enum timing_item item = 0; item < TIMING_ITEM_COUNT; item++) {
        const double value = timing_value(timing, item);
        table->rows[item] = (struct timing_row){.value = value,
                                                .sheet_value = value,
                                                .min = NOT_GIVEN,
                                                .typical = NOT_GIVEN,
                                                .max = NOT_GIVEN,
                                                .warn_above = NOT_GIVEN,
                                                .margin = NOT_GIVEN};
    }
    for (size_t i = 0; i < COUNT_OF(limited); i++)
        take_limit(&table->rows[limited[i].item], &spec->limits[limited[i].figure],
                   spec->mode == PANEL_FOLLOWS_SYNCS, limited[i].tolerated_with_de);
    take_axis(table, spec, false);
    take_axis(table, spec, true);

    const double clock_error = timing->pclk_hz > 0 ? timing->pclk_error_hz / timing->pclk_hz : 0;
    for (enum timing_item item = 0; item < TIMING_ITEM_COUNT; item++) {
        struct timing_row *row = &table->rows[item];
        if (timing_item_is_polarity(item))
            judge_polarity(row, spec, host ? host : &any_host, item);
        else
            judge_number(row, item <= TIMING_REFRESH ? fabs(row->value) * clock_error : 0);
    }
}
