#include "font.h"

#include <stdlib.h>

/*
 * As in SVG, M moves the pen, L draws a line and Q a curve. Units are pixels of the body size, up
 * from the baseline: small letters are 6 high, capitals 9, and descenders go down to -3.
 */
#define BOWL "M3 6Q0 6 0 3Q0 0 3 0Q6 0 6 3Q6 6 3 6"
#define RING "M4 9Q0 9 0 4.5Q0 0 4 0Q8 0 8 4.5Q8 9 4 9"
#define ARCH "M0 3.5Q0.5 6 3 6Q5 6 5 4L5 0"

/* NOLINTBEGIN(bugprone-suspicious-missing-comma): letters share strokes on purpose */
static const char *const strokes[128] = {
    ['A'] = "M0 0L3.5 9L7 0M1.2 3L5.8 3",
    ['B'] = "M0 5L3 5Q5.5 5 5.5 7Q5.5 9 3 9L0 9L0 0L3 0Q6 0 6 2.5Q6 5 3 5",
    ['C'] = "M7 8Q6 9 4 9Q0 9 0 4.5Q0 0 4 0Q6 0 7 1",
    ['D'] = "M0 0L0 9L2.5 9Q7 9 7 4.5Q7 0 2.5 0L0 0",
    ['E'] = "M5 9L0 9L0 0L5 0M0 5L4 5",
    ['F'] = "M5 9L0 9L0 0M0 5L4 5",
    ['G'] = "M6.5 8.2Q5.5 9 4 9Q0 9 0 4.5Q0 0 4 0Q7 0 7 3L7 4L4 4",
    ['H'] = "M0 0L0 9M6 0L6 9M0 5L6 5",
    ['I'] = "M0 0L0 9",
    ['J'] = "M4 9L4 2.5Q4 0 2 0Q0.5 0 0 1",
    ['K'] = "M0 0L0 9M6 9L0 3M2.2 5L6 0",
    ['L'] = "M0 9L0 0L5 0",
    ['M'] = "M0 0L0 9L4 2L8 9L8 0",
    ['N'] = "M0 0L0 9L6 0L6 9",
    ['O'] = RING,
    ['P'] = "M0 0L0 9L3 9Q6 9 6 6.5Q6 4 3 4L0 4",
    ['Q'] = RING "M5 2.5L8 -0.5",
    ['R'] = "M0 0L0 9L3 9Q6 9 6 6.5Q6 4 3 4L0 4M3 4L6 0",
    ['S'] = "M5.6 8.2Q4.7 9 3 9Q0.2 9 0.2 6.8Q0.2 5.2 3 4.6Q6 4 6 2.3Q6 0 3 0Q1 0 0 1",
    ['T'] = "M0 9L6 9M3 9L3 0",
    ['U'] = "M0 9L0 3Q0 0 3 0Q6 0 6 3L6 9",
    ['V'] = "M0 9L3.5 0L7 9",
    ['W'] = "M0 9L2.3 0L5 8L7.7 0L10 9",
    ['X'] = "M0 0L6 9M0 9L6 0",
    ['Y'] = "M0 9L3 4L6 9M3 4L3 0",
    ['Z'] = "M0 9L6 9L0 0L6 0",
    ['a'] = BOWL "M6 6L6 0",
    ['b'] = BOWL "M0 9L0 0",
    ['c'] = "M5 5.3Q4.3 6 3 6Q0 6 0 3Q0 0 3 0Q4.3 0 5 0.7",
    ['d'] = BOWL "M6 9L6 0",
    ['e'] = "M0 3L6 3Q6 6 3 6Q0 6 0 3Q0 0 3 0Q4.5 0 5.3 0.6",
    ['f'] = "M4 9L3 9Q1 9 1 7L1 0M0 6L3.5 6",
    ['g'] = BOWL "M6 6L6 0Q6 -3 3 -3Q1.5 -3 0.7 -2.4",
    ['h'] = ARCH "M0 9L0 0",
    ['i'] = "M0 0L0 6M0 8.7L0 9",
    ['j'] = "M2 6L2 -1Q2 -3 0 -3M2 8.7L2 9",
    ['k'] = "M0 9L0 0M4.5 6L0 2M1.7 3.3L5 0",
    ['l'] = "M0 9L0 1.5Q0 0 1.4 0",
    ['m'] = "M0 6L0 0M0 4Q0.3 6 2.2 6Q4 6 4 4L4 0M4 4Q4.3 6 6.2 6Q8 6 8 4L8 0",
    ['n'] = ARCH "M0 6L0 0",
    ['o'] = BOWL,
    ['p'] = BOWL "M0 6L0 -3",
    ['q'] = BOWL "M6 6L6 -3",
    ['r'] = "M0 6L0 0M0 3.3Q0.5 6 3.3 6",
    ['s'] = "M4.6 5.5Q3.8 6 2.5 6Q0.2 6 0.2 4.5Q0.2 3.4 2.5 3Q5 2.6 5 1.5Q5 0 2.5 0Q1 0 0 0.6",
    ['t'] = "M1 8L1 2Q1 0 3 0L3.6 0M0 6L3.6 6",
    ['u'] = "M0 6L0 2Q0 0 2 0Q4.5 0 5 2.5M5 6L5 0",
    ['v'] = "M0 6L2.5 0L5 6",
    ['w'] = "M0 6L2 0L4 5.5L6 0L8 6",
    ['x'] = "M0 0L5 6M0 6L5 0",
    ['y'] = "M0 6L2.6 0M5 6L2 -1.7Q1.5 -3 0.2 -3",
    ['z'] = "M0 6L5 6L0 0L5 0",
    ['0'] = "M2.5 9Q0 9 0 4.5Q0 0 2.5 0Q5 0 5 4.5Q5 9 2.5 9",
    ['1'] = "M0 7.3L3 9L3 0",
    ['2'] = "M0 7.7Q0.7 9 2.5 9Q5 9 5 6.7Q5 5.3 3 3.2L0 0L5 0",
    ['3'] = "M0.2 8.2Q1 9 2.4 9Q4.7 9 4.7 7Q4.7 5 2 5Q5 5 5 2.5Q5 0 2.4 0Q0.8 0 0 1",
    ['4'] = "M6 2L0 2L4 9L4 0",
    ['5'] = "M4.7 9L0.7 9L0.3 5Q1.2 5.5 2.3 5.5Q5 5.5 5 2.8Q5 0 2.3 0Q0.8 0 0 0.8",
    ['6'] = "M4.3 9Q0 9 0 3.3Q0 0 2.5 0Q5 0 5 2.7Q5 5.3 2.7 5.3Q0.7 5.3 0 3.5",
    ['7'] = "M0 9L5 9L1.5 0",
    ['8'] = "M2.5 5Q0 5 0 7Q0 9 2.5 9Q5 9 5 7Q5 5 2.5 5Q0 5 0 2.5Q0 0 2.5 0Q5 0 5 2.5Q5 5 2.5 5",
    ['9'] = "M0.7 0Q5 0 5 5.7Q5 9 2.5 9Q0 9 0 6.3Q0 3.7 2.3 3.7Q4.3 3.7 5 5.5",
    ['.'] = "M0 0L0 0.3",
    [','] = "M0.7 0.3L0 -1.5",
    [':'] = "M0 0L0 0.3M0 5.7L0 6",
    ['-'] = "M0 4L3 4",
};
/* NOLINTEND(bugprone-suspicious-missing-comma) */

/* A glyph's cell, in the units above, and the most pixels that it takes at any size. */
enum { CELL_LEFT = 2, CELL_TOP = 11, CAPITAL_HEIGHT = 9, CELL_SIDE = 22, CURVE_STEPS = 6 };
enum { FIRST_CHARACTER = ' ', CHARACTERS = 'z' + 1 - FIRST_CHARACTER };

static const struct {
    int32_t unit;  /* fine */
    int16_t pen;   /* its fine radius */
    int32_t space; /* pixels from one glyph's last stem to the next one's first */
} sizes[FONT_COUNT] = {[FONT_BODY] = {16, 10, 3}, [FONT_TITLE] = {23, 18, 4}};

static struct glyph {
    int32_t width;
    uint8_t covers[CELL_SIDE * CELL_SIDE];
} glyphs[FONT_COUNT][CHARACTERS];

static int32_t baseline_row(enum font font) { return CELL_TOP * sizes[font].unit / FINE; }

/* Whole units of the body size fall on pixel centres, which keeps stems sharp. */
static struct fine_point read_point(enum font font, const char **path) {
    char *end;
    const int32_t x = (int32_t)(strtod(*path, &end) * sizes[font].unit);
    const int32_t y = (int32_t)(strtod(end, &end) * sizes[font].unit);
    *path = end;
    return (struct fine_point){(int16_t)(CELL_LEFT * FINE + FINE / 2 + x),
                               (int16_t)(baseline_row(font) * FINE + FINE / 2 - y)};
}

static void trace(struct glyph *glyph, const struct line *line) {
    const struct rect box =
        rect_overlap(line_bounds(line), (struct rect){0, 0, CELL_SIDE, CELL_SIDE});
    for (int32_t y = box.y; y < box.y + box.height; y++)
        for (int32_t x = box.x; x < box.x + box.width; x++) {
            uint8_t *cover = &glyph->covers[y * CELL_SIDE + x];
            *cover = (uint8_t)greater(*cover, line_cover(line, x, y));
        }
    glyph->width = greater(glyph->width, greater(line->from.x, line->to.x) / FINE - CELL_LEFT);
}

static void draw_glyph(struct glyph *glyph, enum font font, const char *path) {
    struct line line = {.radius = sizes[font].pen};
    while (*path) {
        const char verb = *path++;
        const struct fine_point from = line.to, via = read_point(font, &path);
        const struct fine_point to = verb == 'Q' ? read_point(font, &path) : via;
        const int32_t steps = verb == 'Q' ? CURVE_STEPS : 1;
        for (int32_t step = 1; step <= steps; step++) {
            line.from = line.to;
            line.to = curve_point(from, via, to, step, steps);
            if (verb != 'M')
                trace(glyph, &line);
        }
    }
}

void font_start(void) {
    for (enum font font = 0; font < FONT_COUNT; font++)
        for (int32_t i = 0; i < CHARACTERS; i++)
            if (strokes[FIRST_CHARACTER + i])
                draw_glyph(&glyphs[font][i], font, strokes[FIRST_CHARACTER + i]);
}

static const struct glyph *glyph_of(enum font font, char character) {
    const int32_t index = character - FIRST_CHARACTER;
    return &glyphs[font][index >= 0 && index < CHARACTERS ? index : 0];
}

int32_t text_width(enum font font, const char *text) {
    int32_t width = 1 - sizes[font].space;
    for (; *text; text++)
        width += glyph_of(font, *text)->width + sizes[font].space;
    return width;
}

void paint_text(const struct band *band, enum font font, int32_t x, int32_t middle,
                const char *text, uint16_t color) {
    const int32_t top = middle + CAPITAL_HEIGHT * sizes[font].unit / FINE / 2 - baseline_row(font);
    for (; *text; text++) {
        const struct glyph *glyph = glyph_of(font, *text);
        paint_mask(band, (struct rect){x - CELL_LEFT, top, CELL_SIDE, CELL_SIDE}, glyph->covers,
                   color);
        x += glyph->width + sizes[font].space;
    }
}
