/* The pins around a finding, as a logic analyser would draw them. */
#include "sim/report/html_parts.h"

#include <inttypes.h>

/* In the drawing's own units. */
enum {
    WIDTH = 900,
    LEFT = 90,
    RIGHT = WIDTH - 10,
    TOP = 28,
    ROW = 30,
    SWING = 18,
    FOOT = 20,
    DIGIT_WIDTH = 8,
    LABEL_MARGIN = 40,
};

struct view {
    const struct waveform *waveform;
    picos from_ps, to_ps;
};

/* From the first edge to the last, and a little more. The first point only gives the levels. */
static struct view choose_view(const struct waveform *waveform) {
    const picos from_ps = MIN(waveform->points[waveform->count > 1].time_ps, waveform->from_ps);
    const picos to_ps = MAX(waveform->points[waveform->count - 1].time_ps, waveform->to_ps);
    const picos margin_ps = (to_ps - from_ps) / 20 + 1;
    return (struct view){waveform,
                         MAX(from_ps - margin_ps, MIN(waveform->points[0].time_ps, from_ps)),
                         to_ps + margin_ps};
}

static double x_of(const struct view *view, picos time_ps) {
    const picos offset_ps = MAX(time_ps - view->from_ps, 0);
    return LEFT + (RIGHT - LEFT) * (double)offset_ps / (double)(view->to_ps - view->from_ps);
}

/* A stretch over which some pins hold still. */
struct stretch {
    size_t next; /* the point that ends it */
    uint64_t levels;
    double left, right;
};

/* Moves to the next stretch. Start with all zero. */
static bool next_stretch(const struct view *view, uint64_t pins, struct stretch *stretch) {
    const struct waveform *waveform = view->waveform;
    size_t at = stretch->next;
    if (at == waveform->count)
        return false;
    stretch->levels = waveform->points[at].levels & pins;
    stretch->left = x_of(view, waveform->points[at].time_ps);
    while (at < waveform->count && (waveform->points[at].levels & pins) == stretch->levels)
        at++;
    stretch->next = at;
    stretch->right = at < waveform->count ? x_of(view, waveform->points[at].time_ps) : RIGHT;
    return true;
}

static void put_name(FILE *out, const char *name, int32_t top) {
    fprintf(out, "<text class=\"name\" x=\"%d\" y=\"%d\">%s</text>", LEFT - 10, top + SWING - 4,
            name);
}

static void put_line(FILE *out, const struct view *view, enum pin pin, int32_t top) {
    put_name(out, pin_names[pin], top);
    fputs("<polyline points=\"", out);
    for (struct stretch stretch = {0}; next_stretch(view, PIN_BIT(pin), &stretch);) {
        const int32_t y = stretch.levels ? top : top + SWING;
        fprintf(out, "%.1f,%d %.1f,%d ", stretch.left, y, stretch.right, y);
    }
    fputs("\"/>\n", out);
}

static void put_bus(FILE *out, const struct view *view, uint64_t pins, int32_t top) {
    int digits = 2;
    while (pins >> PIN_D0 >> 4 * digits)
        digits += 2;
    put_name(out, "data", top);
    for (struct stretch stretch = {0}; next_stretch(view, pins, &stretch);) {
        const double width = stretch.right - stretch.left, slope = MIN(width / 2, 3);
        fprintf(out, "<path d=\"M%.1f %dl%.1f -%dh%.1fl%.1f %dl-%.1f %dh-%.1fz\"/>", stretch.left,
                top + SWING / 2, slope, SWING / 2, width - 2 * slope, slope, SWING / 2, slope,
                SWING / 2, width - 2 * slope);
        if (width > (digits + 1) * DIGIT_WIDTH)
            fprintf(out, "<text x=\"%.1f\" y=\"%d\">%0*" PRIX64 "</text>", stretch.left + width / 2,
                    top + SWING - 5, digits, stretch.levels >> PIN_D0);
        fputc('\n', out);
    }
}

static void put_fault(FILE *out, const struct view *view, int32_t bottom) {
    const struct waveform *waveform = view->waveform;
    const double left = x_of(view, waveform->from_ps), right = x_of(view, waveform->to_ps);
    fprintf(out,
            "<rect class=\"fault\" x=\"%.1f\" y=\"%d\" width=\"%.1f\" height=\"%d\"/>"
            "<text class=\"fault\" x=\"%.1f\" y=\"%d\">%s</text>\n",
            left, TOP - 8, MAX(right - left, 1), bottom - TOP + 4,
            MIN((left + right) / 2, RIGHT - LABEL_MARGIN), TOP - 13,
            show_time(waveform->to_ps - waveform->from_ps).text);
    fprintf(out, "<text class=\"scale\" x=\"%d\" y=\"%d\">%s across</text>\n", RIGHT,
            bottom + FOOT - 8, show_time(view->to_ps - view->from_ps).text);
}

void html_waveform(FILE *out, const struct waveform *waveform) {
    if (waveform->count == 0)
        return;
    const struct view view = choose_view(waveform);
    const uint64_t data_pins = waveform->pins & DATA_PINS;
    const int32_t rows = __builtin_popcountll(waveform->pins & ~DATA_PINS) + (data_pins != 0);
    const int32_t bottom = TOP + rows * ROW;
    fprintf(out,
            "<svg class=\"waveform\" viewBox=\"0 0 %d %d\" role=\"img\" "
            "aria-label=\"waveform of the first occurrence\">\n",
            WIDTH, bottom + FOOT);
    put_fault(out, &view, bottom);
    int32_t top = TOP;
    for (enum pin pin = 0; pin < PIN_D0; pin++) {
        if (waveform->pins & PIN_BIT(pin)) {
            put_line(out, &view, pin, top);
            top += ROW;
        }
    }
    if (data_pins)
        put_bus(out, &view, data_pins, top);
    fputs("</svg>\n", out);
}
