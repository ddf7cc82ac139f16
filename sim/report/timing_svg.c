#include "sim/report/timing_svg.h"

#include "models/base/strings.h"
#include "sim/report/timing_text.h"
#include "sim/support/escape.h"

#include <stdlib.h>

#define INK "#1f2937"
#define FAINT "#6b7280"
#define RULED "#e5e7eb"
#define GOOD "#15803d"
#define IN_RANGE "#bbf7d0"
#define SYNC_COLOR "#a78bfa"
#define BACK_COLOR "#fde9b8"
#define FRONT_COLOR "#c7eef0"
#define ACTIVE_COLOR "#1e3a5f"

/* The page, in its own pixels. */
enum {
    PAGE_WIDTH = 900,
    MARGIN = 28,
    FRAME_X = 104,
    FRAME_Y = 156,
    FRAME_WIDTH = 490,
    FRAME_HEIGHT = 290,
    LEGEND_X = 630,
    ROWS_Y = FRAME_Y + FRAME_HEIGHT + 62,
    ROW_HEIGHT = 36,
    VALUE_X = 290,
    TRACK_X = 396,
    TRACK_WIDTH = 312,
    TRACK_INSET = 44, /* room on the track for a value beyond its range */
    VERDICT_X = 728,
};

/* ---- Shapes ---- */

struct lettering {
    int size;
    const char *color, *anchor;
    bool bold;
};

static void open_text(FILE *out, double x, double y, struct lettering style) {
    fprintf(out, "<text x=\"%.1f\" y=\"%.1f\" font-size=\"%d\" fill=\"%s\" text-anchor=\"%s\"%s>",
            x, y, style.size, style.color, style.anchor, style.bold ? " font-weight=\"600\"" : "");
}

static PRINTF_LIKE(5, 6) void text(FILE *out, double x, double y, struct lettering style,
                                   const char *format, ...) {
    char words[256];
    FORMAT_INTO(words, format);
    open_text(out, x, y, style);
    put_markup(out, words);
    fputs("</text>\n", out);
}

static void box(FILE *out, double x, double y, double width, double height, const char *color,
                const char *attributes) {
    if (width > 0 && height > 0)
        fprintf(out, "<rect x=\"%.1f\" y=\"%.1f\" width=\"%.1f\" height=\"%.1f\" fill=\"%s\"%s/>\n",
                x, y, width, height, color, attributes);
}

static const char *color_of(const struct timing_row *row) {
    static const char *const breaches[] = {
        [SEVERITY_NOTE] = "#2563eb", [SEVERITY_WARNING] = "#c2620a", [SEVERITY_ERROR] = "#dc2626"};
    if (timing_row_amiss(row))
        return breaches[timing_row_severity(row)];
    return row->verdict == VERDICT_LEGAL ? GOOD : FAINT;
}

/* ---- The frame ---- */

enum mark { SYNC_START, SYNC_END, DATA_START, DATA_END, PERIOD_END, MARK_COUNT };

/* One axis of the drawing. With a negative porch its marks are out of order. */
struct ruler {
    bool vertical;
    double at[MARK_COUNT];
    double start, end;
    const struct timing_row *sync, *back, *front;
    enum polarity polarity;
};

static int by_value(const void *a, const void *b) {
    return (*(const double *)a > *(const double *)b) - (*(const double *)a < *(const double *)b);
}

/* To scale, a porch of four clocks would be too thin to see, let alone to label. */
static double drawn_length(double count) { return count > 0 ? 2.4 + pow(count, 0.62) : 0; }

static double drawn_position(const double *sorted, double count) {
    double position = 0;
    for (size_t i = 1; i < MARK_COUNT && sorted[i] <= count; i++)
        position += drawn_length(sorted[i] - sorted[i - 1]);
    return position;
}

static struct ruler make_ruler(const struct timing_table *table, bool vertical) {
    const struct video_timing *timing = &table->timing;
    const struct video_axis *axis = vertical ? &timing->v : &timing->h;
    const double data = video_sync_to_data(axis);
    const double counts[] = {0, axis->sync, data, data + axis->active, video_total(axis)};
    double sorted[] = {counts[0], counts[1], counts[2], counts[3], counts[4]};
    qsort(sorted, MARK_COUNT, sizeof *sorted, by_value);

    struct ruler ruler = {
        .vertical = vertical,
        .start = vertical ? FRAME_Y : FRAME_X,
        .end = vertical ? FRAME_Y + FRAME_HEIGHT : FRAME_X + FRAME_WIDTH,
        .sync = &table->rows[vertical ? TIMING_V_SYNC : TIMING_H_SYNC],
        .back = &table->rows[vertical ? TIMING_V_BACK_PORCH : TIMING_H_BACK_PORCH],
        .front = &table->rows[vertical ? TIMING_V_FRONT_PORCH : TIMING_H_FRONT_PORCH],
        .polarity = vertical ? timing->polarity.vsync : timing->polarity.hsync,
    };
    const double whole = fmax(drawn_position(sorted, sorted[MARK_COUNT - 1]), 1);
    for (size_t mark = 0; mark < MARK_COUNT; mark++)
        ruler.at[mark] =
            ruler.start + (ruler.end - ruler.start) * drawn_position(sorted, counts[mark]) / whole;
    return ruler;
}

/* From a mark to the next, right across the frame. */
static void band(FILE *out, const struct ruler *ruler, enum mark from, const char *color,
                 const char *attributes) {
    const double start = ruler->at[from], length = ruler->at[from + 1] - start;
    if (ruler->vertical)
        box(out, FRAME_X, start, FRAME_WIDTH, length, color, attributes);
    else
        box(out, start, FRAME_Y, length, FRAME_HEIGHT, color, attributes);
}

static void label(FILE *out, const struct ruler *ruler, enum mark from,
                  const struct timing_row *row) {
    const double middle = (ruler->at[from] + ruler->at[from + 1]) / 2;
    const struct lettering style = {12, timing_row_amiss(row) ? color_of(row) : INK,
                                    ruler->vertical ? "end" : "middle", timing_row_amiss(row)};
    if (row->value > 0)
        text(out, ruler->vertical ? FRAME_X - 8 : middle,
             ruler->vertical ? middle + 4 : FRAME_Y - 8, style, "%.0f", row->value);
}

/* The sync signal alongside the frame; dashed where its polarity is not known. */
static void waveform(FILE *out, const struct ruler *ruler) {
    const double high = ruler->vertical ? FRAME_X - 58 : FRAME_Y - 44, low = high + 14;
    const double idle = ruler->polarity == POLARITY_HIGH ? low : high, active = high + low - idle;
    const char along = ruler->vertical ? 'V' : 'H', across = ruler->vertical ? 'H' : 'V';
    const double before = ruler->start - 10;
    fprintf(out,
            "<path d=\"M%.1f %.1f%c%.1f%c%.1f%c%.1f%c%.1f%c%.1f\" fill=\"none\" "
            "stroke=\"#7c3aed\" stroke-width=\"1.6\"%s/>\n",
            ruler->vertical ? idle : before, ruler->vertical ? before : idle, along,
            ruler->at[SYNC_START], across, active, along, ruler->at[SYNC_END], across, idle, along,
            ruler->at[PERIOD_END], ruler->polarity ? "" : " stroke-dasharray=\"4 2\"");
    const struct lettering style = {11, FAINT, ruler->vertical ? "middle" : "end"};
    text(out, ruler->vertical ? high + 7 : ruler->end, ruler->vertical ? ruler->end + 16 : high - 6,
         style, "%s", ruler->vertical ? "VSYNC" : "HSYNC");
}

static void draw_frame(FILE *out, const struct timing_table *table) {
    const struct ruler rulers[] = {make_ruler(table, false), make_ruler(table, true)};
    const double *x = rulers[0].at, *y = rulers[1].at;
    for (size_t i = 0; i < 2; i++)
        band(out, &rulers[i], DATA_END, FRONT_COLOR, "");
    for (size_t i = 0; i < 2; i++)
        band(out, &rulers[i], SYNC_END, BACK_COLOR, "");
    box(out, x[DATA_START], y[DATA_START], x[DATA_END] - x[DATA_START], y[DATA_END] - y[DATA_START],
        ACTIVE_COLOR, "");
    for (size_t i = 0; i < 2; i++) {
        band(out, &rulers[i], SYNC_START, SYNC_COLOR, " fill-opacity=\".72\"");
        label(out, &rulers[i], SYNC_START, rulers[i].sync);
        label(out, &rulers[i], SYNC_END, rulers[i].back);
        label(out, &rulers[i], DATA_END, rulers[i].front);
        waveform(out, &rulers[i]);
    }
    /* Data that runs past the end of the period shows as overhanging this outline. */
    box(out, x[SYNC_START], y[SYNC_START], x[PERIOD_END] - x[SYNC_START],
        y[PERIOD_END] - y[SYNC_START], "none", " stroke=\"#94a3b8\"");
    text(out, (x[DATA_START] + x[DATA_END]) / 2, (y[DATA_START] + y[DATA_END]) / 2 + 7,
         (struct lettering){20, "#ffffff", "middle", true}, "%d × %d", table->timing.h.active,
         table->timing.v.active);
}

static void draw_legend(FILE *out, const struct timing_table *table) {
    static const struct {
        const char *name, *color;
        enum timing_item items[2];
    } parts[] = {
        {"sync", SYNC_COLOR, {TIMING_H_SYNC, TIMING_V_SYNC}},
        {"back porch", BACK_COLOR, {TIMING_H_BACK_PORCH, TIMING_V_BACK_PORCH}},
        {"active", ACTIVE_COLOR, {TIMING_H_ACTIVE, TIMING_V_ACTIVE}},
        {"front porch", FRONT_COLOR, {TIMING_H_FRONT_PORCH, TIMING_V_FRONT_PORCH}},
        {"total", "none", {TIMING_H_TOTAL, TIMING_V_TOTAL}},
    };
    const double columns[] = {PAGE_WIDTH - MARGIN - 62, PAGE_WIDTH - MARGIN};
    const struct lettering small = {12, FAINT, "start"};
    double y = FRAME_Y + 10;
    text(out, columns[0], y, (struct lettering){12, FAINT, "end"}, "clocks");
    text(out, columns[1], y, (struct lettering){12, FAINT, "end"}, "lines");
    for (size_t i = 0; i < COUNT_OF(parts); i++) {
        y += 28;
        box(out, LEGEND_X, y - 12, 14, 14, parts[i].color, " rx=\"3\" stroke=\"#94a3b8\"");
        text(out, LEGEND_X + 24, y, (struct lettering){14, INK, "start"}, "%s", parts[i].name);
        for (size_t axis = 0; axis < 2; axis++) {
            const struct timing_row *row = &table->rows[parts[i].items[axis]];
            text(out, columns[axis], y,
                 (struct lettering){14, timing_row_amiss(row) ? color_of(row) : INK, "end",
                                    timing_row_amiss(row)},
                 "%.0f", row->value);
        }
    }
    const struct video_timing *timing = &table->timing;
    text(out, LEGEND_X, y += 36, small, "Short parts are drawn enlarged.");
    if (timing->h.back_porch < 0 || timing->v.back_porch < 0)
        text(out, LEGEND_X, y += 20, small, "The sync pulse overlaps the data.");
    if (timing->h.front_porch < 0 || timing->v.front_porch < 0)
        text(out, LEGEND_X, y + 20, small, "The data runs past the total.");
}

/* ---- Each figure within its range ---- */

/* Values from `low` to `high` are to scale. One beyond them stands at the end of the track. */
static double track_x(double value, double low, double high) {
    const double inner = TRACK_WIDTH - 2 * TRACK_INSET;
    if (high <= low)
        return TRACK_X + TRACK_WIDTH / 2.0 + ((value > low) - (value < low)) * inner / 2;
    const double beyond = value < low ? -12 : value > high ? 12 : 0;
    const double x = TRACK_INSET + (value - low) / (high - low) * inner + beyond;
    return TRACK_X + CLAMP(x, 6, TRACK_WIDTH - 6);
}

static void draw_range(FILE *out, double y, const struct timing_row *row, enum timing_item item) {
    const double max = timing_row_max(row);
    const double low = isnan(row->min) ? fmin(fmin(row->sheet_value, row->typical), max) * 0.7
                                       : fmin(row->min, row->typical);
    const double high = isnan(max) ? fmax(fmax(row->sheet_value, row->typical), low) * 1.3
                                   : fmax(max, row->typical);
    const double from = isnan(row->min) ? TRACK_X : track_x(row->min, low, high);
    const double to = isnan(max) ? TRACK_X + TRACK_WIDTH : track_x(max, low, high);
    const bool limited = !isnan(row->min) || !isnan(max);

    box(out, TRACK_X, y - 7, TRACK_WIDTH, 6, RULED, " rx=\"3\"");
    if (limited)
        box(out, from - 2, y - 9, to - from + 4, 10, IN_RANGE, " rx=\"3\"");
    if (!isnan(row->min))
        text(out, from, y + 13, (struct lettering){10, FAINT, "middle"}, "%s",
             timing_show_bare(row->min, item).text);
    if (!isnan(max) && max != row->min)
        text(out, to, y + 13, (struct lettering){10, FAINT, "middle"}, "%s",
             timing_show_bare(max, item).text);
    if (!isnan(row->typical)) {
        const double x = track_x(row->typical, low, high);
        box(out, x - 1, y - 12, 2, 16, FAINT, "");
        if (x - from > 40 && to - x > 40)
            text(out, x, y + 14, (struct lettering){10, FAINT, "middle"}, "%s",
                 timing_show_bare(row->typical, item).text);
    }
    if (!isnan(row->sheet_value))
        fprintf(out, "<circle cx=\"%.1f\" cy=\"%.1f\" r=\"5.5\" fill=\"%s\" stroke=\"#fff\"/>\n",
                track_x(row->sheet_value, low, high), y - 4, color_of(row));
}

/* The legend has the size, and a figure of which the panel says nothing has no range to show. */
static bool has_row(const struct timing_row *row, enum timing_item item) {
    if (item == TIMING_H_ACTIVE || item == TIMING_V_ACTIVE)
        return timing_row_broken(row);
    return !isnan(fmin(row->min, fmin(row->typical, timing_row_max(row))));
}

static void draw_row(FILE *out, double y, const struct timing_row *row, enum timing_item item) {
    box(out, MARGIN, y - 19, PAGE_WIDTH - 2 * MARGIN, 1, "#f1f2f4", "");
    text(out, MARGIN, y, (struct lettering){14, INK, "start"}, "%s%s", timing_items[item].name,
         row->second_hand ? " *" : "");
    text(out, VALUE_X, y, (struct lettering){14, INK, "end", true}, "%s",
         timing_show_bare(row->value, item).text);
    if (row->from_sync_start)
        text(out, VALUE_X + 10, y, (struct lettering){12, FAINT, "start"}, "%.0f with sync",
             row->sheet_value);
    if (timing_item_is_polarity(item))
        text(out, TRACK_X, y, (struct lettering){12, FAINT, "start"}, "the panel needs %s",
             timing_show(row->typical, item).text);
    else
        draw_range(out, y, row, item);
    text(out, VERDICT_X, y, (struct lettering){13, color_of(row), "start", true}, "%s",
         timing_verdict_name(row));
    if (!isnan(row->margin))
        text(out, PAGE_WIDTH - MARGIN, y, (struct lettering){12, FAINT, "end"}, "%s",
             timing_show_bare(row->margin, item).text);
}

static void draw_rows(FILE *out, const struct timing_table *table) {
    const struct lettering small = {12, FAINT, "start"};
    double y = ROWS_Y;
    bool second_hand = false;
    for (enum timing_item item = 0; item < TIMING_ITEM_COUNT; item++) {
        if (!has_row(&table->rows[item], item))
            continue;
        draw_row(out, y, &table->rows[item], item);
        second_hand = second_hand || table->rows[item].second_hand;
        y += ROW_HEIGHT;
    }
    if (y == ROWS_Y) {
        text(out, MARGIN, y - 8, small, "This panel has no limits except its size.");
        return;
    }
    text(out, TRACK_X, ROWS_Y - 27, small, "the datasheet's range and typical value");
    text(out, PAGE_WIDTH - MARGIN, ROWS_Y - 27, (struct lettering){12, FAINT, "end"}, "margin");
    if (second_hand)
        text(out, MARGIN, y - 6, small, "* Second-hand: not from the module's own datasheet.");
}

/* ---- The page ---- */

static void draw_heading(FILE *out, const struct module *module, const struct timing_table *table) {
    const struct timing_row *rows = table->rows, *worst = NULL;
    size_t amiss = 0;
    for (const struct timing_row *row = rows; row < rows + TIMING_ITEM_COUNT; row++) {
        amiss += timing_row_amiss(row);
        if (timing_row_amiss(row) &&
            (!worst || (timing_row_broken(row) && row->severity > worst->severity)))
            worst = row;
    }
    const struct lettering subtitle = {14, FAINT, "start"};
    const char *mode = module->panel.mode == PANEL_FOLLOWS_DE ? "DE" : "the syncs";
    text(out, MARGIN, 46, (struct lettering){22, INK, "start", true}, "%s", module->name);
    if (isnan(rows[TIMING_REFRESH].value))
        text(out, MARGIN, 70, subtitle, "no pixel clock given · the glass follows %s", mode);
    else
        text(out, MARGIN, 70, subtitle, "%s pixel clock · %s a line · %s · the glass follows %s",
             show_hz(rows[TIMING_PCLK].value).text,
             show(rows[TIMING_LINE_TIME].value, UNIT_NS).text,
             show_hz(rows[TIMING_REFRESH].value).text, mode);

    const double x = PAGE_WIDTH - MARGIN - 80;
    const struct lettering pill = {14, "#ffffff", "middle", true};
    box(out, x - 80, 26, 160, 30, worst ? color_of(worst) : GOOD, " rx=\"15\"");
    if (worst)
        text(out, x, 46, pill, "%zu figure%s amiss", amiss, amiss == 1 ? "" : "s");
    else
        text(out, x, 46, pill, "within limits");
}

void timing_svg(FILE *out, const struct module *module, const struct video_timing *timing,
                const struct timing_host *host) {
    struct timing_table table;
    timing_judge(&table, &module->panel, timing, host);
    int height = ROWS_Y + 16;
    for (enum timing_item item = 0; item < TIMING_ITEM_COUNT; item++)
        height += has_row(&table.rows[item], item) ? ROW_HEIGHT : 0;

    fprintf(out,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"%d\" height=\"%d\" "
            "viewBox=\"0 0 %d %d\" role=\"img\" font-family=\"system-ui, Helvetica, Arial, "
            "sans-serif\">\n<title>Video timing of ",
            PAGE_WIDTH, height, PAGE_WIDTH, height);
    put_markup(out, module->name);
    fputs("</title>\n", out);
    box(out, 0, 0, PAGE_WIDTH, height, "#ffffff", " rx=\"10\"");
    draw_heading(out, module, &table);
    draw_frame(out, &table);
    draw_legend(out, &table);
    draw_rows(out, &table);
    fputs("</svg>\n", out);
}
