/* Turns the checker's verdicts into findings. */
#include "models/base/strings.h"
#include "models/rgb_panel/check_fit.h"

#include <stdio.h>
#include <string.h>

/* A measured clock wanders, so values within about this fraction are one fault. */
#define SAME_RATE 0.02

struct phrase {
    char text[160];
};

/* One call of timing_check. The legal timing is only sought once a finding is new. */
struct review {
    const struct timing_check *check;
    struct timing_table table;
    struct video_timing legal;
    bool sought, found;
};

/* ---- Words ---- */

/* "9 MHz is above 9 MHz" would be no help: a value that prints as its limit gets every digit. */
static struct shown show_beside(double value, double limit, enum unit unit) {
    struct shown shown = show(value, unit);
    if (strcmp(shown.text, show(limit, unit).text) == 0)
        snprintf(shown.text, sizeof shown.text, "%.10g %s", value, unit_name(unit));
    return shown;
}

static const char *whose(bool second_hand) {
    return second_hand ? "the panel's second-hand" : "the panel's";
}

static struct phrase breach_phrase(double value, double limit, enum unit unit, bool second_hand) {
    struct phrase phrase;
    snprintf(phrase.text, sizeof phrase.text, "%s is %s %s %s of %s",
             show_beside(value, limit, unit).text, value < limit ? "below" : "above",
             whose(second_hand), value < limit ? "minimum" : "maximum", show(limit, unit).text);
    return phrase;
}

static struct phrase shift_phrase(const struct timing_row *row, enum timing_item item) {
    static const char *const ways[2][2] = {{"left", "right"}, {"up", "down"}};
    const bool vertical = item == TIMING_V_BACK_PORCH;
    struct phrase phrase = {""};
    if (row->shift)
        snprintf(phrase.text, sizeof phrase.text, ", so the picture moves %s %s",
                 show(fabs((double)row->shift), vertical ? UNIT_LINES : UNIT_PIXELS).text,
                 ways[vertical][row->shift > 0]);
    return phrase;
}

static void cite(struct finding *finding, const struct panel_spec *spec, const char *source) {
    if (*source || *spec->datasheet)
        finding_cite(finding, "%s", *source ? source : spec->datasheet);
}

static void say_number(struct finding *finding, const struct timing_row *row,
                       enum timing_item item) {
    const struct timing_item_info *info = &timing_items[item];
    const bool lower_maximum = !isnan(row->warn_above) && !(row->sheet_value > row->max);
    const double max = lower_maximum ? row->warn_above : row->max;
    const double limit = row->verdict == VERDICT_TOO_LOW ? row->min : max;
    const struct phrase breach =
        breach_phrase(row->sheet_value, limit, info->unit, row->second_hand);

    if (row->from_sync_start)
        finding_say(finding, "%s is %s after the pulse: sync to data %s%s", info->name,
                    show(row->value, info->unit).text, breach.text, shift_phrase(row, item).text);
    else if (lower_maximum && row->verdict == VERDICT_TOO_HIGH && !isnan(row->max))
        finding_say(finding, "%s %s, though the datasheet elsewhere allows %s", info->name,
                    breach.text, show(row->max, info->unit).text);
    else
        finding_say(finding, "%s %s%s", info->name, breach.text, shift_phrase(row, item).text);
    finding_measure(finding, row->sheet_value, row->min, max, info->unit);
}

static void say_size(struct finding *finding, const struct review *review, enum timing_item item) {
    const struct video_timing *timing = &review->table.timing;
    const struct timing_row *row = &review->table.rows[item];
    const struct panel_spec *spec = review->check->spec;
    finding_say(finding, "the picture is %d x %d, but the panel is %d x %d", timing->h.active,
                timing->v.active, spec->width, spec->height);
    finding_measure(finding, row->value, row->min, row->max, timing_items[item].unit);
    finding_fix(finding, "send %d x %d active pixels", spec->width, spec->height);
}

static void say_polarity(struct finding *finding, const struct review *review,
                         enum timing_item item) {
    const struct timing_row *row = &review->table.rows[item];
    const struct timing_host *host = &review->check->host;
    const struct shown needed = timing_show(row->typical, item);
    const bool disputed = item == TIMING_CLOCK_EDGE && host->ssd1963;
    finding_say(finding, "%s %s %s, but %s figure is %s%s", timing_items[item].name,
                host->inferred >> item & 1 ? "is taken to be" : "is",
                timing_show(row->value, item).text, whose(row->second_hand), needed.text,
                disputed ? "; the SSD1963's datasheet revisions disagree about this bit" : "");
    if (item == TIMING_CLOCK_EDGE)
        finding_fix(finding, "drive the data on the %s edge, so that it is steady at the %s one",
                    timing_show(row->value, item).text, needed.text);
    else
        finding_fix(finding, "make the %s %s", timing_items[item].name, needed.text);
}

static void say_shift(struct finding *finding, const struct review *review, enum timing_item item) {
    const struct timing_row *row = &review->table.rows[item];
    const enum unit unit = timing_items[item].unit;
    const bool vertical = item == TIMING_V_BACK_PORCH;
    const double taken = panel_sync_to_data(review->check->spec, vertical);
    finding_say(finding,
                "%s %s is legal, but it makes sync to data %s where glass that follows the syncs "
                "counts %s%s%s",
                timing_items[item].name, show(row->value, unit).text,
                show(taken + row->shift, unit).text, show(taken, unit).text,
                row->second_hand ? " (a second-hand figure)" : "", shift_phrase(row, item).text);
    finding_measure(finding, taken + row->shift, taken, taken, unit);
}

static void fix_number(struct finding *finding, const struct video_timing *legal,
                       enum timing_item item) {
    const struct video_axis *h = &legal->h, *v = &legal->v;
    finding_fix(finding,
                "make it %s; pclk=%.9gMHz h=%d,%d,%d v=%d,%d,%d (sync, back porch, front porch) "
                "is legal, at %s",
                timing_show(timing_value(legal, item), item).text, legal->pclk_hz / 1e6, h->sync,
                h->back_porch, h->front_porch, v->sync, v->back_porch, v->front_porch,
                show_hz(video_refresh_hz(legal)).text);
}

/* ---- A whole timing ---- */

static const struct video_timing *legal_timing(struct review *review) {
    if (!review->sought) {
        struct timing_host host = review->check->host;
        /* A suggestion in whole kilohertz is one that can be typed. */
        host.clock_step_hz = host.clock_step_hz > 0 ? host.clock_step_hz : 1e3;
        review->found = timing_mend(review->check->spec, &host, &review->table, &review->legal);
        review->sought = true;
    }
    return review->found ? &review->legal : NULL;
}

static uint64_t variant_of(const struct timing_row *row, enum timing_item item) {
    const bool rate = item <= TIMING_REFRESH;
    const double value = rate ? log(CLAMP(row->value, 1e-9, 1e18)) / SAME_RATE : row->sheet_value;
    return (uint64_t)llround(value) * TIMING_ITEM_COUNT + item;
}

static void report(struct review *review, enum timing_item item) {
    const struct timing_check *check = review->check;
    const struct timing_row *row = &review->table.rows[item];
    const bool broken = timing_row_broken(row);
    const enum rule rule = broken ? timing_items[item].rule : RULE_PANEL_PICTURE_SHIFT;
    struct finding *finding = finding_raise(check->log, rule, timing_row_severity(row),
                                            check->time_ps, variant_of(row, item));
    if (!finding)
        return;

    const struct video_timing *legal = legal_timing(review);
    if (legal)
        fix_number(finding, legal, item);
    if (!broken)
        say_shift(finding, review, item);
    else if (rule == RULE_PANEL_SIZE)
        say_size(finding, review, item);
    else if (timing_item_is_polarity(item))
        say_polarity(finding, review, item);
    else
        say_number(finding, row, item);
    cite(finding, check->spec, row->source);
    if (check->amend)
        check->amend(check->context, finding, item, legal);
}

void timing_check(const struct timing_check *check, const struct video_timing *timing) {
    struct review review = {.check = check};
    timing_judge(&review.table, check->spec, timing, &check->host);
    const struct timing_row *rows = review.table.rows;
    for (enum timing_item item = 0; item < TIMING_ITEM_COUNT; item++) {
        const bool said = item == TIMING_V_ACTIVE && timing_row_broken(&rows[TIMING_H_ACTIVE]);
        if (!said && timing_row_amiss(&rows[item]))
            report(&review, item);
    }
}

/* ---- One measured figure ---- */

static const struct {
    const char *name;
    enum rule rule;
} measured_figures[FIGURE_COUNT] = {
    [FIGURE_DUTY] = {"clock duty", RULE_PANEL_DUTY},
    [FIGURE_CLOCK_HIGH] = {"clock high time", RULE_PANEL_CLOCK_PULSE},
    [FIGURE_CLOCK_LOW] = {"clock low time", RULE_PANEL_CLOCK_PULSE},
    [FIGURE_SETUP] = {"set-up time", RULE_PANEL_SETUP},
    [FIGURE_HOLD] = {"hold time", RULE_PANEL_HOLD},
    [FIGURE_DE_HOLD] = {"hold time", RULE_PANEL_HOLD},
    [FIGURE_DISP_SETUP] = {"set-up time", RULE_PANEL_SETUP},
    [FIGURE_DISP_HOLD] = {"hold time", RULE_PANEL_HOLD},
    [FIGURE_SPI_SETUP] = {"set-up time", RULE_PANEL_SPI_TIMING},
    [FIGURE_SPI_HOLD] = {"hold time", RULE_PANEL_SPI_TIMING},
    [FIGURE_SPI_WRITE_PULSE] = {"time in a write", RULE_PANEL_SPI_TIMING},
    [FIGURE_SPI_READ_PULSE] = {"time in a read", RULE_PANEL_SPI_TIMING},
    [FIGURE_SPI_IDLE] = {"time between transfers", RULE_PANEL_SPI_TIMING},
};

struct finding *panel_check_figure(struct findings *log, const struct panel_spec *spec,
                                   const struct panel_measurement *measurement) {
    const enum panel_figure figure = measurement->figure;
    const double value = measurement->value;
    const enum timing_verdict verdict =
        panel_judge_figure(spec, figure, value, measurement->uncertainty);
    if (verdict < VERDICT_TOO_LOW || !measured_figures[figure].name)
        return NULL;

    const char *signal = measurement->signal ? measurement->signal : "";
    const uint64_t variant = string_hash(signal, strlen(signal)) * FIGURE_COUNT + figure;
    const struct panel_limit *limit = &spec->limits[figure];
    const bool hard = !limit->second_hand && (verdict == VERDICT_TOO_LOW || value > limit->max);
    struct finding *finding =
        finding_raise(log, measured_figures[figure].rule, hard ? SEVERITY_ERROR : SEVERITY_WARNING,
                      measurement->time_ps, variant);
    if (!finding)
        return NULL;

    const enum unit unit = panel_figures[figure].unit;
    const double max = hard ? limit->max : fmin(limit->max, limit->warn_above);
    const double bound = verdict == VERDICT_TOO_LOW ? limit->min : max;
    finding_say(finding, "%s%s%s %s", signal, *signal ? " " : "", measured_figures[figure].name,
                breach_phrase(value, bound, unit, limit->second_hand).text);
    finding_measure(finding, value, limit->min, max, unit);
    cite(finding, spec, limit->source);
    return finding;
}
