/* Hands the timing that the glass gets to the checker, and gives its findings a line and a fix. */
#include "models/base/strings.h"
#include "models/rgb_panel/check.h"
#include "sim/board/display.h"

#include <stdio.h>
#include <string.h>

/* ---- A bare panel ---- */

static void amend_for_host(void *context, struct finding *finding, enum timing_item item,
                           const struct video_timing *legal) {
    const struct board *board = context;
    finding_place(finding, board->display->host->timing_origin);
    if (!legal || item == TIMING_H_ACTIVE || item == TIMING_V_ACTIVE ||
        timing_item_is_polarity(item))
        return;
    const struct video_axis *h = &legal->h, *v = &legal->v;
    finding_fix(finding, "\"rgb pclk=%.9gMHz h=%d,%d,%d v=%d,%d,%d\" gives %s, at %s",
                legal->pclk_hz / 1e6, h->sync, h->back_porch, h->front_porch, v->sync,
                v->back_porch, v->front_porch, timing_show(timing_value(legal, item), item).text,
                show_hz(video_refresh_hz(legal)).text);
}

/* ---- An SSD1963 ---- */

enum timing_part { PART_CLOCK, PART_MODE, PART_LINE, PART_FRAME, PART_COUNT };

/* A timing as the four commands that set it. */
struct timing_commands {
    struct ssd1963_message part[PART_COUNT];
};

static struct timing_commands encode(const struct board *board, const struct video_timing *timing) {
    const struct ssd1963 *chip = board->display->controller;
    const double system_hz = ssd1963_system_hz(chip);
    return (struct timing_commands){{
        [PART_CLOCK] = ssd1963_encode_fpr(ssd1963_nearest_fpr(system_hz, timing->pclk_hz)),
        [PART_MODE] = ssd1963_encode_lcd_mode(timing, ssd1963_panel_lines(chip)),
        [PART_LINE] = ssd1963_encode_hori_period(&timing->h),
        [PART_FRAME] = ssd1963_encode_vert_period(&timing->v),
    }};
}

static enum timing_part part_of(enum timing_item item) {
    if (item <= TIMING_REFRESH)
        return PART_CLOCK;
    if (item == TIMING_H_ACTIVE || item == TIMING_V_ACTIVE || timing_item_is_polarity(item))
        return PART_MODE;
    return item < TIMING_V_ACTIVE ? PART_LINE : PART_FRAME;
}

static bool differs(const struct timing_commands *a, const struct timing_commands *b,
                    enum timing_part part) {
    return memcmp(&a->part[part], &b->part[part], sizeof a->part[part]) != 0;
}

/* Gives the command for this finding first, and then any other that the legal timing needs. */
static void fix_with_commands(struct finding *finding, enum timing_item item,
                              const struct video_timing *legal, const struct timing_commands *sent,
                              const struct timing_commands *mended, enum timing_part blamed) {
    char others[PART_COUNT * (sizeof(struct ssd1963_statement) + sizeof " and \"\"")] = "";
    for (enum timing_part part = 0; part < PART_COUNT; part++) {
        if (part != blamed && differs(sent, mended, part) && !timing_item_is_polarity(item))
            string_append(others, sizeof others, " %s \"%s\"", *others ? "and" : "with",
                          ssd1963_show(mended->part[part]).text);
    }
    struct shown result = timing_show(timing_value(legal, item), item);
    if (timing_items[item].rule == RULE_PANEL_SIZE)
        snprintf(result.text, sizeof result.text, "%d x %d", legal->h.active, legal->v.active);
    const struct ssd1963_statement command = ssd1963_show(mended->part[blamed]);
    if (*others)
        finding_fix(finding, "\"%s\" gives %s;%s the whole timing is legal, at %s", command.text,
                    result.text, others, show_hz(video_refresh_hz(legal)).text);
    else
        finding_fix(finding, "\"%s\" gives %s", command.text, result.text);
}

static void amend_for_controller(void *context, struct finding *finding, enum timing_item item,
                                 const struct video_timing *legal) {
    const struct board *board = context;
    const struct ssd1963 *chip = board->display->controller;
    const struct video_timing timing = ssd1963_timing(chip);
    const struct timing_commands sent = encode(board, &timing);
    enum timing_part blamed = part_of(item);
    if (legal) {
        /* Only a finding about a polarity changes one: the others are right whatever it is. */
        struct video_timing wanted = *legal;
        if (!timing_item_is_polarity(item))
            wanted.polarity = timing.polarity;
        const struct timing_commands mended = encode(board, &wanted);
        if (blamed == PART_CLOCK && item != TIMING_PCLK && !differs(&sent, &mended, PART_CLOCK))
            blamed = differs(&sent, &mended, PART_LINE) ? PART_LINE : PART_FRAME;
        fix_with_commands(finding, item, legal, &sent, &mended, blamed);
    }
    if (blamed == PART_CLOCK && !ssd1963_runs_on_pll(chip) &&
        timing.pclk_hz < board->module.panel.limits[FIGURE_PCLK].min) {
        finding_fix(finding,
                    "the chip still runs on its %s reference; start the PLL with \"cmd E0 "
                    "01\", \"wait 100us\", \"cmd E0 03\"",
                    show_hz(ssd1963_system_hz(chip)).text);
    }
    finding_place(finding, ssd1963_origin_of(chip, sent.part[blamed].opcode));
}

static bool breaks_hard_limit(const struct timing_check *check, const struct video_timing *timing) {
    struct timing_table table;
    timing_judge(&table, check->spec, timing, &check->host);
    for (enum timing_item item = 0; item < TIMING_ITEM_COUNT; item++) {
        if (timing_row_broken(&table.rows[item]) && table.rows[item].severity == SEVERITY_ERROR)
            return true;
    }
    return false;
}

static void report_early_display(struct board *board, const struct video_timing *timing,
                                 picos time_ps) {
    struct finding *finding =
        finding_raise(&board->findings, RULE_SSD1963_EARLY_DISPLAY, SEVERITY_WARNING, time_ps, 0);
    finding_say(finding,
                "the display is on before its timing is set, so the %d x %d panel gets "
                "frames of %d x %d at %s",
                board->module.panel.width, board->module.panel.height, timing->h.active,
                timing->v.active, show_hz(timing->pclk_hz).text);
    finding_place(finding, board->display->controller->scan_origin);
}

static bool judge_controller(struct board *board, struct timing_check *check) {
    struct display *display = board->display;
    struct ssd1963 *chip = display->controller;
    if (!ssd1963_timing_is_known(chip))
        return false;
    const struct video_timing timing = ssd1963_timing(chip);
    const double system_hz = ssd1963_system_hz(chip);
    check->amend = amend_for_controller;
    check->host = (struct timing_host){.clock_max_hz = system_hz / 2,
                                       .clock_step_hz = system_hz / SSD1963_FPR_STEPS,
                                       .total_max = SSD1963_TOTAL_MAX,
                                       .sync_max = SSD1963_SYNC_MAX,
                                       .ssd1963 = true};
    if (ssd1963_is_starting_up(chip) && !display->finishing) {
        if (!display->excused && breaks_hard_limit(check, &timing)) {
            report_early_display(board, &timing, check->time_ps);
            display->excused = true;
        }
        return false;
    }
    /* Serial RGB has a finding of its own, and a parallel panel's limits do not apply to it. */
    if (!ssd1963_is_serial(chip))
        timing_check(check, &timing);
    ssd1963_judge_signals(chip, check->time_ps);
    return true;
}

bool display_judge_timing(void *context, picos time_ps) {
    struct board *board = context;
    struct timing_check check = {.spec = &board->module.panel,
                                 .log = &board->findings,
                                 .time_ps = time_ps,
                                 .amend = amend_for_host,
                                 .context = board};
    if (board->display->controller)
        return judge_controller(board, &check);
    timing_check(&check, &board->display->host->timing);
    return true;
}
