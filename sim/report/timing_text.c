#include "sim/report/timing_text.h"

#include "sim/report/text.h"

#include <string.h>

enum column {
    COLUMN_NAME,
    COLUMN_VALUE,
    COLUMN_SHEET_VALUE,
    COLUMN_MIN,
    COLUMN_TYPICAL,
    COLUMN_MAX,
    COLUMN_MARGIN,
    COLUMN_COUNT,
};

struct line {
    struct shown cells[COLUMN_COUNT];
};

static const struct line heading = {
    {{"figure"}, {"value"}, {"in datasheet"}, {"min"}, {"typical"}, {"max"}, {"margin"}}};

const char *timing_verdict_name(const struct timing_row *row) {
    static const char *const names[] = {
        [VERDICT_NOT_CHECKED] = "not checked",
        [VERDICT_NO_LIMIT] = "no limit",
        [VERDICT_LEGAL] = "ok",
        [VERDICT_TOO_LOW] = "too low",
        [VERDICT_TOO_HIGH] = "too high",
        [VERDICT_OPPOSITE] = "opposite",
    };
    return row->shift && !timing_row_broken(row) ? "shifts" : names[row->verdict];
}

struct shown timing_show_bare(double value, enum timing_item item) {
    const bool counted = item > TIMING_REFRESH && !timing_item_is_polarity(item);
    return counted && !isnan(value) ? show(value, UNIT_NONE) : timing_show(value, item);
}

static struct line line_of(const struct timing_row *row, enum timing_item item) {
    struct line line = {{
        [COLUMN_VALUE] = timing_show_bare(row->value, item),
        [COLUMN_MIN] = timing_show_bare(row->min, item),
        [COLUMN_TYPICAL] = timing_show_bare(row->typical, item),
        [COLUMN_MAX] = timing_show_bare(timing_row_max(row), item),
        [COLUMN_MARGIN] = timing_show_bare(row->margin, item),
    }};
    const size_t size = sizeof line.cells[0].text;
    snprintf(line.cells[COLUMN_NAME].text, size, "%s%s", timing_items[item].name,
             row->second_hand && !(isnan(row->typical) && isnan(row->margin)) ? " *" : "");
    if (row->from_sync_start)
        snprintf(line.cells[COLUMN_SHEET_VALUE].text, size, "%.0f with sync", row->sheet_value);
    return line;
}

static void put_line(FILE *out, const struct line *line, const int *widths) {
    fprintf(out, "%-*s", widths[COLUMN_NAME], line->cells[COLUMN_NAME].text);
    for (size_t column = COLUMN_VALUE; column < COLUMN_COUNT; column++) {
        if (widths[column] > 0)
            fprintf(out, "  %*s", widths[column], line->cells[column].text);
    }
}

static enum style style_of(const struct timing_row *row) {
    if (timing_row_amiss(row))
        return severity_style(timing_row_severity(row));
    return row->verdict == VERDICT_LEGAL ? STYLE_GOOD : STYLE_FAINT;
}

static void put_notes(FILE *out, const struct panel_spec *spec, const struct timing_table *table) {
    bool second_hand = false;
    for (size_t item = 0; item < TIMING_ITEM_COUNT; item++)
        second_hand = second_hand || table->rows[item].second_hand;
    fprintf(out, "\n%sHorizontal figures count clocks, and vertical ones lines.\n",
            text_style(out, STYLE_FAINT));
    fputs(spec->back_porch_includes_sync
              ? "Our back porch starts after the sync pulse; the datasheet's, and so its limits, "
                "include the pulse.\n"
              : "The back porch starts after the sync pulse.\n",
          out);
    if (table->timing.h.back_porch < 0 || table->timing.v.back_porch < 0)
        fputs("A negative back porch means that the pulse overlaps the data.\n", out);
    if (second_hand)
        fputs("* Second-hand: not from the module's own datasheet.\n", out);
    fputs(text_style(out, STYLE_PLAIN), out);
}

void timing_text(FILE *out, const struct module *module, const struct video_timing *timing,
                 const struct timing_host *host) {
    struct timing_table table;
    timing_judge(&table, &module->panel, timing, host);
    struct line lines[TIMING_ITEM_COUNT];
    int widths[COLUMN_COUNT] = {0};
    for (enum timing_item item = 0; item < TIMING_ITEM_COUNT; item++) {
        lines[item] = line_of(&table.rows[item], item);
        for (size_t column = 0; column < COLUMN_COUNT; column++) {
            const size_t width = strlen(lines[item].cells[column].text);
            if (width > 0)
                widths[column] =
                    MAX(widths[column], (int)MAX(width, strlen(heading.cells[column].text)));
        }
    }

    fputs(text_style(out, STYLE_BOLD), out);
    put_line(out, &heading, widths);
    fprintf(out, "%s\n", text_style(out, STYLE_PLAIN));
    for (enum timing_item item = 0; item < TIMING_ITEM_COUNT; item++) {
        const struct timing_row *row = &table.rows[item];
        if (item == TIMING_H_ACTIVE || item == TIMING_V_ACTIVE || item == TIMING_HSYNC_POLARITY)
            fputc('\n', out);
        put_line(out, &lines[item], widths);
        fprintf(out, "  %s%s%s\n", text_style(out, style_of(row)), timing_verdict_name(row),
                text_style(out, STYLE_PLAIN));
    }
    put_notes(out, &module->panel, &table);
}
