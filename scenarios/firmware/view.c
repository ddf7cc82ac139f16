#include "view.h"

#include "drawing.h"
#include "font.h"
#include "touch.h"

#define BACKGROUND RGB565(0x101421)
#define CARD RGB565(0x182031)
#define RAISED RGB565(0x29344A)
#define LINE RGB565(0x394563)
#define MUTED RGB565(0x8C9AB5)
#define TEXT RGB565(0xEFF3FF)

enum { CORNER = 10, GRID = 16, DOT = 2, HEADER_MIDDLE = 21 };

const struct rect parts[PART_COUNT] = {
    [PART_STATUS] = {310, 9, 160, 24},  [PART_LIST] = {10, 42, 118, 220},
    [PART_PAPER] = {136, 42, 334, 176}, [PART_SLIDER] = {136, 226, 198, 36},
    [PART_UNDO] = {342, 226, 60, 36},   [PART_CLEAR] = {410, 226, 60, 36},
};

const struct ink inks[INK_COUNT] = {
    {"Coral", RGB565(0xFF6B6B)},  {"Amber", RGB565(0xFFBA4A)}, {"Mint", RGB565(0x4AE3A5)},
    {"Sky", RGB565(0x4AB6FF)},    {"Iris", RGB565(0x9C86FF)},  {"Orchid", RGB565(0xE77DF7)},
    {"Rose", RGB565(0xFF8EB5)},   {"Peach", RGB565(0xFFB294)}, {"Lemon", RGB565(0xF7E76B)},
    {"Lagoon", RGB565(0x31D3DE)}, {"Slate", RGB565(0x94A2BD)}, {"Snow", RGB565(0xFFFFFF)},
};

uint16_t finger_color(const struct state *state, int32_t finger) {
    return inks[(state->ink + finger) % INK_COUNT].color;
}

int32_t scroll_limit(void) {
    return INK_COUNT * ROW_HEIGHT + 2 * LIST_PADDING - parts[PART_LIST].height;
}

static int32_t middle_of(struct rect box) { return box.y + box.height / 2; }

static void paint_centred(const struct band *band, struct rect box, const char *text,
                          uint16_t color) {
    const int32_t x = box.x + (box.width - text_width(FONT_BODY, text)) / 2;
    paint_text(band, FONT_BODY, x, middle_of(box), text, color);
}

static void paint_title(const struct band *band) {
    paint_disc(band, 19, HEADER_MIDDLE + 4, 6, inks[0].color);
    paint_disc(band, 29, HEADER_MIDDLE + 4, 6, inks[3].color);
    paint_disc(band, 24, HEADER_MIDDLE - 4, 6, inks[1].color);
    paint_text(band, FONT_TITLE, 45, HEADER_MIDDLE, "Sketch", TEXT);
}

static void paint_status(const struct band *band, struct rect box, const struct state *state) {
    paint_box(band, box, box.height / 2, CARD);
    paint_text(band, FONT_BODY, box.x + 13, middle_of(box), state->chip, MUTED);
    for (int32_t i = 0; i < FINGERS; i++)
        paint_disc(band, box.x + box.width - 15 - (FINGERS - 1 - i) * 13, middle_of(box), 4,
                   state->fingers >> i & 1 ? finger_color(state, i) : LINE);
}

static void paint_list(const struct band *band, struct rect box, const struct state *state) {
    paint_box(band, box, CORNER, CARD);
    const struct rect inside = rect_inset(box, LIST_PADDING);
    const struct band rows = band_within(band, inside);
    for (int32_t i = 0; i < INK_COUNT; i++) {
        const struct rect row = {inside.x, inside.y + i * ROW_HEIGHT - state->scroll,
                                 inside.width - 7, ROW_HEIGHT};
        const bool chosen = i == state->ink;
        if (chosen) {
            paint_box(&rows, row, 7, RAISED);
            paint_disc(&rows, row.x + 17, middle_of(row), 11, TEXT);
            paint_disc(&rows, row.x + 17, middle_of(row), 9, RAISED);
        }
        paint_disc(&rows, row.x + 17, middle_of(row), 7, inks[i].color);
        paint_text(&rows, FONT_BODY, row.x + 36, middle_of(row), inks[i].name,
                   chosen ? TEXT : MUTED);
    }
    const int32_t thumb = inside.height * box.height / (box.height + scroll_limit());
    const int32_t top = inside.y + state->scroll * (inside.height - thumb) / scroll_limit();
    paint_box(band, (struct rect){box.x + box.width - 8, top, 4, thumb}, 2, LINE);
}

static void paint_paper(const struct band *band, struct rect box, const struct state *state) {
    (void)state;
    paint_box(band, box, CORNER, CARD);
    const struct band grid = band_within(band, rect_inset(box, GRID / 2));
    for (int32_t y = box.y + GRID - 1; y < grid.clip.y + grid.clip.height; y += GRID)
        for (int32_t x = box.x + GRID - 2;
             y + DOT > grid.clip.y && x < grid.clip.x + grid.clip.width; x += GRID)
            paint_box(&grid, (struct rect){x, y, DOT, DOT}, 0, RAISED);
    if (drawing_is_empty())
        paint_centred(band, box, "Draw here", MUTED);
    drawing_paint(band);
}

static void paint_slider(const struct band *band, struct rect box, const struct state *state) {
    const int32_t middle = middle_of(box);
    const int32_t filled = (state->width - WIDTH_MIN) * TRACK_LENGTH / (WIDTH_MAX - WIDTH_MIN);
    const uint16_t color = inks[state->ink].color;
    paint_box(band, box, CORNER, CARD);
    paint_text(band, FONT_BODY, box.x + 13, middle, "Size", MUTED);
    paint_box(band, (struct rect){TRACK_LEFT - 3, middle - 3, TRACK_LENGTH + 6, 6}, 3, LINE);
    paint_box(band, (struct rect){TRACK_LEFT - 3, middle - 3, filled + 6, 6}, 3, color);
    paint_disc(band, TRACK_LEFT + filled, middle, state->pressed[PART_SLIDER] ? 11 : 9, TEXT);
    paint_disc(band, TRACK_LEFT + filled, middle, 4, color);

    const char digits[] = {(char)('0' + state->width / 10), (char)('0' + state->width % 10), '\0'};
    paint_centred(band, (struct rect){box.x + box.width - 30, box.y, 24, box.height},
                  digits + (state->width < 10), TEXT);
}

static void paint_undo(const struct band *band, struct rect box, const struct state *state) {
    paint_box(band, box, CORNER, state->pressed[PART_UNDO] ? LINE : RAISED);
    paint_centred(band, box, "Undo", TEXT);
}

static void paint_clear(const struct band *band, struct rect box, const struct state *state) {
    paint_box(band, box, CORNER, state->pressed[PART_CLEAR] ? TEXT : inks[state->ink].color);
    paint_centred(band, box, "Clear", BACKGROUND);
}

void view_paint(const struct band *band, const struct state *state) {
    static void (*const painters[PART_COUNT])(const struct band *, struct rect,
                                              const struct state *) = {
        [PART_STATUS] = paint_status, [PART_LIST] = paint_list, [PART_PAPER] = paint_paper,
        [PART_SLIDER] = paint_slider, [PART_UNDO] = paint_undo, [PART_CLEAR] = paint_clear,
    };
    paint_box(band, band->clip, 0, BACKGROUND);
    paint_title(band);
    for (enum part part = PART_STATUS; part < PART_COUNT; part++) {
        const struct band inside = band_within(band, parts[part]);
        if (!rect_is_empty(inside.clip))
            painters[part](&inside, parts[part], state);
    }
}
